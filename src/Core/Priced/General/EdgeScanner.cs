using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Turns the edges of outer vertices into events.
/// <para>
/// Of the many edges of a vertex, most are far from tight, and lie within a blossom or outlive the search before they
/// get there. So only those that can be tight within a <i>window</i> of time are queued, and one event stands for the
/// rest: it has the vertex scanned again, with a wider window. The window adapts to let a few edges of each vertex in.
/// Where degrees are in the hundreds, a second scan is too dear. There a single tree leaves out the edges to a vertex
/// that has an earlier one.
/// </para>
/// </summary>
internal sealed class EdgeScanner<TPrice>(
    PricedProblem problem,
    TPrice bonus,
    GeneralTuning tuning,
    Blossoms<TPrice> blossoms,
    OddComponents<TPrice> components,
    Forest<TPrice> forest,
    EventQueue<TPrice> events)
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;

    private readonly Prefetcher<TPrice> _prefetcher = new(problem, blossoms);
    private readonly EarliestEvents<TPrice> _earliest = new();
    private readonly TPrice[] _waits = new TPrice[tuning.DenseDegree];
    private Neighbour[] _near = [];
    private TPrice _window;

    private static int Bits => Unsafe.SizeOf<TPrice>() * 8;

    /// <summary>It leaves room for the widening of later scans.</summary>
    private static TPrice WidestWindow => TPrice.One << (Bits - 12);

    /// <summary>Adds the events of an outer vertex, and returns how many edges it has.</summary>
    /// <param name="tree">Its tree.</param>
    /// <param name="vertex">The vertex.</param>
    /// <param name="pass">How often it has been scanned since it became outer.</param>
    public int Scan(int tree, int vertex, int pass)
    {
        ReadOnlySpan<Neighbour> neighbours = problem.Graph.Neighbours(vertex);
        int degree = neighbours.Length;
        bool filter = neighbours.Length >= tuning.WindowDegree && neighbours.Length < tuning.DenseDegree
            && pass < tuning.FilteredScans;
        Arrays.ReserveUnset(ref _near, degree);
        if (blossoms.Size(blossoms.Nodes[vertex].Leader) >= Math.Max(tuning.LargeBlossom, degree))
        {
            ReadOnlySpan<Neighbour> leaving = Leaving(vertex, neighbours);
            if (leaving.IsEmpty)
            {
                blossoms.Enclose(vertex, neighbours);
                return degree;
            }

            neighbours = leaving;
        }

        Queue(tree, vertex, filter ? Filter(tree, vertex, neighbours, pass) : neighbours);
        return degree;
    }

    public void EndSearch() => _earliest.Clear();

    /// <summary>Has every outer neighbour of a node look at its edge to it again. Returns how many it read.</summary>
    public long ScanIncoming(int leader)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        long read = 0;
        for (int vertex = leader, left = blossoms.Size(leader); left-- > 0; vertex = blossoms.Links(vertex).Next)
        {
            read += problem.Graph.Degree(vertex);
            foreach (Neighbour neighbour in problem.Graph.Neighbours(vertex))
            {
                int tree = nodes[nodes[neighbour.Vertex].Leader].Tree;
                if (tree > 0)
                {
                    events.Add(events.Now, new SearchEvent(tree, neighbour.Vertex, vertex, neighbour.Edge));
                }
            }
        }

        return read;
    }

    /// <summary>
    /// Picks the edges within the window, and queues the event for the rest. Which edges those are is too irregular to
    /// predict, so the loops have no branch on it. They are apart so that each has enough registers.
    /// </summary>
    private ReadOnlySpan<Neighbour> Filter(int tree, int vertex, ReadOnlySpan<Neighbour> neighbours, int pass)
    {
        if (neighbours.Length <= tuning.NearEdges)
        {
            return neighbours;
        }

        TPrice now = events.Now;
        TPrice end = forest.End(tree) - now;
        TPrice window = TPrice.Min(_window << (2 * pass), end);
        Span<TPrice> waits = _waits.AsSpan(0, neighbours.Length);
        if (FindWaits(vertex, neighbours, waits) || forest.Count > 1)
        {
            Hasten(tree, vertex, neighbours, waits);
        }

        (int count, TPrice next) = KeepNear(neighbours, waits, window, end);
        forest.Add(now + next, new SearchEvent(tree, vertex, pass + 1, SearchEvent.ScanAgain));
        if (pass == 0)
        {
            Adapt(count, next < end ? next : TPrice.Zero);
        }

        return _near.AsSpan(0, count);
    }

    /// <summary>Works out how soon each edge can be tight. One within the vertex's node never matters.</summary>
    /// <returns>Whether an edge leads to another component.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool FindWaits(int vertex, ReadOnlySpan<Neighbour> neighbours, Span<TPrice> waits)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        ReadOnlySpan<long> gains = problem.Gains;
        (int own, TPrice now, TPrice price) = (nodes[vertex].Leader, events.Now, blossoms.Price(vertex) - (bonus << 1));
        (int component, int differences) = (nodes[vertex].Component, 0);
        for (int i = 0; i < neighbours.Length; i++)
        {
            int to = neighbours[i].Vertex;
            ref VertexState<TPrice> other = ref nodes[to];
            ref VertexState<TPrice> node = ref nodes[other.Leader];
            TPrice gain = TPrice.CreateTruncating(gains[neighbours[i].Edge]);
            TPrice wait = price + other.OffsetOf(to) + node.LazyPrice - gain - gain;

            // Between outer nodes the slack falls twice as fast. The price of an inner node is stored less the time.
            wait = (wait >> (-node.Tree >>> 31)) - (now & ~TPrice.CreateTruncating(node.Tree >> 31));
            waits[i] = wait | TPrice.CreateTruncating(-(other.Leader == own ? 1 : 0));
            differences |= other.Component ^ component;
        }

        return differences != 0;
    }

    /// <summary>No window may leave out an edge out of a component, or to an outer node of another tree.</summary>
    private void Hasten(int tree, int vertex, ReadOnlySpan<Neighbour> neighbours, Span<TPrice> waits)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        int component = nodes[vertex].Component;
        for (int i = 0; i < neighbours.Length; i++)
        {
            ref VertexState<TPrice> node = ref nodes[nodes[neighbours[i].Vertex].Leader];
            if ((node.Tree > 0 & node.Tree != tree) | node.Component != component)
            {
                waits[i] = TPrice.Zero;
            }
        }
    }

    /// <summary>Lists the edges within a window, and returns their number and the least wait of the others.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private (int Count, TPrice Next) KeepNear(
        ReadOnlySpan<Neighbour> neighbours, ReadOnlySpan<TPrice> waits, TPrice window, TPrice next)
    {
        Span<Neighbour> near = _near;
        int count = 0;
        for (int i = 0; i < waits.Length; i++)
        {
            // Without its sign, the wait of an edge that never matters is the longest.
            TPrice wait = (waits[i] << 1) >>> 1;
            TPrice isNear = (wait - window - TPrice.One) >> (Bits - 1);
            near[count] = neighbours[i];
            count -= int.CreateTruncating(isNear);
            TPrice sooner = (wait | (isNear >>> 1)) - next;
            next += sooner & (sooner >> (Bits - 1));
        }

        return (count, next);
    }

    /// <summary>Narrows or widens the window by an eighth, or doubles it while it is far too narrow.</summary>
    /// <param name="count">How many edges it let in.</param>
    /// <param name="next">How wide it must be for one more, or 0 if it left out none that matters.</param>
    private void Adapt(int count, TPrice next)
    {
        if (count > tuning.NearEdges)
        {
            _window -= _window >> 3;
        }
        else if (next > TPrice.Zero && _window < WidestWindow)
        {
            _window += TPrice.One + (_window < next >> 6 ? _window : _window >> 3);
        }
    }

    /// <summary>The edges of a vertex that leave its node.</summary>
    private Span<Neighbour> Leaving(int vertex, ReadOnlySpan<Neighbour> neighbours)
    {
        Span<Neighbour> leaving = _near;
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        int own = nodes[vertex].Leader;
        int count = 0;
        foreach (Neighbour neighbour in neighbours)
        {
            leaving[count] = neighbour;
            count += nodes[neighbour.Vertex].Leader != own ? 1 : 0;
        }

        return leaving[..count];
    }

    private void Queue(int tree, int vertex, ReadOnlySpan<Neighbour> neighbours)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        ReadOnlySpan<long> gains = problem.Gains;
        ref VertexState<TPrice> state = ref nodes[vertex];
        int own = state.Leader;
        TPrice now = events.Now;
        TPrice price = blossoms.Price(vertex) - (bonus << 1);
        TPrice end = forest.End(tree);
        bool dense = forest.Count == 1 && neighbours.Length >= tuning.DenseDegree;
        (int large, TPrice timeToLarge, Neighbour toLarge) = (None, end, default);
        foreach (Neighbour neighbour in neighbours)
        {
            ref VertexState<TPrice> other = ref nodes[neighbour.Vertex];
            if (other.Leader == own)
            {
                continue;
            }

            ref VertexState<TPrice> node = ref nodes[other.Leader];
            TPrice time = price + other.OffsetOf(neighbour.Vertex) + node.LazyPrice - components.Excess(state, other)
                - (TPrice.CreateTruncating(gains[neighbour.Edge]) << 1);
            if (node.Tree < 0)
            {
                if (node.Tree == -tree && node.Top == None)
                {
                    continue;
                }

                time += now;
            }
            else if (node.Tree > 0)
            {
                time >>= 1;
                if (node.Tree != tree)
                {
                    forest.Add(time, new SearchEvent(node.Tree, neighbour.Vertex, vertex, neighbour.Edge));
                }
            }

            if (time >= end)
            {
                continue;
            }

            // Another tree might get there first, so only a tree that is alone can count on a later end.
            bool ends = node.Tree > 0 ? node.Tree != tree : node.Mate == None;
            if (ends && (forest.Count == 1 || time == now))
            {
                forest.EndBy(end = time, tree, vertex, neighbour.Vertex);
                if (time == now)
                {
                    return;
                }
            }
            else if (node.Tree == tree
                && (large == None ? blossoms.Size(other.Leader) >= tuning.LargeBlossom : large == other.Leader))
            {
                // Outer nodes only ever merge, so of the edges to one of them only the first can matter.
                if (large == None || time < timeToLarge)
                {
                    (large, timeToLarge, toLarge) = (other.Leader, time, neighbour);
                }
            }
            else if (!dense || node.Tree != 0 || node.Top != None || _earliest.TryLower(neighbour.Vertex, time))
            {
                _prefetcher.Vertex(node.Mate);
                events.Add(time, new SearchEvent(tree, vertex, neighbour.Vertex, neighbour.Edge));
            }
        }

        if (large != None)
        {
            forest.Add(timeToLarge, new SearchEvent(tree, vertex, toLarge.Vertex, toLarge.Edge));
        }
    }
}
