namespace MatchingGrpc.Core.Places;

/// <summary>Some places of a graph, in a tree for each side.</summary>
internal sealed class PlaceIndex
{
    private readonly PlaceTree _left;
    private readonly PlaceTree _right;

    public PlaceIndex(Geometry geometry, bool bipartite)
    {
        (Geometry, _left) = (geometry, new PlaceTree(geometry));
        _right = bipartite ? new PlaceTree(geometry) : _left;
    }

    public Geometry Geometry { get; }

    /// <summary>In a general graph both sides have the same tree.</summary>
    public PlaceTree this[Side side] => side == Side.Left ? _left : _right;

    /// <summary>No edge between the sides is longer, in units.</summary>
    public long GreatestLength
    {
        get
        {
            if (_left.Root is not { } left || _right.Root is not { } right)
            {
                return 0;
            }

            double squared = 0;
            for (int axis = 0; axis < Geometry.Axes; axis++)
            {
                double width = Math.Max(left.Box[axis].High, right.Box[axis].High)
                    - Math.Min(left.Box[axis].Low, right.Box[axis].Low);
                squared += width * width;
            }

            return Math.Min(Math.Min(left.Reach, right.Reach), Geometry.GreatestLength(squared));
        }
    }

    /// <summary>Null for a graph without a space.</summary>
    public static PlaceIndex? Of(MatchingOptions options) =>
        options.Space is { } space ? new(new Geometry(space, options.Units), options.Bipartite) : null;

    /// <summary>Null stands for no place.</summary>
    public void Move(int vertex, Side side, Place? from, Place? to)
    {
        if (to is null && from is not null)
        {
            this[side].Remove(vertex);
        }
        else if (to is not null && from is null)
        {
            this[side].Add(vertex, to);
        }
        else if (to is not null && to != from)
        {
            this[side].Move(vertex, to);
        }
    }
}
