namespace MatchingGrpc.Core.Places;

/// <summary>
/// The earth as a sphere. A platform's sine may differ from another's in the last bit, which could round a distance
/// the other way and leave a stored graph short of its optimum. So this uses only the operations that IEEE 754 fixes
/// to the bit: sums, products, quotients and square roots. Stored graphs depend on every step here.
/// </summary>
internal static class Sphere
{
    /// <summary>The earth's mean radius in metres.</summary>
    public const double Radius = 6_371_008.8;

    private const double RadiansPerDegree = Math.PI / 180;

    /// <summary>The point of a latitude and a longitude in three dimensions, in metres from the centre.</summary>
    public static double[] PointOf(double latitude, double longitude)
    {
        (double up, double outward) = SinCos(latitude);
        (double east, double front) = SinCos(longitude);
        return [Radius * outward * front, Radius * outward * east, Radius * up];
    }

    /// <summary>The shortest way over the surface, as exact for opposite points as for near ones.</summary>
    public static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        (double apart, double together) = (0, 0);
        for (int axis = 0; axis < 3; axis++)
        {
            apart += (a[axis] - b[axis]) * (a[axis] - b[axis]);
            together += (a[axis] + b[axis]) * (a[axis] + b[axis]);
        }

        double halfAngle = apart <= together
            ? Atan(Math.Sqrt(apart / together))
            : (Math.PI / 2) - Atan(Math.Sqrt(together / apart));
        return 2 * Radius * halfAngle;
    }

    /// <summary>At most the <see cref="Distance"/> over a chord with this square: the start of its series.</summary>
    public static double LeastArc(double squaredChord)
    {
        double share = squaredChord * (1 / (Radius * Radius));
        return Math.Sqrt(squaredChord) * (1 - 1e-13 + (share * ((1.0 / 24) + (share * (3.0 / 640)))));
    }

    /// <summary>Takes off quarter turns, which is exact in degrees, and sums Taylor's series for the rest.</summary>
    private static (double Sin, double Cos) SinCos(double degrees)
    {
        double quarters = Math.Round(degrees / 90);
        double x = (degrees - (90 * quarters)) * RadiansPerDegree;
        (double sin, double cos) = (1, 1);
        for (int n = 18; n > 0; n -= 2)
        {
            sin = 1 - (sin * x * x / (n * (n + 1)));
            cos = 1 - (cos * x * x / (n * (n - 1)));
        }

        sin *= x;
        return ((int)quarters & 3) switch
        {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        };
    }

    /// <summary>For a tangent from 0 to 1. Halves the angle until four terms of Taylor's series are enough.</summary>
    private static double Atan(double tangent)
    {
        double times = 1;
        for (; tangent > 1.0 / 128; times *= 2)
        {
            tangent /= 1 + Math.Sqrt(1 + (tangent * tangent));
        }

        double square = tangent * tangent;
        return times * tangent * (1 - (square * ((1.0 / 3) - (square * ((1.0 / 5) - (square / 7))))));
    }
}
