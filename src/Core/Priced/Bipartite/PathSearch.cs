using System.Numerics;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced.Bipartite;

/// <summary>
/// Dijkstra's search for the cheapest alternating path from a vertex that is short or over. It leaves a vertex whose
/// price is to fall by an edge that is no pair, and one whose price is to rise by a pair. An edge's length is how far
/// it is from tight, which is a surplus of 0.
/// </summary>
internal sealed class PathSearch<TPrice>
    where TPrice : unmanaged, IBinaryInteger<TPrice>, IMinMaxValue<TPrice>
{
    private readonly Market<TPrice> _market;
    private readonly Trails<TPrice> _trails;
    private readonly SearchTree<TPrice> _tree;
    private readonly Horizon<TPrice> _horizon;
    private readonly Hubs<TPrice> _hubs;

    // The settled hubs, by the distance at the far end of their next edge.
    private readonly IndexedHeap<TPrice> _openHubs = new();
    private bool _hasMetHub;

    public PathSearch(Market<TPrice> market)
    {
        _market = market;
        _trails = new Trails<TPrice>(market);
        _tree = new SearchTree<TPrice>(market, _trails);
        _horizon = new Horizon<TPrice>(market, _tree);
        _hubs = new Hubs<TPrice>(market);
    }

    /// <summary>The vertices and edges that all searches have scanned.</summary>
    public long Work { get; private set; }

    public void ReserveVertices(int limit)
    {
        _trails.ReserveVertices(limit);
        _tree.ReserveVertices(limit);
        _openHubs.Reserve(limit);
    }

    /// <summary>
    /// Gives the root one mate more or less, or the price 0. If that takes more than the allowed number of vertices, it
    /// moves the prices as far as it has looked, leaves its tree as trails, and returns false.
    /// </summary>
    public bool Run(int root, Direction direction, long allowance)
    {
        Begin(root, direction);
        FlatList<int> settled = _tree.Settled;
        for (int next = 0; _tree.Radius < _tree.Best && (next < settled.Count || Widen());)
        {
            // To stop among hubs would let the other direction spoil their queues.
            if (next > allowance && !_hasMetHub)
            {
                _tree.Abandon();
                return false;
            }

            Scan(settled[next++]);
        }

        _horizon.Remember(_tree.Best);
        _tree.Augment(_hubs);
        return true;
    }

    /// <summary>Must come before anything but a search changes edges, pairs or prices.</summary>
    public void Forget()
    {
        _trails.Clear();
        _hubs.Forget();
    }

    private void Begin(int root, Direction direction)
    {
        _hasMetHub = false;
        _openHubs.Clear();
        _hubs.TurnTo(direction);
        _horizon.Reset();
        if (_market.Falls(root, direction) && !_hubs.IsHub(root)
            && _market.Exits(root, falls: true) is var exits && exits.Length >= Horizon<TPrice>.LeastExits)
        {
            _horizon.Approach(root, exits);
        }

        _tree.Plant(root, direction);
    }

    /// <summary>Settles at least one more vertex, unless none is nearer than the best end.</summary>
    private bool Widen()
    {
        for (int before = _tree.Settled.Count; _tree.Settled.Count == before;)
        {
            TPrice nearest = _tree.Nearest;
            bool isHub = _openHubs.Count > 0 && _openHubs.TopKey < nearest;
            nearest = isHub ? _openHubs.TopKey : nearest;
            if (_horizon.IsBefore(nearest))
            {
                Work += _horizon.Lift();
            }
            else if (nearest == _tree.Best)
            {
                return false;
            }
            else if (isHub)
            {
                int hub = _openHubs.Pop();
                _tree.Radius = nearest;
                _tree.Offer(_hubs.Take(hub), nearest, hub, !_market.Falls(hub, _tree.Direction));
                AwaitNextEdge(hub);
            }
            else
            {
                _tree.SettleNearest();
            }
        }

        return true;
    }

    private void Scan(int vertex)
    {
        if (_hubs.IsHub(vertex))
        {
            _hasMetHub = true;
            if (_hubs.Open(vertex))
            {
                AwaitNextEdge(vertex);
                return;
            }
        }

        bool falls = _market.Falls(vertex, _tree.Direction);
        ReadOnlySpan<Neighbour> exits = _market.Exits(vertex, falls);
        if (falls && exits.Length >= Horizon<TPrice>.LeastExits)
        {
            Work += 1 + _horizon.Scan(vertex, exits);
            return;
        }

        Work += 1 + exits.Length;
        ReadOnlySpan<long> gains = _market.Problem.Gains;
        TPrice[] prices = _market.Prices;
        (TPrice radius, TPrice own) = (_tree.Radius, _market.Bonus - prices[vertex]);
        foreach (Neighbour other in exits)
        {
            TPrice surplus = own + TPrice.CreateTruncating(gains[other.Edge]) - prices[other.Vertex];
            _tree.Offer(other, falls ? radius - surplus : radius + surplus, vertex, !falls);
        }
    }

    private void AwaitNextEdge(int hub)
    {
        Work++;
        if (_hubs.TryPeek(hub, out TPrice length))
        {
            _openHubs.Set(hub, _tree.DistanceOf(hub) + length);
        }
    }
}
