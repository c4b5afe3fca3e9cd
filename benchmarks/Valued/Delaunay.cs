using System.Numerics;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>
/// The Delaunay edges of uniform points in a square: the pairs whose Voronoi cells meet within it. A cell is what is
/// left of the square after cutting it by each point within about eight mean spacings.
/// </summary>
internal static class Delaunay
{
    private const int Border = -1;
    private const int PointsPerTile = 16;

    public static IEnumerable<(int U, int V)> Edges(Complex[] points, double width)
    {
        double tile = width * Math.Sqrt((double)PointsPerTile / points.Length);
        ILookup<(int X, int Y), int> tiles = Enumerable.Range(0, points.Length).ToLookup(TileOf);
        for (int u = 0; u < points.Length; u++)
        {
            List<Corner> cell =
                [new(0, Border), new(width, Border), new(new(width, width), Border), new(new(0, width), Border)];
            (int x, int y) = TileOf(u);
            foreach (int v in Enumerable.Range(0, 25).SelectMany(i => tiles[(x + (i % 5) - 2, y + (i / 5) - 2)]))
            {
                cell = v == u ? cell : Cut(cell, points[u], points[v], v);
            }

            foreach (Corner corner in cell.Where(corner => corner.Beyond > u))
            {
                yield return (u, corner.Beyond);
            }
        }

        (int X, int Y) TileOf(int point) => ((int)(points[point].Real / tile), (int)(points[point].Imaginary / tile));
    }

    /// <summary>The part of a cell that is nearer to its own point than to another.</summary>
    private static List<Corner> Cut(List<Corner> cell, Complex own, Complex other, int number)
    {
        if (cell.TrueForAll(corner => Past(corner) <= 0))
        {
            return cell;
        }

        List<Corner> kept = [];
        foreach ((Corner from, Corner to) in cell.Zip([.. cell[1..], cell[0]]))
        {
            (double a, double b) = (Past(from), Past(to));
            if (a <= 0)
            {
                kept.Add(from);
            }

            if ((a <= 0) != (b <= 0))
            {
                kept.Add(new(from.At + ((to.At - from.At) * (a / (a - b))), a <= 0 ? number : from.Beyond));
            }
        }

        return kept;

        double Past(Corner corner) => ((corner.At - ((own + other) / 2)) * Complex.Conjugate(other - own)).Real;
    }

    /// <summary>A corner of a cell, and the point beyond the side that starts there.</summary>
    private readonly record struct Corner(Complex At, int Beyond);
}
