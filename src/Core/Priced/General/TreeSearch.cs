using System.Numerics;
using System.Runtime.CompilerServices;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Grows a tree from each of some roots, all on one clock, until it meets a node without a mate or another tree, or
/// one of its prices falls to 0. Then its path is flipped and it is dissolved, while the others grow on.
/// <para>
/// Every edge that leaves an outer node has an event of that node's tree, no later than it can become tight, unless
/// the tree is sure to end by then. An event that comes early is added again. One that finds an inner node waits with
/// that node, so the edges of an inner vertex, which is often a hub, are not read.
/// </para>
/// </summary>
internal sealed class TreeSearch<TPrice>
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;
    private const int OpenAtOnce = 32;

    private readonly PricedProblem _problem;
    private readonly TPrice _bonus;
    private readonly GeneralTuning _tuning;
    private readonly Blossoms<TPrice> _blossoms;
    private readonly OddComponents<TPrice> _components;
    private readonly AlternatingTrees<TPrice> _trees;
    private readonly EventQueue<TPrice> _events = new();
    private readonly Forest<TPrice> _forest;
    private readonly Prefetcher<TPrice> _prefetcher;
    private readonly EdgeScanner<TPrice> _scanner;
    private readonly WorkMeter _work;
    private long _budget;

    public TreeSearch(
        PricedProblem problem,
        TPrice bonus,
        GeneralTuning tuning,
        Blossoms<TPrice> blossoms,
        OddComponents<TPrice> components,
        AlternatingTrees<TPrice> trees,
        WorkMeter work)
    {
        (_problem, _bonus, _tuning, _blossoms, _trees) = (problem, bonus, tuning, blossoms, trees);
        (_components, _work) = (components, work);
        _forest = new Forest<TPrice>(blossoms, components, trees, _events);
        _scanner = new EdgeScanner<TPrice>(problem, bonus, tuning, blossoms, components, _forest, _events);
        _prefetcher = new Prefetcher<TPrice>(problem, blossoms);
    }

    public int MostEvents => _events.MostEvents;

    /// <summary>The edge between two components, if the last search stopped since a blossom would hold it.</summary>
    public (int U, int V)? Crossing { get; private set; }

    /// <summary>
    /// Searches from nodes without mates, whose prices have one parity. A search that is cut short returns false, and
    /// leaves valid prices.
    /// </summary>
    /// <param name="roots">Their leaders.</param>
    /// <param name="budget">Of how many vertices it may read the edges.</param>
    /// <param name="turn">After this much work it stops when the next tree ends, which bounds its stale events.</param>
    /// <param name="leave">It stops when only so many trees are left.</param>
    public bool Run(ReadOnlySpan<int> roots, long budget, long turn, int leave)
    {
        (_budget, Crossing) = (budget, null);
        long start = _work.Done;
        _forest.Start(roots);
        for (int tree = 1; tree <= roots.Length; tree++)
        {
            if (_forest.IsAlive(tree))
            {
                Scan(tree, roots[tree - 1]);
                FinishIfDue(tree);
            }
        }

        bool prefetch = _blossoms.Nodes.Length > _tuning.CachedVertices;
        int alive = roots.Length;
        while (_forest.Count > leave && _budget >= 0 && (_forest.Count == alive || _work.Done - start <= turn)
            && !_work.IsOverLimit)
        {
            alive = _forest.Count;
            _problem.Cancellation.ThrowIfCancellationRequested();
            _work.Add(1);
            SearchEvent item = _events.Take();
            _trees.Time = _events.Now;
            _prefetcher.Events(prefetch ? _events.Due : []);
            if (_forest.IsAlive(item.Tree) && !FinishIfDue(item.Tree))
            {
                Handle(item);
                FinishIfDue(item.Tree);
            }
        }

        bool done = _forest.Count == 0;
        _forest.DissolveAll();
        _events.Clear();
        _scanner.EndSearch();
        _trees.Time = TPrice.Zero;
        return done;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool FinishIfDue(int tree)
    {
        if (_forest.End(tree) > _events.Now)
        {
            return false;
        }

        _forest.Finish(tree);
        return true;
    }

    private void Handle(SearchEvent item)
    {
        VertexState<TPrice>[] nodes = _blossoms.Nodes;
        (int tree, int from, int to, int edge) = item;
        if (edge == SearchEvent.ScanAgain)
        {
            _work.Add(_scanner.Scan(tree, from, pass: to));
            return;
        }

        if (edge == SearchEvent.BlossomPriceIsZero)
        {
            if (nodes[from].Tree == -tree && _blossoms.IsBlossom(from) && _blossoms.HalfPrice(from) == _events.Now)
            {
                Expand(tree, from);
            }

            return;
        }

        int leader = nodes[to].Leader;
        ref VertexState<TPrice> node = ref nodes[leader];
        if (node.Tree < 0)
        {
            if (node.Tree != -tree || node.Top != None)
            {
                _forest.Defer(leader, item);
            }

            return;
        }

        if (leader == nodes[from].Leader)
        {
            return;
        }

        TPrice time = _blossoms.Price(from) + _blossoms.Offset(to) + node.LazyPrice - Twice(_problem.Gains[edge]);
        time -= _components.Excess(nodes[from], nodes[to]);
        time = node.Tree > 0 ? time >> 1 : time;
        if (time > _events.Now)
        {
            _forest.Add(time, item);
        }
        else if (node.Tree == tree)
        {
            Shrink(tree, from, to);
        }
        else if (node.Tree > 0 || node.Mate == None)
        {
            _forest.EndBy(time, tree, from, to);
        }
        else
        {
            _problem.Graph.PrefetchNeighbours(node.Mate);
            int mate = nodes[node.Mate].Leader;
            _trees.MakeInner(leader, tree, from, to);
            _trees.MakeOuter(mate, tree);
            _forest.AddInner(tree, leader);
            _forest.AddOuter(tree, mate);
            Scan(tree, mate);
        }
    }

    private void Shrink(int tree, int u, int v)
    {
        ReadOnlySpan<CycleEdge> cycle = _trees.CycleThrough(u, v);
        foreach ((_, int from, int to) in _components.Count > 0 ? cycle : [])
        {
            if (_blossoms.Nodes[from].Component != _blossoms.Nodes[to].Component)
            {
                (Crossing, _budget) = ((from, to), -1);
                return;
            }
        }

        foreach ((int child, _, _) in cycle)
        {
            _forest.Requeue(child);
        }

        // The new leader led one of the children, so the tree lists it already.
        int leader = _trees.Shrink(cycle);
        _forest.EndByPrice(tree, leader);
        foreach ((int child, _) in _trees.TurnedOuter)
        {
            _problem.Graph.PrefetchNeighbours(child);
        }

        foreach ((int child, int size) in _trees.TurnedOuter)
        {
            Scan(tree, child, size);
        }
    }

    private void Expand(int tree, int leader)
    {
        VertexState<TPrice>[] nodes = _blossoms.Nodes;
        int size = _blossoms.Size(leader);
        ReadOnlySpan<CycleEdge> cycle = _trees.Expand(leader);

        // The events that wait with the blossom may be for any child. Those for the largest stay while it is inner. To
        // find the others, read the events or the other children's edges, whichever are fewer: a deep nest would read
        // all its events at each level.
        long edges = (size - _blossoms.Size(leader)) * (long)_problem.Graph.Degree(leader);
        bool readEdges = false;
        if (nodes[leader].Tree >= 0)
        {
            _forest.Requeue(leader);
        }
        else if (_forest.DeferredCount(leader) * (long)_tuning.EdgesPerEvent <= edges)
        {
            _forest.RequeueDeparted(leader);
        }
        else
        {
            readEdges = true;
        }

        foreach ((int child, _, _) in cycle)
        {
            if (readEdges && child != leader)
            {
                _work.Add(_scanner.ScanIncoming(child));
            }

            if (nodes[child].Tree < 0)
            {
                _forest.AddInner(tree, child);
            }
            else if (nodes[child].Tree > 0)
            {
                _forest.AddOuter(tree, child);
                Scan(tree, child);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scan(int tree, int leader)
    {
        if (_blossoms.IsBlossom(leader))
        {
            Scan(tree, leader, _blossoms.Size(leader));
        }
        else
        {
            Read(tree, leader);
        }
    }

    /// <summary>Adds the events of vertices that have become outer.</summary>
    private void Scan(int tree, int vertex, int count)
    {
        _budget -= count / _tuning.EnclosedSpeed;
        _work.Add(count / _tuning.EnclosedSpeed);
        Span<int> open = stackalloc int[OpenAtOnce];
        while (count > 0 && _budget >= 0 && _forest.End(tree) > _events.Now)
        {
            int found = 0;
            for (; count > 0 && found < open.Length; count--, vertex = _blossoms.Links(vertex).Next)
            {
                open[found] = vertex;
                found += _blossoms.IsEnclosed(vertex) ? 0 : 1;
                _problem.Graph.PrefetchVertex(vertex);
            }

            for (int i = 0; i < found; i++)
            {
                _prefetcher.List(open[Math.Min(i + 2, found - 1)]);
                Read(tree, open[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Read(int tree, int vertex)
    {
        _problem.Cancellation.ThrowIfCancellationRequested();
        if (--_budget >= 0 && _forest.End(tree) > _events.Now)
        {
            _work.Add(_scanner.Scan(tree, vertex, 0));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TPrice Twice(long gain) => (TPrice.CreateTruncating(gain) + _bonus) << 1;
}
