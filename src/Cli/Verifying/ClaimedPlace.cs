using MatchingGrpc.V1;

namespace MatchingGrpc.Cli.Verifying;

/// <summary>A place that a server shows.</summary>
internal sealed class ClaimedPlace
{
    public const double EarthRadius = 6_371_008.8;

    private readonly string[] _needs;
    private readonly string[] _tags;

    public ClaimedPlace(ClaimedVertex vertex, Place place, Space space)
    {
        (Vertex, Position) = (vertex, [.. place.Position]);
        (_needs, _tags) = ([.. place.Needs.Where(need => need.Length > 0)], [.. place.Tags]);
        Reach = place.HasReach ? place.Reach : space.HasReach ? space.Reach : double.PositiveInfinity;
        Point = Position;
        if (space.Earth)
        {
            (double up, double outward) = double.SinCosPi(Position[0] / 180);
            (double east, double front) = double.SinCosPi(Position[1] / 180);
            Point = [EarthRadius * outward * front, EarthRadius * outward * east, EarthRadius * up];
        }
    }

    public ClaimedVertex Vertex { get; }

    public double[] Position { get; }

    /// <summary>
    /// The same, or on the earth in three dimensions. No distance is shorter than the line between two.
    /// </summary>
    public double[] Point { get; }

    public double Reach { get; }

    public bool TagsFit(ClaimedPlace other) => Accepts(other) && other.Accepts(this);

    private bool Accepts(ClaimedPlace other) => _needs.Length == 0 || _needs.All(other._tags.Contains);
}
