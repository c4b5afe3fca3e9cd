using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Places;

namespace MatchingGrpc.Core.Priced.Spatial;

/// <summary>
/// The floors of one side. A vertex's floor is its price less its priority, and a node's floor is the least of its
/// vertices. So an edge that is not stored has the slack <c>floor(u) + floor(v) + length - bonus</c>, and a node's
/// floor and box bound that for all its vertices at once. A hidden vertex has a floor above all prices.
/// </summary>
internal sealed class Floors<TPrice>(PlaceTree tree, Geometry geometry)
    where TPrice : unmanaged, IBinaryInteger<TPrice>, IMinMaxValue<TPrice>
{
    private readonly FlatList<int> _inFreshLeaves = new();

    // Each is a rank: twice a floor, plus one unless a vertex has room. So of equal floors, one with room comes first.
    private TPrice[] _vertices = [];
    private TPrice[] _nodes = [];

    /// <summary>Above every cost. Any price can be added to it.</summary>
    public static TPrice Infinite => TPrice.MaxValue >> 1;

    public PlaceTree Tree => tree;

    public void ReserveVertices(int limit) => Arrays.Follow(ref _vertices, limit);

    public TPrice Of(int vertex) => _vertices[vertex] >> 1;

    public bool IsHidden(int vertex) => _vertices[vertex] == TPrice.MaxValue;

    public void Set(int vertex, TPrice floor, bool hasRoom) =>
        SetRank(vertex, (floor << 1) + (hasRoom ? TPrice.Zero : TPrice.One));

    public void Hide(int vertex) => SetRank(vertex, TPrice.MaxValue);

    /// <summary>Hides vertices that the tree may have gained or moved, and follows all its changes.</summary>
    public void CatchUp(ReadOnlySpan<int> changed)
    {
        // A new solver has no floors yet, and takes all vertices for changed.
        bool isWhole = changed.Length >= tree.Count;
        foreach (int vertex in changed)
        {
            if (!isWhole && tree.LeafOf(vertex) is { IsStale: false })
            {
                _inFreshLeaves.Add(vertex);
            }
            else
            {
                _vertices[vertex] = TPrice.MaxValue;
            }
        }

        Arrays.Reserve(ref _nodes, tree.NodeLimit);
        Refresh(tree.Root, isWhole);
        while (_inFreshLeaves.Count > 0)
        {
            Hide(_inFreshLeaves.Pop());
        }
    }

    /// <summary>No vertex in a node has less as its floor plus the length of its edge to a place.</summary>
    public TPrice LeastCost(PlaceNode node, Place from) =>
        node.LeastLength(from, geometry) is long length and not Geometry.NoEdge
            ? (_nodes[node.Number] >> 1) + TPrice.CreateTruncating(length)
            : Infinite;

    /// <summary>Of two nodes at the same cost: whether the first is the likelier to end a search.</summary>
    public bool Precedes(PlaceNode first, PlaceNode second) => _nodes[first.Number] < _nodes[second.Number];

    /// <summary>A vertex's floor plus the length of its edge to a place, if that is below a limit.</summary>
    /// <param name="limit">The limit, which is also the result if the cost is not below it.</param>
    /// <param name="vertex">The vertex.</param>
    /// <param name="from">The place.</param>
    /// <param name="squared">The square of the straight line between them.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TPrice CostBelow(TPrice limit, int vertex, Place from, double squared) =>
        geometry.EdgeOf(from, tree.PlaceOf(vertex), squared) is long length and not Geometry.NoEdge
            ? TPrice.Min(limit, Of(vertex) + TPrice.CreateTruncating(length))
            : limit;

    /// <summary>A bit for each vertex of a leaf that may cost less than a limit. It also finds their squares.</summary>
    public uint Sift(PlaceNode leaf, Place from, TPrice limit, Span<double> squares)
    {
        leaf.FindSquaredDistances(from.Point, squares);
        (double reach, uint bits) = (geometry.SquaredBound(from.Traits.Reach), 0);
        ReadOnlySpan<int> vertices = leaf.Vertices;
        for (int slot = 0; slot < vertices.Length; slot++)
        {
            bits |= (squares[slot] <= reach & MayCostBelow(limit, vertices[slot], squares[slot]) ? 1u : 0u) << slot;
        }

        return bits;
    }

    /// <summary>Judges as <see cref="CostBelow"/> does, but roughly, without a branch or a look at the place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayCostBelow(TPrice limit, int vertex, double squared)
    {
        long longest = long.CreateSaturating(limit - TPrice.One - Of(vertex));
        return longest >= 0 & squared <= geometry.SquaredBound(longest);
    }

    private void SetRank(int vertex, TPrice rank)
    {
        (TPrice former, _vertices[vertex]) = (_vertices[vertex], rank);
        PlaceNode? node = tree.LeafOf(vertex)!;
        if (rank <= former)
        {
            for (; node is not null && rank < _nodes[node.Number]; node = node.Parent)
            {
                _nodes[node.Number] = rank;
            }

            return;
        }

        for (; node is not null && _nodes[node.Number] == former; node = node.Parent)
        {
            _nodes[node.Number] = LeastRankIn(node, former);
            if (_nodes[node.Number] == former)
            {
                return;
            }
        }
    }

    private void Refresh(PlaceNode? node, bool isWhole)
    {
        if (node is not null && (node.IsStale || isWhole))
        {
            Refresh(node.Below, isWhole);
            Refresh(node.Above, isWhole);
            (_nodes[node.Number], node.IsStale) = (LeastRankIn(node, TPrice.MinValue), false);
        }
    }

    /// <summary>No rank in the node is below the known one.</summary>
    private TPrice LeastRankIn(PlaceNode node, TPrice known)
    {
        if (node.Below is not null)
        {
            return TPrice.Min(_nodes[node.Below.Number], _nodes[node.Above!.Number]);
        }

        TPrice least = TPrice.MaxValue;
        foreach (int vertex in node.Vertices)
        {
            least = TPrice.Min(least, _vertices[vertex]);
            if (least == known)
            {
                break;
            }
        }

        return least;
    }
}
