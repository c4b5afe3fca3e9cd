using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Edmonds' trees over the nodes. A root is a node without a mate, and is outer. An inner node hangs from an outer one
/// by a tight edge, and its mate is outer again. As <see cref="Time"/> passes, prices fall in outer nodes and rise in
/// inner ones, without any being written.
/// <code>
/// root(outer) --- inner === outer --- inner === outer      --- a tight edge, === a pair
///                              '----- inner === outer      a tight edge between outer nodes closes a blossom
/// </code>
/// </summary>
internal sealed class AlternatingTrees<TPrice>(Blossoms<TPrice> blossoms)
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;

    private readonly FlatList<CycleEdge> _cycle = new();
    private readonly FlatList<CycleEdge> _otherSide = new();
    private readonly FlatList<(int Leader, int Size)> _turned = new();
    private readonly TouchSet _climbed = new();

    public TPrice Time { get; set; }

    /// <summary>The inner nodes that the last <see cref="Shrink"/> took in, as they were.</summary>
    public ReadOnlySpan<(int Leader, int Size)> TurnedOuter => _turned.Span;

    /// <summary>Makes a node that is in no tree an outer one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MakeOuter(int leader, int tree)
    {
        ref VertexState<TPrice> node = ref blossoms.Nodes[leader];
        node.Tree = tree;
        node.LazyPrice += Time;
    }

    /// <summary>Hangs a node that is in no tree from an outer vertex, by the edge to one of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MakeInner(int leader, int tree, int outer, int own)
    {
        ref VertexState<TPrice> node = ref blossoms.Nodes[leader];
        node.Tree = -tree;
        node.LazyPrice -= Time;
        blossoms.Links(leader).Parent = (outer, own);
    }

    /// <summary>Takes a node out of its tree, with the prices that it has now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int leader)
    {
        ref VertexState<TPrice> node = ref blossoms.Nodes[leader];
        node.LazyPrice += node.Tree > 0 ? -Time : Time;
        node.Tree = 0;
    }

    /// <summary>Gives an outer or mateless vertex a new mate or none, and flips its path to the root.</summary>
    public void Augment(int vertex, int mate)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        while (true)
        {
            int former = nodes[nodes[vertex].Leader].Mate;
            blossoms.SetMate(vertex, mate);
            if (former == None)
            {
                return;
            }

            (vertex, mate) = Parent(nodes[former].Leader);
            blossoms.SetMate(mate, vertex);
        }
    }

    /// <summary>
    /// The cycle that an edge closes in a tree, from the node nearest the root. Valid until the next.
    /// </summary>
    public ReadOnlySpan<CycleEdge> CycleThrough(int u, int v)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        int ancestor = CommonAncestor(nodes[u].Leader, nodes[v].Leader);
        _cycle.Clear();
        _otherSide.Clear();
        Climb(nodes[u].Leader, ancestor, _otherSide);
        while (_otherSide.Count > 0)
        {
            CycleEdge up = _otherSide.Pop();
            _cycle.Add(new CycleEdge(nodes[up.To].Leader, up.To, up.From));
        }

        _cycle.Add(new CycleEdge(nodes[u].Leader, u, v));
        Climb(nodes[v].Leader, ancestor, _cycle);
        return _cycle.Span;
    }

    /// <summary>Makes an outer blossom of a cycle in a tree, and returns its leader.</summary>
    public int Shrink(ReadOnlySpan<CycleEdge> cycle)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        int tree = nodes[cycle[0].Child].Tree;
        _turned.Clear();
        foreach ((int child, _, _) in cycle)
        {
            if (nodes[child].Tree < 0)
            {
                _turned.Add((child, blossoms.Size(child)));
            }

            Remove(child);
        }

        int leader = blossoms.Shrink(cycle);
        MakeOuter(leader, tree);
        return leader;
    }

    /// <summary>
    /// Expands an inner blossom of price 0 and returns its cycle. The children on the even path from its parent edge to
    /// its base stay in the tree.
    /// </summary>
    public ReadOnlySpan<CycleEdge> Expand(int leader)
    {
        int tree = -blossoms.Nodes[leader].Tree;
        (int outer, int own) = Parent(leader);
        Remove(leader);
        ReadOnlySpan<CycleEdge> cycle = blossoms.Expand(leader);
        int entered = blossoms.Nodes[own].Leader;
        MakeInner(entered, tree, outer, own);
        int place = 0;
        while (cycle[place].Child != entered)
        {
            place++;
        }

        if (place % 2 == 0)
        {
            for (int i = place - 2; i >= 0; i -= 2)
            {
                MakeOuter(cycle[i + 1].Child, tree);
                MakeInner(cycle[i].Child, tree, cycle[i].To, cycle[i].From);
            }
        }
        else
        {
            for (int i = place + 1; i < cycle.Length; i += 2)
            {
                MakeOuter(cycle[i].Child, tree);
                MakeInner(cycle[(i + 1) % cycle.Length].Child, tree, cycle[i].From, cycle[i].To);
            }
        }

        return cycle;
    }

    /// <summary>Where the paths from two outer nodes to their root meet. Taking turns keeps the walk short.</summary>
    private int CommonAncestor(int a, int b)
    {
        while (a == None || _climbed.Add(a))
        {
            (a, b) = (b, a == None ? None : OuterParent(a));
        }

        _climbed.Clear();
        return a;
    }

    private int OuterParent(int leader)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        int mate = nodes[leader].Mate;
        return mate == None ? None : nodes[Parent(nodes[mate].Leader).Outer].Leader;
    }

    private void Climb(int leader, int ancestor, FlatList<CycleEdge> path)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        while (leader != ancestor)
        {
            int inner = nodes[nodes[leader].Mate].Leader;
            path.Add(new CycleEdge(leader, nodes[leader].Base, nodes[leader].Mate));
            path.Add(new CycleEdge(inner, Parent(inner).Own, Parent(inner).Outer));
            leader = nodes[Parent(inner).Outer].Leader;
        }
    }

    private (int Outer, int Own) Parent(int leader) => blossoms.Links(leader).Parent;
}
