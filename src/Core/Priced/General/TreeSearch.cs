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
internal sealed class TreeSearch<TPrice>(
    PricedProblem problem, TPrice bonus, Blossoms<TPrice> blossoms, AlternatingTrees<TPrice> trees)
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;
    private const int TreeEnds = -1;
    private const int BlossomIsSpent = -2;

    private readonly Agenda<TPrice> _agenda = new();
    private readonly FlatList<Tree> _trees = new();
    private readonly FlatList<(int Leader, int Next)> _members = new();
    private readonly FlatList<(Alarm Alarm, int Next)> _waiting = new();
    private readonly FlatList<int> _spent = new();

    // By leader. Places in the linked lists count from 1, as do trees.
    private int[] _firstWaiting = [];
    private int _standing;
    private bool _alone;
    private long _budget;

    public void ReserveVertices(int limit) => Arrays.Reserve(ref _firstWaiting, limit);

    /// <summary>
    /// Searches from nodes without mates, whose prices have one parity. If that would read the edges of more vertices
    /// than the budget, it returns false and leaves valid prices.
    /// </summary>
    public bool Run(ReadOnlySpan<int> roots, long budget)
    {
        Begin(roots, budget);
        for (int tree = 1; tree <= roots.Length; tree++)
        {
            if (_trees[tree].Stands)
            {
                Scan(tree, roots[tree - 1]);
                EndIfDue(tree);
            }
        }

        while (_standing > 0 && _budget >= 0)
        {
            Alarm alarm = _agenda.Take();
            trees.Time = _agenda.Now;
            if (_trees[alarm.Tree].Stands && !EndIfDue(alarm.Tree))
            {
                Ring(alarm);
                EndIfDue(alarm.Tree);
            }
        }

        bool done = _standing == 0;
        for (int tree = 1; _standing > 0; tree++)
        {
            if (_trees[tree].Stands)
            {
                Fell(tree);
            }
        }

        _agenda.Clear();
        trees.Time = TPrice.Zero;
        return done;
    }

    private void Begin(ReadOnlySpan<int> roots, long budget)
    {
        (_standing, _alone, _budget) = (roots.Length, roots.Length == 1, budget);
        _trees.Clear();
        _trees.Add(default);
        _members.Clear();
        _members.Add(default);
        _waiting.Clear();
        _waiting.Add(default);
        foreach (int root in roots)
        {
            int tree = _trees.Count;
            _trees.Add(new Tree { Stands = true, End = TPrice.AllBitsSet >>> 1 });
            trees.MakeOuter(root, tree);
            Enlist(tree, root);
        }
    }

    private void Ring(Alarm alarm)
    {
        Node<TPrice>[] nodes = blossoms.Nodes;
        (int tree, int from, int to, int edge) = alarm;
        if (edge < 0)
        {
            if (nodes[from].Tree == -tree && blossoms.IsBlossom(from) && blossoms.Reserve(from) == _agenda.Now)
            {
                Expand(tree, from);
            }

            return;
        }

        int leader = nodes[to].Leader;
        ref Node<TPrice> node = ref nodes[leader];
        if (leader == nodes[from].Leader)
        {
            return;
        }

        if (node.Tree < 0)
        {
            if (node.Tree != -tree || blossoms.IsBlossom(leader))
            {
                _waiting.Add((alarm, _firstWaiting[leader]));
                _firstWaiting[leader] = _waiting.Count - 1;
            }

            return;
        }

        TPrice time = Stake(from) + nodes[to].Offset + node.Level - Twice(problem.Gains[edge]);
        time = node.Tree > 0 ? time >> 1 : time;
        if (time > _agenda.Now)
        {
            Set(time, alarm);
        }
        else if (node.Tree == tree)
        {
            Shrink(tree, from, to);
        }
        else if (node.Tree > 0 || node.Mate == None)
        {
            EndBy(time, tree, from, to);
        }
        else
        {
            int mate = nodes[node.Mate].Leader;
            trees.MakeInner(leader, tree, from, to);
            trees.MakeOuter(mate, tree);
            Enlist(tree, leader);
            Enlist(tree, mate);
            Scan(tree, mate);
        }
    }

    private void Shrink(int tree, int u, int v)
    {
        // The new leader led one of the children, so the tree lists it already.
        int leader = trees.Shrink(u, v);
        EndByPrice(tree, leader);
        foreach ((int child, int size) in trees.TurnedOuter)
        {
            Wake(child);
            Scan(tree, child, size);
        }
    }

    private void Expand(int tree, int leader)
    {
        Node<TPrice>[] nodes = blossoms.Nodes;
        ReadOnlySpan<Link> cycle = trees.Expand(leader);
        bool awaited = _firstWaiting[leader] != 0;
        if (nodes[leader].Tree >= 0)
        {
            Wake(leader);
            awaited = false;
        }

        foreach ((int child, _, _) in cycle)
        {
            // The alarms stay with the largest child while it is inner, or a deep nest would ring them at each level.
            if (awaited && child != leader)
            {
                AlarmNeighbours(child);
            }

            if (nodes[child].Tree != 0)
            {
                Enlist(tree, child);
            }

            if (nodes[child].Tree > 0)
            {
                Scan(tree, child);
            }
        }
    }

    private void Scan(int tree, int leader) => Scan(tree, leader, blossoms.Size(leader));

    /// <summary>Sets the alarms of vertices that have become outer.</summary>
    private void Scan(int tree, int first, int count)
    {
        _budget -= count;
        for (int vertex = first; _budget >= 0 && _trees[tree].End > _agenda.Now; vertex = blossoms.Next(vertex))
        {
            ScanVertex(tree, vertex);
            if (--count == 0)
            {
                return;
            }
        }
    }

    private void ScanVertex(int tree, int vertex)
    {
        Node<TPrice>[] nodes = blossoms.Nodes;
        ReadOnlySpan<long> gains = problem.Gains;
        int own = nodes[vertex].Leader;
        TPrice now = _agenda.Now;
        TPrice stake = Stake(vertex);
        ref Tree state = ref _trees[tree];
        foreach (Neighbour neighbour in problem.Graph.Neighbours(vertex))
        {
            ref Node<TPrice> other = ref nodes[neighbour.Vertex];
            if (other.Leader == own)
            {
                continue;
            }

            ref Node<TPrice> node = ref nodes[other.Leader];
            TPrice time = stake + other.Offset + node.Level - Twice(gains[neighbour.Edge]);
            bool ends = node.Mate == None;
            if (node.Tree < 0)
            {
                if (node.Tree == -tree && !blossoms.IsBlossom(other.Leader))
                {
                    continue;
                }

                time += now;
            }
            else if (node.Tree > 0)
            {
                time >>= 1;
                ends = node.Tree != tree;
                if (ends)
                {
                    Set(time, new Alarm(node.Tree, neighbour.Vertex, vertex, neighbour.Edge));
                }
            }

            if (time >= state.End)
            {
                continue;
            }

            // Another tree might get there first, so only a tree that is alone can count on a later end.
            if (ends && (_alone || time == now))
            {
                EndBy(time, tree, vertex, neighbour.Vertex);
                if (time == now)
                {
                    return;
                }
            }
            else
            {
                _agenda.Set(time, new Alarm(tree, vertex, neighbour.Vertex, neighbour.Edge));
            }
        }
    }

    /// <summary>Has every outer neighbour of a node look at its edge to it again.</summary>
    private void AlarmNeighbours(int leader)
    {
        Node<TPrice>[] nodes = blossoms.Nodes;
        for (int vertex = leader, left = blossoms.Size(leader); left > 0; vertex = blossoms.Next(vertex), left--)
        {
            foreach (Neighbour neighbour in problem.Graph.Neighbours(vertex))
            {
                int tree = nodes[nodes[neighbour.Vertex].Leader].Tree;
                if (tree > 0)
                {
                    _agenda.Set(_agenda.Now, new Alarm(tree, neighbour.Vertex, vertex, neighbour.Edge));
                }
            }
        }
    }

    private void Wake(int leader)
    {
        for (int place = _firstWaiting[leader]; place != 0; place = _waiting[place].Next)
        {
            _agenda.Set(_agenda.Now, _waiting[place].Alarm);
        }

        _firstWaiting[leader] = 0;
    }

    private void Enlist(int tree, int leader)
    {
        _members.Add((leader, _trees[tree].FirstMember));
        _trees[tree].FirstMember = _members.Count - 1;
        if (blossoms.Nodes[leader].Tree > 0)
        {
            EndByPrice(tree, leader);
        }
        else if (blossoms.IsBlossom(leader))
        {
            Set(blossoms.Reserve(leader), new Alarm(tree, leader, None, BlossomIsSpent));
        }
    }

    private void EndByPrice(int tree, int leader)
    {
        int cheapest = blossoms.Cheapest(leader);
        EndBy(Stake(cheapest), tree, cheapest, None);
    }

    private void EndBy(TPrice time, int tree, int vertex, int mate)
    {
        ref Tree state = ref _trees[tree];
        if (time < state.End)
        {
            (state.End, state.EndVertex, state.EndMate) = (time, vertex, mate);
            _agenda.Set(time, new Alarm(tree, vertex, mate, TreeEnds));
        }
    }

    private bool EndIfDue(int tree)
    {
        ref Tree state = ref _trees[tree];
        if (state.End > _agenda.Now)
        {
            return false;
        }

        trees.Augment(state.EndVertex, state.EndMate);
        if (state.EndMate != None)
        {
            trees.Augment(state.EndMate, state.EndVertex);
            int met = blossoms.Nodes[blossoms.Nodes[state.EndMate].Leader].Tree;
            if (met != 0)
            {
                Fell(met);
            }
        }

        Fell(tree);
        return true;
    }

    private void Fell(int tree)
    {
        Node<TPrice>[] nodes = blossoms.Nodes;
        _trees[tree].Stands = false;
        _standing--;
        for (int place = _trees[tree].FirstMember; place != 0; place = _members[place].Next)
        {
            int leader = _members[place].Leader;
            if (nodes[leader].Tree == tree || nodes[leader].Tree == -tree)
            {
                trees.Remove(leader);
                Wake(leader);
                NoteIfSpent(leader);
            }
        }

        // A blossom without a price proves nothing, and a later search would have to read all of it.
        while (_spent.Count > 0)
        {
            foreach ((int child, _, _) in blossoms.Split(_spent.Pop()))
            {
                NoteIfSpent(child);
            }
        }
    }

    private void NoteIfSpent(int leader)
    {
        if (blossoms.IsBlossom(leader) && blossoms.Reserve(leader) == TPrice.Zero)
        {
            _spent.Add(leader);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(TPrice time, Alarm alarm)
    {
        if (time < _trees[alarm.Tree].End)
        {
            _agenda.Set(time, alarm);
        }
    }

    /// <summary>The time at which the price of an outer vertex will be 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TPrice Stake(int vertex) => blossoms.Price(vertex);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TPrice Twice(long gain) => (TPrice.CreateTruncating(gain) + bonus) << 1;

    private struct Tree
    {
        /// <summary>When the tree is sure to end at the latest, by giving a vertex a new mate or none.</summary>
        public TPrice End;
        public int EndVertex;
        public int EndMate;
        public int FirstMember;
        public bool Stands;
    }
}
