using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Grows a tree from each of some roots, all on one clock, until it meets a node without a mate or another tree, or
/// one of its prices falls to 0. Then its path is flipped and it is felled, while the others grow on.
/// <para>
/// Every edge that leaves an outer node has an alarm of that node's tree, no later than it can become tight, unless
/// the tree is sure to end by then. An alarm that rings early is set again. One that finds an inner node waits with
/// that node, so the edges of an inner vertex, which is often a hub, are not read.
/// </para>
/// </summary>
internal sealed class TreeSearch<TPrice>
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;

    // From this degree, and this size of a blossom, it pays to weed out the alarms that an earlier one makes moot.
    private const int DenseDegree = 16;
    private const int LargeSize = 16;

    private readonly PricedProblem _problem;
    private readonly TPrice _bonus;
    private readonly Blossoms<TPrice> _blossoms;
    private readonly AlternatingTrees<TPrice> _trees;
    private readonly Agenda<TPrice> _agenda = new();
    private readonly Grove<TPrice> _grove;
    private readonly Lookahead<TPrice> _lookahead;
    private readonly FlatList<(TPrice Time, int Vertex)> _firsts = new();
    private long _budget;

    public TreeSearch(PricedProblem problem, TPrice bonus, Blossoms<TPrice> blossoms, AlternatingTrees<TPrice> trees)
    {
        (_problem, _bonus, _blossoms, _trees) = (problem, bonus, blossoms, trees);
        _grove = new Grove<TPrice>(blossoms, trees, _agenda);
        _lookahead = new Lookahead<TPrice>(problem, blossoms);
    }

    /// <summary>How many edges the last search read, and alarms it rang.</summary>
    public long Work { get; private set; }

    /// <summary>
    /// Searches from nodes without mates, whose prices have one parity. A search that is cut short returns false, and
    /// leaves valid prices.
    /// </summary>
    /// <param name="roots">Their leaders.</param>
    /// <param name="budget">Of how many vertices it may read the edges.</param>
    /// <param name="turn">After this much work it stops when the next tree ends, which bounds its stale alarms.</param>
    public bool Run(ReadOnlySpan<int> roots, long budget, long turn)
    {
        (_budget, Work) = (budget, 0);
        _grove.Plant(roots);
        for (int tree = 1; tree <= roots.Length; tree++)
        {
            if (_grove.Stands(tree))
            {
                Scan(tree, roots[tree - 1]);
                FinishIfDue(tree);
            }
        }

        int standing = roots.Length;
        while (_grove.Count > 0 && _budget >= 0 && (_grove.Count == standing || Work <= turn))
        {
            standing = _grove.Count;
            Work++;
            Alarm alarm = _agenda.Take();
            _trees.Time = _agenda.Now;
            _lookahead.Alarms(_agenda.Due);
            if (_grove.Stands(alarm.Tree) && !FinishIfDue(alarm.Tree))
            {
                Ring(alarm);
                FinishIfDue(alarm.Tree);
            }
        }

        bool done = _grove.Count == 0;
        _grove.FellAll();
        _agenda.Clear();
        _firsts.Clear();
        _trees.Time = TPrice.Zero;
        return done;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool FinishIfDue(int tree)
    {
        if (_grove.End(tree) > _agenda.Now)
        {
            return false;
        }

        _grove.Finish(tree);
        return true;
    }

    private void Ring(Alarm alarm)
    {
        Node<TPrice>[] nodes = _blossoms.Nodes;
        (int tree, int from, int to, int edge) = alarm;
        if (edge == Alarm.BlossomIsSpent)
        {
            if (nodes[from].Tree == -tree && _blossoms.IsBlossom(from) && _blossoms.Reserve(from) == _agenda.Now)
            {
                Expand(tree, from);
            }

            return;
        }

        int leader = nodes[to].Leader;
        ref Node<TPrice> node = ref nodes[leader];
        if (node.Tree < 0)
        {
            if (node.Tree != -tree || node.Head != None)
            {
                _grove.Wait(leader, alarm);
            }

            return;
        }

        if (leader == nodes[from].Leader)
        {
            return;
        }

        TPrice time = Stake(from) + nodes[to].Offset + node.Level - Twice(_problem.Gains[edge]);
        time = node.Tree > 0 ? time >> 1 : time;
        if (time > _agenda.Now)
        {
            _grove.Set(time, alarm);
        }
        else if (node.Tree == tree)
        {
            Shrink(tree, from, to);
        }
        else if (node.Tree > 0 || node.Mate == None)
        {
            _grove.EndBy(time, tree, from, to);
        }
        else
        {
            _problem.Graph.PrefetchNeighbours(node.Mate);
            int mate = nodes[node.Mate].Leader;
            _trees.MakeInner(leader, tree, from, to);
            _trees.MakeOuter(mate, tree);
            _grove.EnlistInner(tree, leader);
            _grove.EnlistOuter(tree, mate);
            Scan(tree, mate);
        }
    }

    private void Shrink(int tree, int u, int v)
    {
        // The new leader led one of the children, so the tree lists it already.
        int leader = _trees.Shrink(u, v);
        _grove.EndByPrice(tree, leader);
        foreach ((int child, _) in _trees.TurnedOuter)
        {
            _problem.Graph.PrefetchNeighbours(child);
        }

        foreach ((int child, int size) in _trees.TurnedOuter)
        {
            _grove.Wake(child);
            Scan(tree, child, size);
        }
    }

    private void Expand(int tree, int leader)
    {
        Node<TPrice>[] nodes = _blossoms.Nodes;
        ReadOnlySpan<Link> cycle = _trees.Expand(leader);
        if (nodes[leader].Tree >= 0)
        {
            _grove.Wake(leader);
        }

        // The alarms stay with the largest child while it is inner, or a deep nest would ring them at each level.
        bool awaited = nodes[leader].FirstWaiting != 0;
        foreach ((int child, _, _) in cycle)
        {
            if (awaited && child != leader)
            {
                AlarmNeighbours(child);
            }

            if (nodes[child].Tree < 0)
            {
                _grove.EnlistInner(tree, child);
            }
            else if (nodes[child].Tree > 0)
            {
                _grove.EnlistOuter(tree, child);
                Scan(tree, child);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scan(int tree, int leader) => Scan(tree, leader, _blossoms.Size(leader));

    /// <summary>Sets the alarms of vertices that have become outer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scan(int tree, int vertex, int count)
    {
        _budget -= count;
        while (count-- > 0 && _budget >= 0 && _grove.End(tree) > _agenda.Now)
        {
            int next = _blossoms.Nodes[vertex].Next;
            _lookahead.Vertex(next);
            ScanVertex(tree, vertex);
            vertex = next;
        }
    }

    private void ScanVertex(int tree, int vertex)
    {
        Node<TPrice>[] nodes = _blossoms.Nodes;
        ReadOnlySpan<long> gains = _problem.Gains;
        int own = nodes[vertex].Leader;
        TPrice now = _agenda.Now;
        TPrice stake = Stake(vertex) - (_bonus << 1);
        TPrice end = _grove.End(tree);
        ReadOnlySpan<Neighbour> neighbours = _problem.Graph.Neighbours(vertex);
        Work += neighbours.Length;
        bool dense = _grove.Count == 1 && neighbours.Length >= DenseDegree;
        (int large, TPrice timeToLarge, Neighbour toLarge) = (None, end, default);
        foreach (Neighbour neighbour in neighbours)
        {
            ref Node<TPrice> other = ref nodes[neighbour.Vertex];
            if (other.Leader == own)
            {
                continue;
            }

            ref Node<TPrice> node = ref nodes[other.Leader];
            TPrice time = stake + other.Offset + node.Level - (TPrice.CreateTruncating(gains[neighbour.Edge]) << 1);
            if (node.Tree < 0)
            {
                if (node.Tree == -tree && node.Head == None)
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
                    _grove.Set(time, new Alarm(node.Tree, neighbour.Vertex, vertex, neighbour.Edge));
                }
            }

            if (time >= end)
            {
                continue;
            }

            // Another tree might get there first, so only a tree that is alone can count on a later end.
            bool ends = node.Tree > 0 ? node.Tree != tree : node.Mate == None;
            if (ends && (_grove.Count == 1 || time == now))
            {
                _grove.EndBy(end = time, tree, vertex, neighbour.Vertex);
                if (time == now)
                {
                    return;
                }
            }
            else if (node.Tree == tree && node.Size >= LargeSize && (large == None || large == other.Leader))
            {
                // Outer nodes only ever merge, so of the edges to one of them only the first can matter.
                if (large == None || time < timeToLarge)
                {
                    (large, timeToLarge, toLarge) = (other.Leader, time, neighbour);
                }
            }
            else if (!dense || node.Tree != 0 || node.Head != None || IsFirst(neighbour.Vertex, time))
            {
                _lookahead.Vertex(node.Mate);
                _agenda.Set(time, new Alarm(tree, vertex, neighbour.Vertex, neighbour.Edge));
            }
        }

        if (large != None)
        {
            _grove.Set(timeToLarge, new Alarm(tree, vertex, toLarge.Vertex, toLarge.Edge));
        }
    }

    /// <summary>Whether the only tree has no earlier alarm for a vertex that is in no blossom.</summary>
    private bool IsFirst(int vertex, TPrice time)
    {
        ref int place = ref _blossoms.Nodes[vertex].Next;
        if ((uint)place >= (uint)_firsts.Count || _firsts[place].Vertex != vertex)
        {
            place = _firsts.Count;
            _firsts.Add((time, vertex));
            return true;
        }

        bool first = time < _firsts[place].Time;
        _firsts[place].Time = TPrice.Min(time, _firsts[place].Time);
        return first;
    }

    /// <summary>Has every outer neighbour of a node look at its edge to it again.</summary>
    private void AlarmNeighbours(int leader)
    {
        Node<TPrice>[] nodes = _blossoms.Nodes;
        for (int vertex = leader, left = nodes[leader].Size; left > 0; vertex = nodes[vertex].Next, left--)
        {
            foreach (Neighbour neighbour in _problem.Graph.Neighbours(vertex))
            {
                int tree = nodes[nodes[neighbour.Vertex].Leader].Tree;
                if (tree > 0)
                {
                    _agenda.Set(_agenda.Now, new Alarm(tree, neighbour.Vertex, vertex, neighbour.Edge));
                }
            }
        }
    }

    /// <summary>The time at which the price of an outer vertex will be 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TPrice Stake(int vertex) => _blossoms.Price(vertex);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TPrice Twice(long gain) => (TPrice.CreateTruncating(gain) + _bonus) << 1;
}
