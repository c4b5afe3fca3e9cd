using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Places;

/// <summary>
/// A k-d tree of places (Bentley, 1975) that finds those with an edge to a given one. A subtree is built again once it
/// has taken twice the places that it was built with, which keeps the depth logarithmic in any order of arrival. It
/// splits by count, so many places at one spot are no special case. A short move touches only the nodes it leaves.
/// </summary>
internal sealed class PlaceTree(Geometry geometry)
{
    /// <summary>The most vertices that a leaf is built with.</summary>
    private const int LeafSize = 24;

    /// <summary>The places by which a node's axis is chosen.</summary>
    private const int Samples = 16;

    private readonly FlatList<int> _freeNumbers = new();
    private readonly FlatList<int> _gathered = new();
    private (Place? Place, PlaceNode? Leaf)[] _vertices = [];
    private PlaceNode?[] _nodes = [];
    private double[] _keys = [];
    private int _builtWith;

    public PlaceNode? Root { get; private set; }

    public int Count { get; private set; }

    /// <summary>Every node's number is below this.</summary>
    public int NodeLimit { get; private set; }

    public PlaceNode NodeAt(int number) => _nodes[number]!;

    /// <summary>For a vertex that is in the tree.</summary>
    public Place PlaceOf(int vertex) => _vertices[vertex].Place!;

    /// <summary>Null for a vertex that is not in the tree.</summary>
    public PlaceNode? LeafOf(int vertex) => vertex < _vertices.Length ? _vertices[vertex].Leaf : null;

    /// <summary>Builds the tree anew, of other vertices.</summary>
    public void Fill(IEnumerable<(int Vertex, Place Place)> places)
    {
        _gathered.Clear();
        Gather(Root);
        foreach (int vertex in _gathered.Span)
        {
            _vertices[vertex] = default;
        }

        _gathered.Clear();
        foreach ((int vertex, Place place) in places)
        {
            SetPlace(vertex, place);
            _gathered.Add(vertex);
        }

        _builtWith = Count = _gathered.Count;
        Root = Count == 0 ? null : Build(_gathered.Span, null);
    }

    public void Add(int vertex, Place place)
    {
        Count++;
        SetPlace(vertex, place);
        Insert(Root, vertex, place);
    }

    public void Move(int vertex, Place place)
    {
        PlaceNode leaf = _vertices[vertex].Leaf!;
        _vertices[vertex].Place = place;
        PlaceNode node = leaf;
        while (!node.Covers(place) && node.Parent is not null)
        {
            node = node.Parent;
        }

        if (node == leaf)
        {
            leaf.Cover(place);
            leaf.Move(vertex, place);
            return;
        }

        leaf.Remove(vertex);
        MarkStale(leaf);
        Insert(node, vertex, place);
    }

    public void Remove(int vertex)
    {
        PlaceNode leaf = _vertices[vertex].Leaf!;
        leaf.Remove(vertex);
        MarkStale(leaf);
        _vertices[vertex] = default;
        if (--Count < _builtWith / 2 || Count == 0)
        {
            _gathered.Clear();
            Rebuild(Root);
        }
    }

    /// <summary>Appends each vertex that has an edge to a place, with that edge's length in units.</summary>
    public void FindEdges(Place from, TouchSet except, FlatList<(int Vertex, long Length)> found)
    {
        if (Root is not null)
        {
            Find(Root, from, except, found, stackalloc double[PlaceNode.Slots]);
        }
    }

    private static void MarkStale(PlaceNode? node)
    {
        for (; node is { IsStale: false }; node = node.Parent)
        {
            node.IsStale = true;
        }
    }

    private void Find(
        PlaceNode node, Place from, TouchSet except, FlatList<(int Vertex, long Length)> found, Span<double> squares)
    {
        if (node.LeastLength(from, geometry) == Geometry.NoEdge)
        {
            return;
        }

        if (node.Below is not null)
        {
            Find(node.Below, from, except, found, squares);
            Find(node.Above!, from, except, found, squares);
            return;
        }

        node.FindSquaredDistances(from.Point, squares);
        double bound = geometry.SquaredBound(from.Traits.Reach);
        ReadOnlySpan<int> vertices = node.Vertices;
        for (int slot = 0; slot < vertices.Length; slot++)
        {
            if (squares[slot] <= bound && !except.Contains(vertices[slot])
                && geometry.EdgeOf(from, PlaceOf(vertices[slot]), squares[slot]) is long length and not Geometry.NoEdge)
            {
                found.Add((vertices[slot], length));
            }
        }
    }

    private void SetPlace(int vertex, Place place)
    {
        Arrays.Reserve(ref _vertices, vertex + 1);
        _vertices[vertex].Place = place;
    }

    /// <summary>Puts a vertex below a node, of which all ancestors cover its place.</summary>
    private void Insert(PlaceNode? node, int vertex, Place place)
    {
        while (node is not null && --node.Allowance >= 0 && node.Vertices.Length < PlaceNode.Slots)
        {
            node.Cover(place);
            if (node.Below is null)
            {
                node.Add(vertex, place);
                MarkStale(_vertices[vertex].Leaf = node);
                return;
            }

            node = place.Point[node.Axis] < node.Split ? node.Below : node.Above;
        }

        _gathered.Clear();
        _gathered.Add(vertex);
        Rebuild(node);
    }

    /// <summary>Builds a subtree again, of its vertices and those that are gathered already.</summary>
    private void Rebuild(PlaceNode? node)
    {
        Gather(node);
        PlaceNode? parent = node?.Parent;
        PlaceNode? built = _gathered.Count == 0 ? null : Build(_gathered.Span, parent);
        if (parent is null)
        {
            (Root, _builtWith) = (built, Count);
            return;
        }

        (parent.Below, parent.Above) = parent.Below == node ? (built, parent.Above) : (parent.Below, built);
        MarkStale(parent);
    }

    /// <summary>Takes a subtree apart.</summary>
    private void Gather(PlaceNode? node)
    {
        if (node is not null)
        {
            node.Vertices.CopyTo(_gathered.Extend(node.Vertices.Length));
            _freeNumbers.Add(node.Number);
            _nodes[node.Number] = null;
            Gather(node.Below);
            Gather(node.Above);
        }
    }

    private PlaceNode Build(Span<int> vertices, PlaceNode? parent)
    {
        int number = _freeNumbers.Count > 0 ? _freeNumbers.Pop() : NodeLimit++;
        Arrays.Reserve(ref _nodes, NodeLimit);
        PlaceNode node = _nodes[number] = new PlaceNode(number, parent, geometry.Axes, vertices.Length <= LeafSize)
        {
            Allowance = 2 * Math.Max(PlaceNode.Slots, vertices.Length),
        };
        if (vertices.Length > LeafSize)
        {
            Divide(node, vertices);
            return node;
        }

        foreach (int vertex in vertices)
        {
            node.Cover(PlaceOf(vertex));
            node.Add(vertex, PlaceOf(vertex));
            _vertices[vertex].Leaf = node;
        }

        return node;
    }

    private void Divide(PlaceNode node, Span<int> vertices)
    {
        Arrays.ReserveUnset(ref _keys, vertices.Length);
        Span<double> keys = _keys.AsSpan(0, vertices.Length);
        node.Axis = WidestAxis(vertices);
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = PlaceOf(vertices[i]).Point[node.Axis];
        }

        int half = keys.Length / 2;
        Selection.Partition(keys, vertices, half);
        node.Split = keys[half];
        node.Cover(node.Below = Build(vertices[..half], node));
        node.Cover(node.Above = Build(vertices[half..], node));
    }

    private int WidestAxis(ReadOnlySpan<int> vertices)
    {
        (int widest, double most, int step) = (0, 0, Math.Max(1, vertices.Length / Samples));
        for (int axis = 0; axis < geometry.Axes; axis++)
        {
            (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
            for (int i = 0; i < vertices.Length; i += step)
            {
                double coordinate = PlaceOf(vertices[i]).Point[axis];
                (low, high) = (double.MinNative(low, coordinate), double.MaxNative(high, coordinate));
            }

            (widest, most) = high - low > most ? (axis, high - low) : (widest, most);
        }

        return widest;
    }
}
