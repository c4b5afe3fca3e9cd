using System.Numerics;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Places;

namespace MatchingGrpc.Core.Priced.Spatial;

/// <summary>
/// Dijkstra's search for the cheapest alternating path. Prices are to fall on one side and rise on the other, and a
/// path ends where a rising vertex would take another mate or a falling one give one up. A falling vertex does not
/// list its edges: it puts nodes of the other side's tree into the heap, each at the least distance that a vertex in it
/// could have, and a node is opened only when the search gets that far. A settled vertex is hidden in its tree, so
/// that settled regions are passed over.
/// </summary>
internal sealed class SpatialSearch<TPrice>(PricedPlaces<TPrice> prices)
    where TPrice : unmanaged, IBinaryInteger<TPrice>, IMinMaxValue<TPrice>
{
    public const int ManyMates = 8;

    private const int None = -1;

    private readonly DynamicGraph _graph = prices.Problem.Graph;
    private readonly PriorityQueue<(int Vertex, int Node), TPrice> _heap = new();

    // Falling vertices at the radius. They wait until all rising ones there are hidden, so ties are read once.
    private readonly Queue<int> _due = new();
    private readonly FlatList<int> _reached = new();
    private readonly FlatList<int> _fallen = new();
    private readonly FlatList<int> _risen = new();
    private readonly double[] _squares = new double[PlaceNode.Slots];
    private Label[] _labels = [];
    private Side _fallingSide;
    private Floors<TPrice> _rising = prices[Side.Right];
    private TPrice _radius;

    // The nearest end so far.
    private TPrice _best;
    private int _end;

    // While a shortfall is sought: the vertex, and what it costs that it gains a mate and loses none.
    private int _forced = None;
    private TPrice _toll;

    public void ReserveVertices(int limit)
    {
        int old = _labels.Length;
        Arrays.Follow(ref _labels, limit);
        _labels.AsSpan(old).Fill(Label.Unreached);
    }

    /// <summary>Gives a vertex with room one more mate, or a price at which it wants none.</summary>
    public void Run(int root)
    {
        Grow(root, prices.SideOf(root), prices.PriceOf(root) - prices.GreatestPrice(root));
        for (int vertex = _end; vertex != root; vertex = _labels[vertex].Parent)
        {
            prices.Problem.Flip(prices.Edges.Fetch(vertex, _labels[vertex].Parent));
        }

        Side risingSide = _fallingSide.Opposite();
        foreach (int vertex in _risen.Span)
        {
            prices.SetPrice(vertex, risingSide, prices.PriceOf(vertex) + _best - _labels[vertex].Distance);
        }

        foreach (int vertex in _fallen.Span)
        {
            prices.SetPrice(vertex, _fallingSide, IsOneOfMany(vertex)
                ? prices.Covering(vertex, _fallingSide, prices.LeastPrice(vertex))
                : prices.PriceOf(vertex) - _best + _labels[vertex].Distance);
        }

        foreach (int vertex in _risen.Span)
        {
            if (IsOneOfMany(vertex) && prices.Room(vertex) == 0)
            {
                prices.SetPrice(vertex, risingSide, prices.TightPrice(_graph.MarkedNeighbours(vertex)[0]));
            }
        }

        prices.NoteRoom(_end);
        Clear();
    }

    /// <summary>
    /// The edge of a vertex with room that loses least as a pair, if that is below a limit. The path from it ends
    /// anywhere, while the vertex takes one more mate or a second path takes one away, or it returns to the vertex.
    /// </summary>
    public (int Neighbour, TPrice Units)? FindShortfall(int vertex, TPrice limit)
    {
        Side side = prices.SideOf(vertex);
        Grow(vertex, side.Opposite(), TPrice.Min(limit, prices.GreatestPrice(vertex) - prices.PriceOf(vertex)));
        (_forced, _toll) = (vertex, _best);
        ShowAndClear();

        Grow(vertex, side, limit);
        int first = _end;
        while (first != vertex && _labels[first].Parent != vertex)
        {
            first = _labels[first].Parent;
        }

        (_forced, _toll) = (None, TPrice.Zero);
        ShowAndClear();
        return first == vertex ? null : (first, _best);
    }

    /// <summary>
    /// Whether a vertex's only mate has many. Its price then moves as far as it may, and not just as far as it must,
    /// so that the next searches through that mate pass it by.
    /// </summary>
    private bool IsOneOfMany(int vertex) =>
        _graph.MarkedNeighbours(vertex) is [Neighbour mate] && _graph.MarkedDegree(mate.Vertex) > ManyMates;

    private void ShowAndClear()
    {
        foreach (int vertex in _risen.Span)
        {
            prices.SetPrice(vertex, _fallingSide.Opposite(), prices.PriceOf(vertex));
        }

        Clear();
    }

    private void Clear()
    {
        foreach (int vertex in _reached.Span)
        {
            _labels[vertex] = Label.Unreached;
        }

        _reached.Clear();
        _fallen.Clear();
        _risen.Clear();
        _heap.Clear();
        _due.Clear();
    }

    /// <summary>Settles all that is nearer than the nearest end. The root stands for an end at the limit.</summary>
    private void Grow(int root, Side fallingSide, TPrice limit)
    {
        (_fallingSide, _rising) = (fallingSide, prices[fallingSide.Opposite()]);
        (_radius, _best, _end) = (TPrice.Zero, limit, root);
        Reach(root, TPrice.Zero, None);
        Settle(root);
        while (_radius < _best)
        {
            bool hasNext = _heap.TryPeek(out (int Vertex, int Node) next, out TPrice distance);
            if (_due.Count > 0 && (!hasNext || distance > _radius))
            {
                Settle(_due.Dequeue());
                continue;
            }

            if (!hasNext || distance >= _best)
            {
                return;
            }

            _heap.Dequeue();
            _radius = distance;
            if (next.Node == None)
            {
                Settle(next.Vertex);
            }
            else
            {
                Explore(next.Vertex, _rising.Tree.NodeAt(next.Node));
            }
        }
    }

    private void Settle(int vertex)
    {
        if (_labels[vertex].IsSettled)
        {
            return;
        }

        _labels[vertex].IsSettled = true;
        if (prices.SideOf(vertex) == _fallingSide)
        {
            Fall(vertex);
        }
        else
        {
            Rise(vertex);
        }
    }

    private void Rise(int vertex)
    {
        _risen.Add(vertex);
        _rising.Hide(vertex);
        foreach (Neighbour mate in _graph.MarkedNeighbours(vertex))
        {
            TPrice distance = _radius + prices.TightPrice(mate) - prices.PriceOf(vertex);
            if (mate.Vertex == _forced)
            {
                End(vertex, distance);
            }
            else if (distance < _best && Reach(mate.Vertex, distance, vertex))
            {
                End(mate.Vertex, distance + _toll + prices.PriceOf(mate.Vertex) - prices.LeastPrice(mate.Vertex));
                if (distance == _radius)
                {
                    _due.Enqueue(mate.Vertex);
                }
                else
                {
                    _heap.Enqueue((mate.Vertex, None), distance);
                }
            }
        }
    }

    private void Fall(int vertex)
    {
        _fallen.Add(vertex);
        foreach (Neighbour other in _graph.Neighbours(vertex)[_graph.MarkedDegree(vertex)..])
        {
            Offer(other.Vertex, _radius + prices.PriceOf(vertex) - prices.TightPrice(other), vertex);
        }

        if (_rising.Tree.Root is { } root)
        {
            Explore(vertex, root);
        }
    }

    private void Explore(int vertex, PlaceNode node)
    {
        var from = new Origin(
            vertex,
            prices[_fallingSide].Tree.PlaceOf(vertex),
            _labels[vertex].Distance + prices.FloorOf(vertex) - prices.Bonus);
        Explore(from, node, from.Start + _rising.LeastCost(node, from.Place));
    }

    /// <summary>A node at a distance is opened, or waits in the heap, or is too far to matter.</summary>
    private void Explore(in Origin from, PlaceNode node, TPrice distance)
    {
        while (distance < _best)
        {
            if (distance > _radius)
            {
                _heap.Enqueue((from.Vertex, node.Number), distance);
                return;
            }

            if (node.Below is null)
            {
                Scan(from, node);
                return;
            }

            (PlaceNode first, PlaceNode second) = (node.Below, node.Above!);
            (TPrice lower, TPrice higher) =
                (_rising.LeastCost(first, from.Place), _rising.LeastCost(second, from.Place));
            if (higher < lower || (higher == lower && _rising.Precedes(second, first)))
            {
                (first, second, lower, higher) = (second, first, higher, lower);
            }

            Explore(from, first, from.Start + lower);
            if (_radius == _best)
            {
                return;
            }

            (node, distance) = (second, from.Start + higher);
        }
    }

    private void Scan(in Origin from, PlaceNode leaf)
    {
        for (uint slots = _rising.Sift(leaf, from.Place, _best - from.Start, _squares); slots != 0; slots &= slots - 1)
        {
            int slot = BitOperations.TrailingZeroCount(slots);
            int other = leaf.Vertices[slot];
            TPrice limit = TPrice.Min(_best, _labels[other].Distance) - from.Start;
            if (_rising.MayCostBelow(limit, other, _squares[slot])
                && _rising.CostBelow(limit, other, from.Place, _squares[slot]) is var cost && cost < limit
                && prices.IsUnlisted(from.Vertex, other))
            {
                Offer(other, from.Start + cost, from.Vertex);
            }
        }
    }

    /// <summary>Reaches a rising vertex.</summary>
    private void Offer(int vertex, TPrice distance, int parent)
    {
        if (distance >= _best || !Reach(vertex, distance, parent))
        {
            return;
        }

        if (prices.Room(vertex) > 0)
        {
            TPrice rise = prices.GreatestPrice(vertex) - prices.PriceOf(vertex);
            End(vertex, distance + _toll + TPrice.Max(TPrice.Zero, rise));
        }

        if (distance < _best)
        {
            _heap.Enqueue((vertex, None), distance);
        }
    }

    /// <summary>Returns whether no way to the vertex was as short.</summary>
    private bool Reach(int vertex, TPrice distance, int parent)
    {
        ref Label label = ref _labels[vertex];
        if (distance >= label.Distance)
        {
            return false;
        }

        if (label.Distance == Floors<TPrice>.Infinite)
        {
            _reached.Add(vertex);
        }

        (label.Distance, label.Parent) = (distance, parent);
        return true;
    }

    private void End(int vertex, TPrice distance) =>
        (_best, _end) = distance < _best ? (distance, vertex) : (_best, _end);

    /// <summary>A settled, falling vertex. Its start plus a floor and a length is the distance over an edge.</summary>
    private readonly record struct Origin(int Vertex, Place Place, TPrice Start);

    private record struct Label(TPrice Distance, int Parent, bool IsSettled)
    {
        public static Label Unreached => new(Floors<TPrice>.Infinite, None, false);
    }
}
