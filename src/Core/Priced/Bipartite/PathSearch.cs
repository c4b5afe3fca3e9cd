using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced.Bipartite;

/// <summary>
/// Dijkstra's search for the cheapest alternating path from a vertex that is short or over. It leaves a vertex whose
/// price is to fall by an edge that is no pair, and one whose price is to rise by a pair; an edge's length is how far
/// it is from tight. A path ends at a rising vertex with room, at a falling one that is over or whose price reaches 0,
/// or on a trail of the other direction. Nothing beyond the best end so far is labelled.
/// </summary>
internal sealed class PathSearch<TPrice>(Market<TPrice> market, Trails<TPrice> trails)
    where TPrice : unmanaged, IBinaryInteger<TPrice>, IMinMaxValue<TPrice>
{
    private readonly IndexedHeap<TPrice> _heap = new();

    // The vertices whose distance is final, in order. Those not yet scanned all lie at the radius.
    private readonly FlatList<int> _settled = new();
    private Label[] _labels = [];
    private long _search;
    private Direction _direction;
    private Direction _opposite;
    private TPrice _radius;
    private TPrice _best;
    private int _end;
    private bool _endsOnTrail;

    /// <summary>The vertices and edges that all searches have scanned.</summary>
    public long Work { get; private set; }

    public void ReserveVertices(int limit)
    {
        Arrays.Reserve(ref _labels, limit);
        _heap.Reserve(limit);
    }

    /// <summary>
    /// Gives the root one mate more or less, or the price 0. If that takes more work than allowed, it moves the prices
    /// as far as it has looked, leaves its tree as trails, and returns false.
    /// </summary>
    public bool Run(int root, Direction direction, long allowedWork)
    {
        Begin(root, direction);
        long lastWork = Work + allowedWork;
        for (int next = 0; _radius < _best && (next < _settled.Count || SettleNearest()); next++)
        {
            if (Work > lastWork)
            {
                MovePrices(_radius);
                LeaveTrails();
                return false;
            }

            int vertex = _settled[next];
            if (market.Falls(vertex, direction))
            {
                ScanFalling(vertex);
            }
            else
            {
                ScanRising(vertex);
            }
        }

        MovePrices(_best);
        FlipPath();
        return true;
    }

    private void Begin(int root, Direction direction)
    {
        _search++;
        _heap.Clear();
        _settled.Clear();
        _direction = direction;
        _opposite = direction == Direction.LeftFalls ? Direction.RightFalls : Direction.LeftFalls;
        (_radius, _best) = (TPrice.Zero, TPrice.MaxValue);
        Reach(root, TPrice.Zero, root, DynamicGraph.NoEdge, market.Falls(root, direction));
    }

    private bool SettleNearest()
    {
        if (_heap.Count == 0 || _heap.TopKey >= _best)
        {
            return false;
        }

        _radius = _heap.TopKey;
        _settled.Add(_heap.Pop());
        return true;
    }

    private void ScanFalling(int vertex)
    {
        ReadOnlySpan<Neighbour> others = market.Graph.Neighbours(vertex)[market.Graph.KeptDegree(vertex)..];
        ReadOnlySpan<long> gains = market.Problem.Gains;
        TPrice[] prices = market.Prices;
        TPrice start = _radius + prices[vertex] - market.Bonus;
        Work += 1 + others.Length;
        foreach (Neighbour other in others)
        {
            TPrice distance = start + prices[other.Vertex] - TPrice.CreateTruncating(gains[other.Edge]);
            if (distance < _best && IsNearer(other.Vertex, distance))
            {
                Reach(other.Vertex, distance, vertex, other.Edge, falls: false);
            }
        }
    }

    private void ScanRising(int vertex)
    {
        ReadOnlySpan<Neighbour> mates = market.Graph.KeptNeighbours(vertex);
        Work += 1 + mates.Length;
        foreach (Neighbour mate in mates)
        {
            TPrice distance = _radius + market.Surplus(mate.Edge, vertex, mate.Vertex);
            if (distance < _best && IsNearer(mate.Vertex, distance))
            {
                Reach(mate.Vertex, distance, vertex, mate.Edge, falls: true);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsNearer(int vertex, TPrice distance)
    {
        ref Label label = ref _labels[vertex];
        return label.Search != _search || distance < label.Distance;
    }

    private void Reach(int vertex, TPrice distance, int parent, int edge, bool falls)
    {
        _labels[vertex] = new Label(distance, _search, parent, edge);
        int room = market.Room(vertex);
        bool wantsPath = falls ? room < 0 : room > 0;
        if (wantsPath || trails.Leads(vertex, _opposite))
        {
            (_best, _end, _endsOnTrail) = (distance, vertex, !wantsPath);
            return;
        }

        if (falls && distance + market.Prices[vertex] < _best)
        {
            (_best, _end, _endsOnTrail) = (distance + market.Prices[vertex], vertex, false);
        }

        if (distance == _radius)
        {
            _heap.Remove(vertex);
            _settled.Add(vertex);
        }
        else
        {
            _heap.Set(vertex, distance);
        }
    }

    private void MovePrices(TPrice radius)
    {
        TPrice[] prices = market.Prices;
        foreach (int vertex in _settled.Span)
        {
            TPrice step = radius - _labels[vertex].Distance;
            if (step == TPrice.Zero)
            {
                break;
            }

            prices[vertex] += market.Falls(vertex, _direction) ? -step : step;
        }
    }

    private void LeaveTrails()
    {
        foreach (int vertex in _settled.Span)
        {
            trails.Mark(vertex, _direction, _labels[vertex].Parent, _labels[vertex].Edge);
        }
    }

    private void FlipPath()
    {
        for (int vertex = _end; _labels[vertex].Edge != DynamicGraph.NoEdge; vertex = _labels[vertex].Parent)
        {
            market.Problem.Flip(_labels[vertex].Edge);
        }

        if (_endsOnTrail)
        {
            trails.Follow(_end);
        }
    }

    private readonly record struct Label(TPrice Distance, long Search, int Parent, int Edge);
}
