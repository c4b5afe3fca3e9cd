using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// The prices, the nested blossoms and the pairs between nodes. A blossom is an odd cycle of children, joined by
/// cycle edges. Which cycle edges are pairs follows from its base, so that is all that an augmentation changes.
/// <para>
/// A blossom takes its leader from its largest child, so making or expanding it visits only the other children, and
/// a vertex has O(log n) leaders above it however deep it lies. The blossoms of one leader are its <i>chain</i>.
/// While a blossom is outermost, its price rises by twice what those of its vertices fall. So it stores only the
/// price that its leader had when it was shrunk, and the sum over a part of a chain is one subtraction.
/// </para>
/// </summary>
internal sealed partial class Blossoms<TPrice>
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    public const int None = -1;

    private readonly FlatList<int> _unused = new();
    private readonly FlatList<CycleEdge> _cycle = new();
    private VertexState<TPrice>[] _nodes = [];
    private VertexLinks[] _links = [];
    private Blossom[] _blossoms = [];
    private int _limit;

    /// <summary>By vertex. Valid until vertices are reserved.</summary>
    public VertexState<TPrice>[] Nodes => _nodes;

    /// <summary>Among them are the leaders of all nodes whose pairs may differ from those in the graph.</summary>
    public TouchSet Changed { get; set; } = new();

    public void ReserveVertices(int limit)
    {
        int old = _nodes.Length;
        if (limit > old)
        {
            // These arrays are most of what a sparse graph holds, so they grow in small steps.
            Array.Resize(ref _nodes, Math.Max(limit, old + (old / 32)));
            Array.Resize(ref _links, _nodes.Length);
            ResetFrom(old);
        }
    }

    /// <summary>Forgets all blossoms, pairs and prices.</summary>
    public void Clear()
    {
        _limit = 0;
        _unused.Clear();
        _retired.Clear();
        ResetFrom(0);
    }

    /// <summary>The price of a vertex that is in no tree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TPrice Price(int vertex) => Offset(vertex) + _nodes[_nodes[vertex].Leader].LazyPrice;

    /// <summary>The price of a vertex less that of its leader.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TPrice Offset(int vertex) => _nodes[vertex].OffsetOf(vertex);

    /// <summary>The price of a leader, or the one that a follower had when it was last a leader.</summary>
    public TPrice PriceAsLeader(int vertex) => Above(vertex) is int above and not None
        ? _blossoms[above].PriceAtShrink + Offset(vertex) - Offset(_blossoms[above].Leader)
        : _nodes[vertex].LazyPrice;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref VertexLinks Links(int vertex) => ref _links[vertex];

    /// <summary>The largest blossom that a vertex leads, or <see cref="None"/>.</summary>
    public int Top(int leader) => _nodes[leader].Top;

    public bool IsBlossom(int leader) => _nodes[leader].Top != None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Size(int leader) => IsBlossom(leader) ? _blossoms[Top(leader)].Size : 1;

    /// <summary>The vertex of the least price in a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cheapest(int leader) => IsBlossom(leader) ? _blossoms[Top(leader)].Cheapest : leader;

    /// <summary>
    /// Half the price of an outermost blossom: how far the prices of its vertices can rise before it is worth nothing.
    /// For an inner one, the time when it will be.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TPrice HalfPrice(int leader) => _blossoms[Top(leader)].PriceAtShrink - _nodes[leader].LazyPrice;

    public ref Blossom At(int blossom) => ref _blossoms[blossom];

    /// <summary>The blossom that has the top of a former leader's chain as a child.</summary>
    public int Above(int leader) => _links[leader].Above;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetMate(int vertex, int mate) => SetMate(_nodes[vertex].Leader, vertex, mate, changed: true);

    /// <summary>The sum of the prices of the blossoms around two vertices of one node.</summary>
    public TPrice SharedPrice(int u, int v)
    {
        ref Blossom smallest = ref _blossoms[Smallest(u, v)];
        return (smallest.PriceAtShrink - Price(smallest.Leader)) << 1;
    }

    /// <summary>Whether the edge between two vertices of one node is a cycle edge.</summary>
    public bool IsCycleEdge(int u, int v)
    {
        int blossom = Smallest(u, v);
        return Leaves(blossom, u, v) || Leaves(blossom, v, u);
    }

    /// <summary>The leader of the child of a blossom that holds a vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ChildWith(int blossom, int vertex)
    {
        int leader = _blossoms[blossom].Leader;
        while (vertex != leader && Above(vertex) != blossom)
        {
            vertex = _blossoms[Above(vertex)].Leader;
        }

        return vertex;
    }

    /// <summary>Whether the graph's pairs outside one child of a blossom fit a base in that child.</summary>
    public bool IsWritten(int blossom, int child) =>
        _blossoms[blossom].WrittenBase is int written and not None && ChildWith(blossom, written) == child;

    /// <summary>
    /// The cycle edges of a blossom, from the child that holds a vertex. Valid until the next such call.
    /// </summary>
    public ReadOnlySpan<CycleEdge> Cycle(int blossom, int vertex)
    {
        _cycle.Clear();
        int first = ChildWith(blossom, vertex);
        int child = first;
        do
        {
            CycleExit exit = ExitOf(blossom, child);
            _cycle.Add(new CycleEdge(child, exit.From, exit.To));
            child = exit.NextChild;
        }
        while (child != first);
        return _cycle.Span;
    }

    /// <summary>
    /// Makes a blossom of price 0 from a cycle of nodes that are in no tree, and returns its leader. It has the base
    /// and the mate of the first.
    /// </summary>
    public int Shrink(ReadOnlySpan<CycleEdge> cycle)
    {
        int leader = cycle[0].Child;
        (int @base, int mate) = (_nodes[leader].Base, _nodes[leader].Mate);
        bool changed = false;
        foreach (CycleEdge edge in cycle)
        {
            leader = Size(edge.Child) > Size(leader) ? edge.Child : leader;
            changed |= Changed.Contains(edge.Child);
        }

        int number = _unused.Count > 0 ? _unused.Pop() : _limit++;
        Arrays.Follow(ref _blossoms, _limit > _blossoms.Length ? _limit + (_limit / 16) : 0);
        ref Blossom blossom = ref _blossoms[number];
        blossom = new Blossom
        {
            PriceAtShrink = _nodes[leader].LazyPrice,
            Leader = leader,
            Below = Top(leader),
            Size = Size(leader),
            Last = IsBlossom(leader) ? _blossoms[Top(leader)].Last : leader,
            Cheapest = Cheapest(leader),
            WrittenBase = changed ? None : @base,
        };
        for (int i = 0; i < cycle.Length; i++)
        {
            (int child, int from, int to) = cycle[i];
            ExitOf(number, child) = new CycleExit(from, to, cycle[i + 1 == cycle.Length ? 0 : i + 1].Child);
            if (child != leader)
            {
                ref VertexState<TPrice> node = ref _nodes[child];
                TPrice offset = node.LazyPrice - blossom.PriceAtShrink;
                (node.Offset, node.Rank, node.Enclosure) = (TPrice.Zero, 0, None);
                (_links[child].Above, _links[blossom.Last].Next) = (number, child);
                blossom.Last = Lead(child, leader, offset, blossom.Size);
                blossom.Size += Size(child);
                if (Offset(Cheapest(child)) < Offset(blossom.Cheapest))
                {
                    blossom.Cheapest = Cheapest(child);
                }
            }
        }

        _nodes[leader].Top = number;
        SetMate(leader, @base, mate, changed);
        return leader;
    }

    /// <summary>
    /// Replaces an outermost blossom of price 0 that is in no tree by its children, and returns its cycle from the
    /// base. The cycle edges at odd places become pairs.
    /// </summary>
    public ReadOnlySpan<CycleEdge> Expand(int leader)
    {
        int number = Top(leader);
        (int @base, int mate) = (_nodes[leader].Base, _nodes[leader].Mate);
        ReadOnlySpan<CycleEdge> cycle = Cycle(number, @base);
        bool changed = Changed.Contains(leader);
        bool turned = changed && !IsWritten(number, cycle[0].Child);
        _nodes[leader].Top = _blossoms[number].Below;
        Retire(number);
        foreach ((int child, _, _) in cycle)
        {
            if (child != leader)
            {
                TPrice price = Price(child);
                Lead(child, child, -_nodes[child].Offset, -_nodes[child].Rank);
                (_nodes[child].LazyPrice, _links[child].Above, _links[child].FirstDeferred) = (price, None, 0);
            }
        }

        SetMate(cycle[0].Child, @base, mate, changed);
        for (int i = 1; i < cycle.Length; i += 2)
        {
            SetMate(cycle[i].Child, cycle[i].From, cycle[i].To, turned);
            SetMate(cycle[i + 1].Child, cycle[i].To, cycle[i].From, turned);
        }

        return cycle;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetMate(int leader, int @base, int mate, bool changed)
    {
        ref VertexState<TPrice> node = ref _nodes[leader];
        (node.Base, node.Mate) = (@base, mate);
        if (changed)
        {
            Changed.Add(leader);
        }
    }

    /// <summary>Gives the vertices of a child another leader, and returns the last of them.</summary>
    private int Lead(int child, int leader, TPrice shift, int ranks)
    {
        int vertex = child;
        for (int left = Size(child); ; vertex = _links[vertex].Next)
        {
            _nodes[vertex].Leader = leader;
            _nodes[vertex].Offset += shift;
            _nodes[vertex].Rank += ranks;
            if (--left == 0)
            {
                return vertex;
            }
        }
    }

    /// <summary>The smallest blossom around two vertices of one node.</summary>
    private int Smallest(int u, int v)
    {
        (int aroundU, int aroundV) = (None, None);
        while (u != v)
        {
            if (Size(u) > Size(v))
            {
                (u, v, aroundU, aroundV) = (v, u, aroundV, aroundU);
            }

            aroundU = Above(u);
            u = _blossoms[aroundU].Leader;
        }

        return aroundV == None || _blossoms[aroundU].Size > _blossoms[aroundV].Size ? aroundU : aroundV;
    }

    private bool Leaves(int blossom, int from, int to)
    {
        CycleExit exit = ExitOf(blossom, ChildWith(blossom, from));
        return exit.From == from && exit.To == to;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref CycleExit ExitOf(int blossom, int child) =>
        ref child == _blossoms[blossom].Leader ? ref _blossoms[blossom].Exit : ref _links[child].Exit;

    private void ResetFrom(int first)
    {
        for (int vertex = first; vertex < _nodes.Length; vertex++)
        {
            _nodes[vertex] = new() { Leader = vertex, Base = vertex, Mate = None, Top = None };
            _links[vertex] = new VertexLinks { Above = None };
        }
    }

    internal struct Blossom
    {
        /// <summary>The leader's price when the blossom was made.</summary>
        public TPrice PriceAtShrink;
        public int Leader;

        /// <summary>The child with the same leader, or <see cref="None"/> if that is the leader alone.</summary>
        public int Below;

        /// <summary>The cycle edge that leaves that child.</summary>
        public CycleExit Exit;
        public int Size;
        public int Last;
        public int Cheapest;

        /// <summary>The base that the graph's pairs within the blossom fit, or <see cref="None"/>.</summary>
        public int WrittenBase;

        /// <summary>Whether a vertex may name it as its enclosure.</summary>
        public bool Encloses;
    }
}
