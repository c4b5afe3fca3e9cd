using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// The trees of one search: their members, the time by which each will end, and the events that wait with
/// their inner nodes. Trees, and places in the linked lists, count from 1.
/// </summary>
internal sealed class Forest<TPrice>(
    Blossoms<TPrice> blossoms,
    OddComponents<TPrice> components,
    AlternatingTrees<TPrice> trees,
    EventQueue<TPrice> events)
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;

    private readonly FlatList<Tree> _trees = new();
    private readonly FlatList<(int Leader, int Next)> _members = new();
    private readonly FlatList<(SearchEvent Event, int Next, int Count)> _deferred = new();
    private readonly FlatList<int> _unusedPlaces = new();
    private readonly FlatList<int> _toExpand = new();

    /// <summary>How many trees are alive.</summary>
    public int Count { get; private set; }

    public bool IsAlive(int tree) => _trees[tree].IsAlive;

    /// <summary>When a tree is sure to end at the latest.</summary>
    public TPrice End(int tree) => _trees[tree].End;

    public void Start(ReadOnlySpan<int> roots)
    {
        Count = roots.Length;
        _trees.Clear();
        _trees.Add(default);
        _members.Clear();
        _members.Add(default);
        _unusedPlaces.Clear();
        _deferred.Clear();
        _deferred.Add(default);
        foreach (int root in roots)
        {
            int tree = _trees.Count;
            _trees.Add(new Tree { IsAlive = true, End = TPrice.AllBitsSet >>> 1 });
            trees.MakeOuter(root, tree);
            AddOuter(tree, root);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddOuter(int tree, int leader)
    {
        AddMember(tree, leader);
        EndByPrice(tree, leader);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddInner(int tree, int leader)
    {
        AddMember(tree, leader);
        if (blossoms.IsBlossom(leader))
        {
            Add(blossoms.HalfPrice(leader), new SearchEvent(tree, leader, leader, SearchEvent.BlossomPriceIsZero));
        }
    }

    /// <summary>Adds an event, unless its tree will be gone by then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TPrice time, SearchEvent item)
    {
        if (time < End(item.Tree))
        {
            events.Add(time, item);
        }
    }

    /// <summary>Holds an event back while a node is inner.</summary>
    public void Defer(int leader, SearchEvent item)
    {
        int first = FirstDeferred(leader);
        int place = _unusedPlaces.Count > 0 ? _unusedPlaces.Pop() : _deferred.Count;
        _deferred.PadTo(place + 1);
        _deferred[place] = (item, first, _deferred[first].Count + 1);
        blossoms.Links(leader).FirstDeferred = place;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Requeue(int leader)
    {
        if (HasDeferred(leader))
        {
            for (int place = FirstDeferred(leader); place != 0; place = _deferred[place].Next)
            {
                events.Add(events.Now, _deferred[place].Event);
                _unusedPlaces.Add(place);
            }

            blossoms.Links(leader).FirstDeferred = 0;
        }
    }

    /// <summary>Queues the events that wait with an inner node but are for children that have just left it.</summary>
    public void RequeueDeparted(int leader)
    {
        if (!HasDeferred(leader))
        {
            return;
        }

        VertexState<TPrice>[] nodes = blossoms.Nodes;
        (int first, int count) = (0, 0);
        for (int place = FirstDeferred(leader), next; place != 0; place = next)
        {
            ref (SearchEvent Event, int Next, int Count) entry = ref _deferred[place];
            next = entry.Next;
            if (nodes[entry.Event.To].Leader == leader)
            {
                (entry.Next, entry.Count, first) = (first, ++count, place);
            }
            else
            {
                events.Add(events.Now, entry.Event);
                _unusedPlaces.Add(place);
            }
        }

        blossoms.Links(leader).FirstDeferred = first;
    }

    public int DeferredCount(int leader) => HasDeferred(leader) ? _deferred[FirstDeferred(leader)].Count : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasDeferred(int leader) => _deferred.Count > 1 && FirstDeferred(leader) != 0;

    private int FirstDeferred(int leader) => blossoms.Links(leader).FirstDeferred;

    /// <summary>Notes that a tree ends when the least price in one of its outer nodes has fallen to 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndByPrice(int tree, int leader)
    {
        int cheapest = blossoms.Cheapest(leader);
        ref VertexState<TPrice> node = ref blossoms.Nodes[leader];
        TPrice time = blossoms.Offset(cheapest) + node.LazyPrice - components.Floor(node.Component);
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
        events.Add(time, new SearchEvent(tree, vertex, vertex, SearchEvent.TreeEnds));
    }

    /// <summary>Flips the path to a tree's end, and dissolves it and any tree that it has met.</summary>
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
                Dissolve(met);
            }
        }

        Dissolve(tree);
    }

    public void DissolveAll()
    {
        for (int tree = 1; Count > 0; tree++)
        {
            if (IsAlive(tree))
            {
                Dissolve(tree);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddMember(int tree, int leader)
    {
        ref int first = ref _trees[tree].FirstMember;
        _members.Add((leader, first));
        first = _members.Count - 1;
    }

    private void Dissolve(int tree)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        ReadOnlySpan<(int Leader, int Next)> members = _members.Span;
        _trees[tree].IsAlive = false;
        Count--;
        for (int place = _trees[tree].FirstMember; place != 0; place = members[place].Next)
        {
            int leader = members[place].Leader;
            if (nodes[leader].Tree == tree || nodes[leader].Tree == -tree)
            {
                trees.Remove(leader);
                Requeue(leader);
                NoteIfPriceIsZero(leader);
            }
        }

        // A blossom without a price proves nothing, and a later search would have to read all of it.
        while (_toExpand.Count > 0)
        {
            foreach ((int child, _, _) in blossoms.Expand(_toExpand.Pop()))
            {
                NoteIfPriceIsZero(child);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteIfPriceIsZero(int leader)
    {
        if (blossoms.IsBlossom(leader) && blossoms.HalfPrice(leader) == TPrice.Zero)
        {
            _toExpand.Add(leader);
        }
    }

    private struct Tree
    {
        public TPrice End;
        public int EndVertex;
        public int EndMate;
        public int FirstMember;
        public bool IsAlive;
    }
}
