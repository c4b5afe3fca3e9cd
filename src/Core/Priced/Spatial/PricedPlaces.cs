using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Matchers;
using MatchingGrpc.Core.Places;

namespace MatchingGrpc.Core.Priced.Spatial;

/// <summary>
/// The prices of placed vertices and their <see cref="Floors{TPrice}"/>, as the solver's parts share them.
/// </summary>
internal sealed class PricedPlaces<TPrice>(
    PricedProblem problem, IRuleView rules, VertexIds ids, IDerivedEdges edges, PriceScale scale)
    where TPrice : unmanaged, IBinaryInteger<TPrice>, IMinMaxValue<TPrice>
{
    private readonly DynamicGraph _graph = problem.Graph;
    private readonly Floors<TPrice> _left = new(edges.Places[Side.Left], edges.Places.Geometry);
    private readonly Floors<TPrice> _right = new(edges.Places[Side.Right], edges.Places.Geometry);
    private readonly double[] _squares = new double[PlaceNode.Slots];
    private (TPrice Price, long Priority)[] _vertices = [];
    private bool _hasBars;

    public PricedProblem Problem => problem;

    public IDerivedEdges Edges => edges;

    public TPrice Bonus { get; } = TPrice.CreateTruncating(scale.Bonus);

    /// <summary>Null without minimums and balance.</summary>
    public MateCosts? MateCosts { get; } = scale.HasNetwork ? new(rules, ids, scale.MinimumBonus) : null;

    public Floors<TPrice> this[Side side] => side == Side.Left ? _left : _right;

    public void ReserveVertices(int limit)
    {
        Arrays.Follow(ref _vertices, limit);
        _left.ReserveVertices(limit);
        _right.ReserveVertices(limit);
    }

    /// <summary>
    /// Before a solve: takes the prices of changed vertices away, and hides them until they get others.
    /// </summary>
    public void CatchUp(ReadOnlySpan<int> changed)
    {
        _hasBars = edges.HasBars;
        _left.CatchUp(changed);
        _right.CatchUp(changed);
        foreach (int vertex in changed)
        {
            _vertices[vertex] = (TPrice.Zero, rules.PriorityOf(vertex));
        }
    }

    public Side SideOf(int vertex) => ids.SideOf(vertex);

    /// <summary>Whether a vertex is placed, and pins have not filled it.</summary>
    public bool IsOpen(int vertex, Side side) =>
        this[side].Tree.LeafOf(vertex) is not null && !(_hasBars && edges.IsParked(vertex));

    public bool AreBarred(int u, int v) => _hasBars && edges.AreBarred(u, v);

    public int Room(int vertex) => problem.Capacities[vertex] - _graph.MarkedDegree(vertex);

    public TPrice PriceOf(int vertex) => _vertices[vertex].Price;

    public TPrice FloorOf(int vertex) => _vertices[vertex].Price - TPrice.CreateTruncating(_vertices[vertex].Priority);

    /// <summary>No lower price is of any use to a vertex.</summary>
    public TPrice PriceOfFirstMate(int vertex) => CostOfMate(vertex, 1);

    /// <summary>Below this price, a vertex would give up a mate.</summary>
    public TPrice LeastPrice(int vertex) => CostOfMate(vertex, Math.Max(1, _graph.MarkedDegree(vertex)));

    /// <summary>Above this price, a vertex with room wants another mate.</summary>
    public TPrice GreatestPrice(int vertex) => CostOfMate(vertex, _graph.MarkedDegree(vertex) + 1);

    /// <summary>The price at which a stored edge is tight. Its gain may hold a stickiness.</summary>
    public TPrice TightPrice(Neighbour other) =>
        Bonus + TPrice.CreateTruncating(problem.Gains[other.Edge]) - PriceOf(other.Vertex);

    public void SetPrice(int vertex, Side side, TPrice price)
    {
        _vertices[vertex].Price = price;
        this[side].Set(vertex, FloorOf(vertex), Room(vertex) > 0);
    }

    /// <summary>After a vertex has gained or lost a mate: tells its tree whether it has room.</summary>
    public void NoteRoom(int vertex)
    {
        if (SideOf(vertex) is var side && IsOpen(vertex, side))
        {
            SetPrice(vertex, side, PriceOf(vertex));
        }
    }

    /// <summary>
    /// The least price from a given one up that covers a vertex's edges, but for pairs and hidden ends.
    /// </summary>
    public TPrice Covering(int vertex, Side side, TPrice least)
    {
        Floors<TPrice> others = this[side.Opposite()];
        foreach (Neighbour other in _graph.Neighbours(vertex)[_graph.MarkedDegree(vertex)..])
        {
            least = others.IsHidden(other.Vertex) ? least : TPrice.Max(least, TightPrice(other));
        }

        (Place from, TPrice worth) =
            (this[side].Tree.PlaceOf(vertex), Bonus + TPrice.CreateTruncating(_vertices[vertex].Priority));
        return others.Tree.Root is { } root && others.LeastCost(root, from) < worth - least
            ? worth - Cheapest(others, root, vertex, from, worth - least)
            : least;
    }

    /// <summary>Whether an edge that the places make is open and not stored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsUnlisted(int vertex, int other) => !AreBarred(vertex, other) && _graph.Degree(vertex) switch
    {
        0 => true,
        1 => _graph.Neighbours(vertex)[0].Vertex != other,
        _ => _graph.Degree(other) == 1
            ? _graph.Neighbours(other)[0].Vertex != vertex
            : _graph.Find(vertex, other) == DynamicGraph.NoEdge,
    };

    private TPrice CostOfMate(int vertex, int k) =>
        MateCosts is null ? TPrice.Zero : TPrice.CreateTruncating(MateCosts.Of(vertex, k));

    private TPrice Cheapest(Floors<TPrice> others, PlaceNode node, int vertex, Place from, TPrice best)
    {
        if (node.Below is null)
        {
            for (uint slots = others.Sift(node, from, best, _squares); slots != 0; slots &= slots - 1)
            {
                int slot = BitOperations.TrailingZeroCount(slots);
                TPrice cost = others.CostBelow(best, node.Vertices[slot], from, _squares[slot]);
                best = cost < best && IsUnlisted(vertex, node.Vertices[slot]) ? cost : best;
            }

            return best;
        }

        (PlaceNode first, PlaceNode second) = (node.Below, node.Above!);
        (TPrice lower, TPrice higher) = (others.LeastCost(first, from), others.LeastCost(second, from));
        if (higher < lower)
        {
            (first, second, lower, higher) = (second, first, higher, lower);
        }

        best = lower < best ? Cheapest(others, first, vertex, from, best) : best;
        return higher < best ? Cheapest(others, second, vertex, from, best) : best;
    }
}
