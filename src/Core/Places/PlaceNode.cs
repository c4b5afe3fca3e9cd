using System.Numerics;
using System.Runtime.CompilerServices;

namespace MatchingGrpc.Core.Places;

/// <summary>
/// A node of a <see cref="PlaceTree"/>: a leaf with vertices, or else two children. It has a box around its places,
/// their greatest reach, the tags that any of them has and those that all of them need.
/// </summary>
internal sealed class PlaceNode
{
    /// <summary>The most vertices of a leaf.</summary>
    public const int Slots = 32;

    private readonly (double Low, double High)[] _box;
    private readonly int[] _vertices;

    // The first coordinate of all slots, then the second, so that the distances of several are found at once.
    private readonly double[] _points;
    private int _count;
    private ulong _tags;
    private ulong _needs = ulong.MaxValue;

    public PlaceNode(int number, PlaceNode? parent, int axes, bool isLeaf)
    {
        (Number, Parent, _box) = (number, parent, new (double, double)[axes]);
        (_vertices, _points) = isLeaf ? (new int[Slots], new double[Slots * axes]) : ([], []);
        _box.AsSpan().Fill((double.PositiveInfinity, double.NegativeInfinity));
    }

    /// <summary>Small, and used again when the node is gone, so that arrays can hold more about it.</summary>
    public int Number { get; }

    public PlaceNode? Parent { get; }

    public PlaceNode? Below { get; set; }

    public PlaceNode? Above { get; set; }

    public int Axis { get; set; }

    public double Split { get; set; }

    /// <summary>The places that it may still take before it is built again.</summary>
    public int Allowance { get; set; }

    /// <summary>
    /// Set when it or a node below gains or loses a vertex. Whoever holds more about nodes clears it.
    /// </summary>
    public bool IsStale { get; set; } = true;

    public long Reach { get; private set; }

    public ReadOnlySpan<(double Low, double High)> Box => _box;

    /// <summary>Those of a leaf.</summary>
    public ReadOnlySpan<int> Vertices => _vertices.AsSpan(0, _count);

    public void Add(int vertex, Place place)
    {
        _vertices[_count++] = vertex;
        Put(_count - 1, place);
    }

    public void Move(int vertex, Place place) => Put(Vertices.IndexOf(vertex), place);

    public void Remove(int vertex)
    {
        int slot = Vertices.IndexOf(vertex);
        _vertices[slot] = _vertices[--_count];
        for (int first = 0; first < _points.Length; first += Slots)
        {
            _points[first + slot] = _points[first + _count];
        }
    }

    public void Cover(Place place)
    {
        Cover(place.Traits.Reach, place.Traits.TagBits, place.Traits.NeedBits);
        for (int axis = 0; axis < _box.Length; axis++)
        {
            Cover(axis, place.Point[axis], place.Point[axis]);
        }
    }

    public void Cover(PlaceNode child)
    {
        Cover(child.Reach, child._tags, child._needs);
        for (int axis = 0; axis < _box.Length; axis++)
        {
            Cover(axis, child._box[axis].Low, child._box[axis].High);
        }
    }

    public bool Covers(Place place) => SquaredDistanceTo(place.Point) == 0 && place.Traits is var traits
        && traits.Reach <= Reach && (traits.TagBits & ~_tags) == 0 && (_needs & ~traits.NeedBits) == 0;

    /// <summary>
    /// No edge from a place into the node is shorter. <see cref="Geometry.NoEdge"/> if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long LeastLength(Place from, Geometry geometry)
    {
        (long length, Traits traits) = (geometry.LeastLength(SquaredDistanceTo(from.Point)), from.Traits);
        return length > Math.Min(Reach, traits.Reach) || ((traits.NeedBits & ~_tags) | (_needs & ~traits.TagBits)) != 0
            ? Geometry.NoEdge
            : length;
    }

    /// <summary>For each vertex of a leaf. Each sum runs over the axes in order, so all processors agree.</summary>
    public void FindSquaredDistances(double[] point, Span<double> squares)
    {
        for (int slot = 0; slot < _count; slot += Vector<double>.Count)
        {
            Vector<double> sum = Vector<double>.Zero;
            for (int axis = 0; axis < point.Length; axis++)
            {
                Vector<double> apart =
                    new Vector<double>(_points, (axis * Slots) + slot) - new Vector<double>(point[axis]);
                sum += apart * apart;
            }

            sum.CopyTo(squares[slot..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SquaredDistanceTo(double[] point)
    {
        (double Low, double High)[] box = _box;
        double sum = 0;
        for (int axis = 0; axis < box.Length; axis++)
        {
            double outside =
                point[axis] - double.MinNative(double.MaxNative(point[axis], box[axis].Low), box[axis].High);
            sum += outside * outside;
        }

        return sum;
    }

    private void Put(int slot, Place place)
    {
        for (int axis = 0; axis < _box.Length; axis++)
        {
            _points[(axis * Slots) + slot] = place.Point[axis];
        }
    }

    private void Cover(long reach, ulong tags, ulong needs) =>
        (Reach, _tags, _needs) = (Math.Max(Reach, reach), _tags | tags, _needs & needs);

    private void Cover(int axis, double low, double high) =>
        _box[axis] = (double.MinNative(_box[axis].Low, low), double.MaxNative(_box[axis].High, high));
}
