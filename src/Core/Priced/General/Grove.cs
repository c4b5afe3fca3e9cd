using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// The lives of the trees of one search: their members, the time by which each will end, and the alarms that wait with
/// their inner nodes. Trees, and places in the linked lists, count from 1.
/// </summary>
internal sealed class Grove<TPrice>(Blossoms<TPrice> blossoms, AlternatingTrees<TPrice> trees, Agenda<TPrice> agenda)
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;

    private readonly FlatList<Tree> _trees = new();
    private readonly FlatList<(int Leader, int Next)> _members = new();
    private readonly FlatList<(Alarm Alarm, int Next)> _waiting = new();
    private readonly FlatList<int> _spent = new();

    /// <summary>How many trees stand.</summary>
    public int Count { get; private set; }

    public bool Stands(int tree) => _trees[tree].Stands;

    /// <summary>When a tree is sure to end at the latest.</summary>
    public TPrice End(int tree) => _trees[tree].End;

    public void Plant(ReadOnlySpan<int> roots)
    {
        Count = roots.Length;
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
            EnlistOuter(tree, root);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EnlistOuter(int tree, int leader)
    {
        Enlist(tree, leader);
        EndByPrice(tree, leader);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EnlistInner(int tree, int leader)
    {
        Enlist(tree, leader);
        if (blossoms.IsBlossom(leader))
        {
            Set(blossoms.Reserve(leader), new Alarm(tree, leader, leader, Alarm.BlossomIsSpent));
        }
    }

    /// <summary>Sets an alarm, unless its tree will be gone by then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(TPrice time, Alarm alarm)
    {
        if (time < End(alarm.Tree))
        {
            agenda.Set(time, alarm);
        }
    }

    /// <summary>Holds an alarm back while a node is inner.</summary>
    public void Wait(int leader, Alarm alarm)
    {
        ref int first = ref blossoms.Nodes[leader].FirstWaiting;
        _waiting.Add((alarm, first));
        first = _waiting.Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Wake(int leader)
    {
        for (ref int first = ref blossoms.Nodes[leader].FirstWaiting; first != 0; first = _waiting[first].Next)
        {
            agenda.Set(agenda.Now, _waiting[first].Alarm);
        }
    }

    /// <summary>Notes that a tree ends when the least price in one of its outer nodes has fallen to 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndByPrice(int tree, int leader)
    {
        int cheapest = blossoms.Cheapest(leader);
        TPrice time = blossoms.Nodes[cheapest].Offset + blossoms.Nodes[leader].Level;
        if (time < End(tree))
        {
            EndBy(time, tree, cheapest, None);
        }
    }

    /// <summary>Notes an earlier end of a tree, which gives an outer vertex a new mate or none.</summary>
    public void EndBy(TPrice time, int tree, int vertex, int mate)
    {
        ref Tree state = ref _trees[tree];
        (state.End, state.EndVertex, state.EndMate) = (time, vertex, mate);
        agenda.Set(time, new Alarm(tree, vertex, vertex, Alarm.TreeEnds));
    }

    /// <summary>Flips the path to a tree's end, and fells it and any tree that it has met.</summary>
    public void Finish(int tree)
    {
        (int vertex, int mate) = (_trees[tree].EndVertex, _trees[tree].EndMate);
        trees.Augment(vertex, mate);
        if (mate != None)
        {
            trees.Augment(mate, vertex);
            int met = blossoms.Nodes[blossoms.Nodes[mate].Leader].Tree;
            if (met != 0)
            {
                Fell(met);
            }
        }

        Fell(tree);
    }

    public void FellAll()
    {
        for (int tree = 1; Count > 0; tree++)
        {
            if (Stands(tree))
            {
                Fell(tree);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enlist(int tree, int leader)
    {
        ref int first = ref _trees[tree].FirstMember;
        _members.Add((leader, first));
        first = _members.Count - 1;
    }

    private void Fell(int tree)
    {
        Node<TPrice>[] nodes = blossoms.Nodes;
        ReadOnlySpan<(int Leader, int Next)> members = _members.Span;
        _trees[tree].Stands = false;
        Count--;
        for (int place = _trees[tree].FirstMember; place != 0; place = members[place].Next)
        {
            int leader = members[place].Leader;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteIfSpent(int leader)
    {
        if (blossoms.IsBlossom(leader) && blossoms.Reserve(leader) == TPrice.Zero)
        {
            _spent.Add(leader);
        }
    }

    private struct Tree
    {
        public TPrice End;
        public int EndVertex;
        public int EndMate;
        public int FirstMember;
        public bool Stands;
    }
}
