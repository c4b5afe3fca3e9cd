using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced.Bipartite;

/// <summary>
/// The labels of one <see cref="PathSearch{TPrice}"/>, and the best end that it has seen. A path ends at a rising
/// vertex with room, at a falling one that is over or whose price reaches 0, or on a trail of the other direction.
/// Nothing beyond the best end is labelled.
/// </summary>
internal sealed class SearchTree<TPrice>(Market<TPrice> market, Trails<TPrice> trails)
    where TPrice : unmanaged, IBinaryInteger<TPrice>, IMinMaxValue<TPrice>
{
    private readonly IndexedHeap<TPrice> _heap = new();
    private Label[] _labels = [];
    private long _search;
    private Direction _opposite;
    private int _end;
    private bool _endsOnTrail;

    public Direction Direction { get; private set; }

    /// <summary>The vertices whose distance is final, in order. Those not yet scanned lie at the radius.</summary>
    public FlatList<int> Settled { get; } = new();

    /// <summary>No vertex that is still to be scanned is nearer than this.</summary>
    public TPrice Radius { get; set; }

    /// <summary>The distance of the best end.</summary>
    public TPrice Best { get; private set; }

    /// <summary>The distance of the nearest vertex that is not settled, or of the best end if that is less.</summary>
    public TPrice Nearest => _heap.Count > 0 ? TPrice.Min(_heap.TopKey, Best) : Best;

    public void ReserveVertices(int limit)
    {
        Arrays.Reserve(ref _labels, limit);
        _heap.Reserve(limit);
    }

    public void Plant(int root, Direction direction)
    {
        _search++;
        _heap.Clear();
        Settled.Clear();
        Direction = direction;
        _opposite = direction == Direction.LeftFalls ? Direction.RightFalls : Direction.LeftFalls;
        (Radius, Best) = (TPrice.Zero, TPrice.MaxValue);
        Reach(root, TPrice.Zero, root, DynamicGraph.NoEdge, market.Falls(root, direction));
    }

    public TPrice DistanceOf(int vertex) => _labels[vertex].Distance;

    /// <summary>Labels a neighbour of the parent, unless it has been reached at that distance or less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(Neighbour other, TPrice distance, int parent, bool falls)
    {
        if (distance < Best)
        {
            ref Label label = ref _labels[other.Vertex];
            if (label.Search != _search || distance < label.Distance)
            {
                Reach(other.Vertex, distance, parent, other.Edge, falls);
            }
        }
    }

    public void SettleNearest()
    {
        Radius = _heap.TopKey;
        Settled.Add(_heap.Pop());
    }

    /// <summary>Makes the path to the best end tight, and flips it.</summary>
    public void Augment(Hubs<TPrice> hubs)
    {
        for (int vertex = _end; _labels[vertex].Edge != DynamicGraph.NoEdge; vertex = _labels[vertex].Parent)
        {
            market.Graph.PrefetchEnds(_labels[vertex].Edge);
        }

        MovePrices(Best);
        for (int vertex = _end; _labels[vertex].Edge != DynamicGraph.NoEdge; vertex = _labels[vertex].Parent)
        {
            market.Problem.Flip(_labels[vertex].Edge);
            hubs.Entered(vertex, _labels[vertex].Parent, _labels[vertex].Edge);
        }

        hubs.PutBack();
        if (_endsOnTrail)
        {
            hubs.Forget();
            trails.Follow(_end);
        }
    }

    /// <summary>Makes the paths to all settled vertices tight, and leaves them as trails.</summary>
    public void Abandon()
    {
        MovePrices(Radius);
        foreach (int vertex in Settled.Span)
        {
            trails.Mark(vertex, Direction, _labels[vertex].Parent, _labels[vertex].Edge);
        }
    }

    private void Reach(int vertex, TPrice distance, int parent, int edge, bool falls)
    {
        ref Label label = ref _labels[vertex];
        bool wasLabelled = label.Search == _search;
        label = new Label(distance, _search, parent, edge);
        int room = market.Room(vertex);
        bool wantsPath = falls ? room < 0 : room > 0;
        if (wantsPath || trails.Leads(vertex, _opposite))
        {
            (Best, _end, _endsOnTrail) = (distance, vertex, !wantsPath);
            return;
        }

        if (falls && distance + market.Prices[vertex] < Best)
        {
            (Best, _end, _endsOnTrail) = (distance + market.Prices[vertex], vertex, false);
        }

        if (distance != Radius)
        {
            _heap.Set(vertex, distance);
            return;
        }

        // Most edges that a search follows are tight, and so need no heap.
        Arrays.Prefetch(market.Exits(vertex, falls));
        Settled.Add(vertex);
        if (wasLabelled)
        {
            _heap.Remove(vertex);
        }
    }

    private void MovePrices(TPrice radius)
    {
        TPrice[] prices = market.Prices;
        foreach (int vertex in Settled.Span)
        {
            TPrice step = radius - _labels[vertex].Distance;
            if (step == TPrice.Zero)
            {
                break;
            }

            prices[vertex] += market.Falls(vertex, Direction) ? -step : step;
        }
    }

    private readonly record struct Label(TPrice Distance, long Search, int Parent, int Edge);
}
