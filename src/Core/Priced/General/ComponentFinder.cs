using System.Numerics;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Finds the vertices that a root reaches by edges with less slack than half its price. Pairs and cycle edges are among
/// those, so if all the others have mates the set is odd, and is made of whole nodes. This is a breadth-first search,
/// at about a tenth of the cost of growing a tree over the same vertices. Once it has reached most of the graph, the
/// next large components are left to a <see cref="ComponentSweep{TPrice}"/>, which is faster again.
/// </summary>
internal sealed class ComponentFinder<TPrice>(
    PricedProblem problem,
    TPrice bonus,
    GeneralTuning tuning,
    Blossoms<TPrice> blossoms,
    OddComponents<TPrice> components)
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;
    private const int Ahead = Arrays.PrefetchDistance / 2;

    private readonly Prefetcher<TPrice> _prefetcher = new(problem, blossoms);
    private readonly ComponentSweep<TPrice> _sweep = new(problem, blossoms, components);
    private TouchSet _reached = new();
    private FlatList<Neighbour> _slackEdges = new();
    private int _sweepsLeft;

    private enum Outcome
    {
        Whole,
        TooLarge,
        NotAlone,
    }

    /// <summary>Makes the component, unless it has more vertices than that, or another without a mate.</summary>
    /// <param name="root">A vertex with a price and no mate.</param>
    /// <param name="most">The most vertices to read.</param>
    /// <param name="isAlone">Whether it is the only root.</param>
    /// <param name="read">How many edges it read, and vertices in a sweep.</param>
    public OddComponent<TPrice>? TryFind(int root, long most, bool isAlone, out long read)
    {
        long few = problem.Graph.UsedVertexLimit / tuning.SweepShare;
        bool maySweep = _sweepsLeft > 0 && most > few;
        Outcome outcome = Reach(root, maySweep ? few : most, out read);
        OddComponent<TPrice>? component = outcome == Outcome.Whole && _reached.Count > 1 ? Collect(root, read) : null;
        _reached.Clear();
        _slackEdges.Clear();
        if (IsMost(read))
        {
            // Sweeps need no such long lists.
            (_sweepsLeft, _reached, _slackEdges) = (tuning.Sweeps, new(), new());
        }

        if (maySweep && outcome == Outcome.TooLarge)
        {
            long swept = 0;
            component = isAlone ? _sweep.TryFind(root, out swept) : null;
            read += swept;
            _sweepsLeft--;
        }

        return component;
    }

    /// <summary>Whether they are two thirds of all.</summary>
    private bool IsMost(long degrees) => 3 * degrees >= 4L * problem.Graph.EdgeCount;

    private OddComponent<TPrice> Collect(int root, long degrees)
    {
        OddComponent<TPrice> component = components.Add(root, IsMost(degrees));
        foreach (int vertex in _reached.Span)
        {
            components.Join(component, vertex);
        }

        int count = 0;
        int[] boundary = new int[_slackEdges.Count];
        foreach (Neighbour neighbour in _slackEdges.Span)
        {
            if (!_reached.Contains(neighbour.Vertex))
            {
                boundary[count++] = neighbour.Edge;
            }
        }

        (component.Boundary, component.Degrees) = (boundary[..count], degrees);
        return component;
    }

    private Outcome Reach(int root, long most, out long degrees)
    {
        DynamicGraph graph = problem.Graph;
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        ReadOnlySpan<long> gains = problem.Gains;
        TPrice limit = (blossoms.Price(root) >> 1) + TPrice.One + (bonus << 1);
        _reached.Add(root);
        degrees = 0;
        for (int next = 0; next < _reached.Count; next++)
        {
            Prefetch(_reached.Span[next..]);
            int vertex = _reached.Span[next];
            ref VertexState<TPrice> node = ref nodes[nodes[vertex].Leader];
            if (next > most || node.Component != 0 || (node.Mate == None && node.Base != root))
            {
                return next > most ? Outcome.TooLarge : Outcome.NotAlone;
            }

            problem.Cancellation.ThrowIfCancellationRequested();
            degrees += graph.Degree(vertex);
            TPrice price = blossoms.Price(vertex);
            foreach (Neighbour neighbour in graph.Neighbours(vertex))
            {
                if (_reached.Contains(neighbour.Vertex))
                {
                    continue;
                }

                TPrice gain = TPrice.CreateTruncating(gains[neighbour.Edge]);
                if (price + components.OwnPrice(neighbour.Vertex) - (gain << 1) < limit)
                {
                    _reached.Add(neighbour.Vertex);
                }
                else
                {
                    _slackEdges.Add(neighbour);
                }
            }
        }

        return Outcome.Whole;
    }

    private void Prefetch(ReadOnlySpan<int> coming)
    {
        if (coming.Length > 3 * Ahead)
        {
            problem.Graph.PrefetchVertex(coming[3 * Ahead]);
            problem.Graph.PrefetchNeighbours(coming[2 * Ahead]);
            _prefetcher.State(coming[Ahead]);
            foreach (Neighbour neighbour in problem.Graph.Neighbours(coming[Ahead]))
            {
                if (!_reached.Contains(neighbour.Vertex))
                {
                    _prefetcher.State(neighbour.Vertex);
                    problem.PrefetchGain(neighbour.Edge);
                }
            }
        }
    }
}
