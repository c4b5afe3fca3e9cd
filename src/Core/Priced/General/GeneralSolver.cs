using System.Diagnostics;
using System.Numerics;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Keeps a matching of the greatest worth in a general graph, by Edmonds' primal-dual method with prices and blossoms
/// that last from batch to batch.
/// <code>
/// maximise  sum w(e) x(e)                       minimise  sum y(v) + sum z(B) (|B| - 1) / 2
/// x(edges at v)     &lt;= 1                        y(u) + y(v) + sum of z(B) around both &gt;= w(uv)
/// x(edges within B) &lt;= (|B| - 1) / 2, B odd     x, y, z &gt;= 0
/// </code>
/// Between searches the prices cover every edge that has been looked at, pairs and the cycle edges of blossoms are
/// tight, and only blossoms and <see cref="OddComponents{TPrice}"/> have a z. The pairs are optimal once every vertex
/// without a mate has the price 0. An update keeps the rest true by raising prices and parting pairs, and the vertices
/// that it leaves so are the roots of the next <see cref="TreeSearch{TPrice}"/>.
/// <para>
/// Prices are doubled. Every z is then even, so the ends of a tight edge have one parity, and so has a whole tree. The
/// roots of one search are given one parity too, and halving the slack between outer vertices is exact. No price
/// exceeds about twice the doubled worth of some edge, so none drifts, and sums of a few fit.
/// </para>
/// <para>
/// The method is from J. Edmonds, "Maximum matching and a polyhedron with 0,1-vertices" (1965). The steps grow, shrink,
/// expand and augment, and the prices that move with a clock, are as in Z. Galil, "Efficient algorithms for finding
/// maximum matching in graphs" (1986). An update leaves O(1) roots, and a solve from nothing n.
/// A search that expands no blossom reads each of the m edges a few times at most, and an expansion reads the edges of
/// all children but the largest again. Most searches end after a few vertices.
/// </para>
/// </summary>
internal sealed class GeneralSolver<TPrice> : IEdgeSolver
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int Ahead = Arrays.PrefetchDistance;

    private readonly PricedProblem _problem;
    private readonly TPrice _bonus;
    private readonly GeneralTuning _tuning;
    private readonly Blossoms<TPrice> _blossoms = new();
    private readonly AlternatingTrees<TPrice> _trees;
    private readonly OddComponents<TPrice> _components;
    private readonly ComponentPricing<TPrice> _pricing;
    private readonly Floors<TPrice> _floors;
    private readonly Restarts _restarts;
    private readonly WorkMeter _work = new();
    private readonly Repairs<TPrice> _repairs;
    private readonly Prefetcher<TPrice> _prefetcher;
    private readonly PairReader<TPrice> _reader;
    private readonly FlatList<Change> _changes = new();
    private readonly TouchSet _unchecked = new();
    private readonly FlatList<int> _adopted = new();
    private SearchSchedule<TPrice> _schedule;
    private bool _solved;

    public GeneralSolver(PricedProblem problem, TPrice bonus, GeneralTuning? tuning = null)
    {
        (_problem, _bonus, _tuning) = (problem, bonus, tuning ?? GeneralTuning.Default);
        _trees = new AlternatingTrees<TPrice>(_blossoms);
        _components = new OddComponents<TPrice>(_blossoms);
        _repairs = new Repairs<TPrice>(problem, bonus, _blossoms, _components);
        _floors = new Floors<TPrice>(problem, _blossoms, _components, _repairs);
        var finder = new ComponentFinder<TPrice>(problem, bonus, _tuning, _blossoms, _components);
        _pricing = new ComponentPricing<TPrice>(
            problem, _tuning, _blossoms, _components, finder, _floors, _repairs, _work);
        _restarts = new Restarts(problem.Graph, _tuning);
        _prefetcher = new Prefetcher<TPrice>(problem, _blossoms);
        _reader = new PairReader<TPrice>(problem, _blossoms, _trees);
        _schedule = NewSchedule();
    }

    /// <summary>Does nothing: a solve makes room for the vertices that have had an edge, which are fewer.</summary>
    public void ReserveVertices(int limit)
    {
    }

    public void Inserted(int edge, int u, int v) => Uncheck(edge);

    public void Deleted(int edge, int u, int v, bool wasPair) => Log(new Change(u, v, 0));

    public void GainChanged(int edge, long formerGain)
    {
        long rise = _problem.Gains[edge] - formerGain;
        if (rise != 0)
        {
            (int u, int v) = _problem.Graph.Ends(edge);
            Log(new Change(u, v, rise));
            Uncheck(edge);
        }
    }

    public void CapacityChanged(int vertex) => throw new UnreachableException("A general graph has no capacities.");

    public void Adopted(int edge) => _adopted.Add(edge);

    public void Solve()
    {
        _blossoms.ReserveVertices(_problem.Graph.UsedVertexLimit);
        bool repaired = _solved && TryRepair();
        _solved = true;
        _changes.Clear();
        _unchecked.Clear();
        _adopted.Clear();
        if (!repaired)
        {
            SolveFromNothing();
        }
        else if (_schedule.IsOversized)
        {
            _schedule = NewSchedule();
        }
    }

    public void Reverted(ReadOnlySpan<int> edges) => _reader.Read(edges);

    public Dual GetDual() => DualWriter.Write(_blossoms, _components, _problem.Graph.VertexLimit);

    /// <summary>
    /// Throws if the state is not as it must be. Changes are only noted, so it waits for their solve.
    /// </summary>
    public void CheckInvariants()
    {
        if (_solved && _changes.Count == 0 && _unchecked.Count == 0)
        {
            new Invariants<TPrice>(_problem, _bonus, _blossoms, _components).Check();
        }
    }

    private SearchSchedule<TPrice> NewSchedule() => new(
        _problem,
        _tuning,
        _blossoms,
        _components,
        _pricing,
        _floors,
        _repairs,
        new TreeSearch<TPrice>(_problem, _bonus, _tuning, _blossoms, _components, _trees, _work),
        new PairWriter<TPrice>(_problem, _tuning, _blossoms),
        _work);

    private bool TryRepair()
    {
        int changes = _changes.Count + _unchecked.Count;
        if (!_restarts.ShouldRepair(changes, _unchecked.Count))
        {
            return false;
        }

        _work.Start(_restarts.WorkLimit);
        LoosenChanged();
        CoverUnchecked();
        bool repaired = _schedule.TryRun();
        _restarts.Tried(changes, _work.Done);
        return repaired;
    }

    private void SolveFromNothing()
    {
        _work.Start(long.MaxValue);
        StartAnew();
        _schedule.TryRun();
        _restarts.Solved(_work.Done);

        // Their lists are empty, and have grown to the size of the graph.
        (_schedule, _blossoms.Changed, _repairs.Roots) = (NewSchedule(), new(), new());
    }

    private void Uncheck(int edge)
    {
        if (_solved)
        {
            _unchecked.Add(edge);
        }
    }

    private void Log(Change change)
    {
        if (_solved)
        {
            _changes.Add(change);
        }
    }

    /// <summary>Gives each vertex half the worth of its best edge, and keeps the pairs that this makes tight.</summary>
    private void StartAnew()
    {
        DynamicGraph graph = _problem.Graph;
        ReadOnlySpan<long> gains = _problem.Gains;
        VertexState<TPrice>[] nodes = _blossoms.Nodes;
        _pricing.Clear();
        _repairs.Roots.Clear();
        _blossoms.Clear();
        for (int edge = 0; edge < graph.EdgeLimit; edge++)
        {
            _problem.Cancellation.ThrowIfCancellationRequested();
            if (graph.Exists(edge))
            {
                (int u, int v) = graph.Ends(edge);
                nodes[u].LazyPrice = TPrice.Max(nodes[u].LazyPrice, _repairs.Worth(gains[edge]));
                nodes[v].LazyPrice = TPrice.Max(nodes[v].LazyPrice, _repairs.Worth(gains[edge]));
            }
        }

        for (int vertex = 0; vertex < graph.UsedVertexLimit; vertex++)
        {
            _problem.Cancellation.ThrowIfCancellationRequested();
            if (graph.Degree(vertex) > 0)
            {
                _repairs.Roots.Add(vertex);
                _blossoms.Changed.Add(vertex);
                if (graph.MarkedNeighbours(vertex) is [Neighbour pair, ..])
                {
                    _repairs.PairIfTight(pair.Edge);
                }
            }
        }
    }

    private void LoosenChanged()
    {
        ReadOnlySpan<Change> changes = _changes.Span;
        for (int i = 0; i < changes.Length; i++)
        {
            if (i + Ahead < changes.Length)
            {
                _prefetcher.State(changes[i + Ahead].U);
                _prefetcher.State(changes[i + Ahead].V);
            }

            _problem.Cancellation.ThrowIfCancellationRequested();
            (int u, int v, long rise) = changes[i];
            if (rise <= 0 || !_repairs.TryKeepPair(u, v, rise))
            {
                _repairs.Loosen(u, v);
                _floors.Suspect(u);
                _floors.Suspect(v);
            }
        }
    }

    private void CoverUnchecked()
    {
        DynamicGraph graph = _problem.Graph;
        ReadOnlySpan<int> edges = _unchecked.Span;
        for (int i = 0; i < edges.Length; i++)
        {
            if (i + Ahead < edges.Length)
            {
                (int u, int v) = graph.Ends(edges[i + Ahead]);
                _prefetcher.State(u);
                _prefetcher.State(v);
            }

            _problem.Cancellation.ThrowIfCancellationRequested();
            if (graph.Exists(edges[i]))
            {
                _pricing.BeforeCover(edges[i]);
                _repairs.Cover(edges[i]);
            }
        }

        foreach (int edge in _adopted.Span)
        {
            if (graph.Exists(edge) && graph.IsMarked(edge))
            {
                _problem.Flip(edge);
                _repairs.PairIfTight(edge);
            }
        }
    }

    /// <summary>An edge that is gone, or whose gain rose by so much.</summary>
    private readonly record struct Change(int U, int V, long Rise);
}
