using System.Numerics;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>General graphs with costs that have a perfect matching.</summary>
internal static class PerfectShapes
{
    private const int Width = 1_000_000;

    public static IEnumerable<ValuedStream> All(double scale)
    {
        var random = new Random(1);
        int vertices = Even(100_000 * scale);
        int few = Even(1000 * Math.Sqrt(scale));
        int side = Even(Math.Sqrt(vertices));
        yield return WithRandomCosts($"random, {vertices:N0} vertices", RandomEdges(random, vertices));
        yield return WithRandomCosts($"triangular grid, {side} by {side}", Grid(side));

        Complex[] points = [.. Enumerable.Range(0, vertices).Select(_ => new Complex(Anywhere(), Anywhere()))];
        yield return WithDistances($"Delaunay triangulation of {vertices:N0} points", Delaunay.Edges(points, Width));
        yield return WithDistances($"all distances between {few:N0} points", Complete(few));
        yield return WithRandomCosts($"complete, {few:N0} vertices with random costs", Complete(few));

        ValuedStream WithRandomCosts(string name, IEnumerable<(int U, int V)> edges) =>
            new(name, false, [.. edges.Select(e => new ValuedChange(e.U, e.V, random.Next(1, Width)))]);

        ValuedStream WithDistances(string name, IEnumerable<(int U, int V)> edges) =>
            new(name, false, [.. edges.Select(e => new ValuedChange(e.U, e.V, Distance(e.U, e.V)))]);

        long Distance(int u, int v) => (long)(points[u] - points[v]).Magnitude;

        double Anywhere() => Width * random.NextDouble();
    }

    private static int Even(double count) => (int)count / 2 * 2;

    private static IEnumerable<(int, int)> Complete(int vertices) =>
        from u in Enumerable.Range(0, vertices) from v in Enumerable.Range(0, u) select (u, v);

    /// <summary>Four edges per vertex, of which the first are a perfect matching.</summary>
    private static HashSet<(int, int)> RandomEdges(Random random, int vertices)
    {
        HashSet<(int, int)> edges = [.. Enumerable.Range(0, vertices / 2).Select(u => (u, u + (vertices / 2)))];
        while (edges.Count < 4 * vertices)
        {
            (int u, int v) = (random.Next(vertices), random.Next(vertices));
            _ = u < v && edges.Add((u, v));
        }

        return edges;
    }

    private static IEnumerable<(int, int)> Grid(int side) =>
        from row in Enumerable.Range(0, side)
        from column in Enumerable.Range(0, side)
        from step in ((int Down, int Right)[])[(0, 1), (1, 0), (1, 1)]
        where row + step.Down < side && column + step.Right < side
        select ((row * side) + column, ((row + step.Down) * side) + column + step.Right);
}
