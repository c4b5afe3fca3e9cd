using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Places;

/// <summary>The distances of one graph in whole units, and the rule that makes an edge of two places.</summary>
internal sealed class Geometry
{
    /// <summary>Stands for the length of an edge that there is not.</summary>
    public const long NoEdge = -1;

    private const long Unlimited = 2 * ValueUnits.MaxUnits;

    private readonly Space _space;
    private readonly ValueUnits _units;
    private readonly bool _earth;
    private readonly double _unitsInOne;
    private readonly double _ampleUnit;
    private readonly Traits _plain;

    public Geometry(Space space, ValueUnits units)
    {
        (_space, _units, _earth) = (space, units, space.Earth);
        (_unitsInOne, _ampleUnit) = (units.ToUnits(1), units.ToValue(1) * (1 + 1e-9));
        _plain = TraitsOf(new PlaceSettings());
    }

    /// <summary>The coordinates of a <see cref="Place.Point"/>.</summary>
    public int Axes => _earth ? 3 : _space.Dimensions;

    /// <summary>The place after an update, which keeps the settings that the update does not name.</summary>
    public Place Move(Place? former, Placing update)
    {
        (double[] position, PlaceSettings settings) = update;
        Traits traits = former?.Traits ?? _plain;
        if (!Traits.AreNone(settings))
        {
            traits = TraitsOf(new PlaceSettings
            {
                Reach = settings.Reach ?? traits.Sent.Reach,
                Tags = settings.Tags ?? traits.Sent.Tags,
                Needs = settings.Needs ?? traits.Sent.Needs,
            });
        }

        return new Place(position, _earth ? Sphere.PointOf(position[0], position[1]) : position, traits);
    }

    public long Distance(Place a, Place b) => Distance(a, b, SquaredDistance(a.Point, b.Point));

    /// <summary>The length of the edge of two places, or <see cref="NoEdge"/>.</summary>
    public long EdgeOf(Place a, Place b) => EdgeOf(a, b, SquaredDistance(a.Point, b.Point));

    /// <summary>The same, where the square of the straight line between them is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long EdgeOf(Place a, Place b, double squared) =>
        a.Traits.Fit(b.Traits) && Distance(a, b, squared) is long length
        && length <= a.Traits.Reach && length <= b.Traits.Reach
            ? length
            : NoEdge;

    /// <summary>At most the distance of points that are this far apart in a straight line, squared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long LeastLength(double squared) => Round(_earth ? Sphere.LeastArc(squared) : Math.Sqrt(squared));

    /// <summary>At least the distance of points that are this far apart in a straight line, squared.</summary>
    public long GreatestLength(double squared) => Round(Math.Sqrt(squared) * (_earth ? Math.PI / 2 : 1)) + 1;

    /// <summary>No points within a distance are further apart than this in a straight line, squared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredBound(long distance)
    {
        double bound = (distance + 0.5) * _ampleUnit;
        return bound * bound;
    }

    private static double SquaredDistance(double[] a, double[] b)
    {
        double sum = 0;
        for (int axis = 0; axis < a.Length; axis++)
        {
            sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Distance(Place a, Place b, double squared) =>
        Round(_earth ? Sphere.Distance(a.Point, b.Point) : Math.Sqrt(squared));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Round(double distance) => double.ConvertToIntegerNative<long>(Math.Round(distance * _unitsInOne));

    private Traits TraitsOf(PlaceSettings settings)
    {
        double reach = settings.Reach ?? _space.Reach ?? double.PositiveInfinity;
        long nearest = reach * _unitsInOne < Unlimited ? Round(reach) : Unlimited;
        return new Traits(settings, _units.ToValue(nearest) <= reach ? nearest : nearest - 1);
    }
}
