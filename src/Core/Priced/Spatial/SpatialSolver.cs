using System.Numerics;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced.Spatial;

/// <summary>
/// Keeps the pairs of a bipartite graph with places optimal over all edges within reach, while only the pairs are
/// stored. It is the method of successive shortest paths, with the program and the two conditions of
/// <see cref="Bipartite.BipartiteSolver{TPrice}"/>, but it finds edges in the trees of places when it needs them.
/// <para>
/// A vertex that has changed in any way takes the least price that covers its other edges, and gives up the pairs that
/// are not worth that. No slack then has the wrong sign, and a <see cref="SpatialSearch{TPrice}"/> from each vertex
/// that wants another mate does the rest. Use the solver with stored edges for pools and labels.
/// </para>
/// </summary>
internal sealed class SpatialSolver<TPrice> : IEdgeSolver, IShortfallFinder
    where TPrice : unmanaged, IBinaryInteger<TPrice>, IMinMaxValue<TPrice>
{
    private readonly PricedPlaces<TPrice> _prices;
    private readonly SpatialSearch<TPrice> _search;
    private readonly DynamicGraph _graph;
    private readonly TouchSet _changed = new();
    private readonly TouchSet _short = new();
    private readonly FlatList<(TPrice Tight, int Mate)> _pairs = new();
    private readonly TPrice _greatestShortfall;

    public SpatialSolver(PricedPlaces<TPrice> prices, Int128 minimumBonus)
    {
        (_prices, _search, _graph) = (prices, new SpatialSearch<TPrice>(prices), prices.Problem.Graph);

        // No value makes up for a minimum.
        _greatestShortfall = minimumBonus == 0 ? TPrice.MaxValue >> 3 : TPrice.CreateTruncating(minimumBonus / 2);
        ReserveVertices(_graph.VertexLimit);
        for (int vertex = 0; vertex < _graph.VertexLimit; vertex++)
        {
            _changed.Add(vertex);
        }
    }

    public Func<int, int, Int128>? CostOfMate => _prices.MateCosts is { } costs ? costs.Of : null;

    public void ReserveVertices(int limit)
    {
        _prices.ReserveVertices(limit);
        _search.ReserveVertices(limit);
    }

    public void RulesChanged(int vertex) => _changed.Add(vertex);

    // The edge was there before, unless an end has changed.
    public void Inserted(int edge, int u, int v)
    {
    }

    public void Deleted(int edge, int u, int v, bool wasPair)
    {
        if (wasPair)
        {
            _short.Add(u);
            _short.Add(v);
        }
    }

    public void GainChanged(int edge, long formerGain)
    {
        if (_graph.Ends(edge) is (int u, int v) && !_changed.Contains(u) && !_changed.Contains(v))
        {
            _changed.Add(_graph.Degree(u) <= _graph.Degree(v) ? u : v);
        }
    }

    public void CapacityChanged(int vertex) => _changed.Add(vertex);

    public void Adopted(int edge)
    {
        _changed.Add(_graph.Ends(edge).U);
        _changed.Add(_graph.Ends(edge).V);
    }

    public void Solve()
    {
        _prices.CatchUp(_changed.Span);

        Side first = WeightOf(Side.Left) > WeightOf(Side.Right) ? Side.Left : Side.Right;
        PriceChanged(first);
        PriceChanged(first.Opposite());
        _changed.Clear();
        foreach (int vertex in _short.Span)
        {
            _prices.NoteRoom(vertex);
        }

        foreach (int vertex in _short.Span)
        {
            while (WantsMate(vertex) && _prices.IsOpen(vertex, _prices.SideOf(vertex)))
            {
                _prices.Problem.Cancellation.ThrowIfCancellationRequested();
                _search.Run(vertex);
            }
        }

        _short.Clear();
    }

    public void Reverted(ReadOnlySpan<int> edges)
    {
        foreach (int edge in edges)
        {
            _prices.NoteRoom(_graph.Ends(edge).U);
            _prices.NoteRoom(_graph.Ends(edge).V);
        }
    }

    public Dual GetDual() => new(
        [.. Enumerable.Range(0, _graph.VertexLimit).Select(v => 2 * Int128.CreateTruncating(_prices.PriceOf(v)))], []);

    public (int Neighbour, Int128 Units)? FindShortfall(int vertex) =>
        _prices.IsOpen(vertex, _prices.SideOf(vertex))
        && _search.FindShortfall(vertex, _greatestShortfall) is (int neighbour, TPrice units)
            ? (neighbour, Int128.CreateTruncating(units))
            : null;

    /// <summary>
    /// The heavier side is priced first and keeps low prices, so the other one searches. Few searches should have to
    /// end without a mate, but those from a vertex with many mates are dear.
    /// </summary>
    private long WeightOf(Side side) => _prices.Edges.CapacityOf(side) is long capacity
        && capacity > (long)SpatialSearch<TPrice>.ManyMates * _prices[side].Tree.Count ? 2 * capacity : capacity;

    private bool WantsMate(int vertex) =>
        _prices.Room(vertex) > 0 && _prices.PriceOf(vertex) > _prices.GreatestPrice(vertex);

    private void PriceChanged(Side side)
    {
        foreach (int vertex in _changed.Span)
        {
            if (_prices.IsOpen(vertex, side))
            {
                _prices.Problem.Cancellation.ThrowIfCancellationRequested();
                _prices.SetPrice(vertex, side, Reprice(vertex, side));
                if (WantsMate(vertex))
                {
                    _short.Add(vertex);
                }
            }
        }
    }

    /// <summary>
    /// Drops pairs, the worst first, until the others are worth the price that it returns. A mate that has no price
    /// yet will judge its pair itself.
    /// </summary>
    private TPrice Reprice(int vertex, Side side)
    {
        Floors<TPrice> others = _prices[side.Opposite()];
        _pairs.Clear();
        foreach (Neighbour mate in _graph.MarkedNeighbours(vertex))
        {
            _pairs.Add((others.IsHidden(mate.Vertex) ? TPrice.MaxValue : _prices.TightPrice(mate), mate.Vertex));
        }

        if (_pairs.Count > 1)
        {
            _pairs.Span.Sort();
        }

        TPrice price = _prices.Covering(vertex, side, _prices.PriceOfFirstMate(vertex));
        foreach ((TPrice tight, int mate) in _pairs.Span)
        {
            if (_prices.Room(vertex) >= 0 && tight >= TPrice.Max(price, _prices.LeastPrice(vertex)))
            {
                break;
            }

            price = tight == TPrice.MaxValue ? price : TPrice.Max(price, tight);
            _prices.Problem.Flip(_prices.Edges.Fetch(vertex, mate));
            _short.Add(mate);
        }

        return TPrice.Max(price, _prices.LeastPrice(vertex));
    }
}
