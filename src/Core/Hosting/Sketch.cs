using MatchingGrpc.Core.Editing;

namespace MatchingGrpc.Core.Hosting;

/// <summary>A placed vertex as a map draws it.</summary>
/// <param name="Position">Where it is.</param>
/// <param name="Side">Its side.</param>
/// <param name="Mates">Where its mates are.</param>
internal sealed record Sketch(double[] Position, Side Side, double[][] Mates)
{
    /// <summary>Evenly spaced vertices of a graph, so that they and their mates are about this many at most.</summary>
    public static IEnumerable<Sketch> Of(WholeGraph graph, int most)
    {
        long step = 1 + ((graph.Ids.Count + (2L * graph.PairCount)) / most);
        return from vertex in graph.Vertices.Where((_, index) => index % step == 0)
               where graph.Derived.PlaceOf(vertex) is not null
               let mates = graph.MatesOf(vertex).Take(most).Select(PositionOf)
               select new Sketch(PositionOf(vertex), graph.Ids.SideOf(vertex), [.. mates]);

        double[] PositionOf(int vertex) => graph.Derived.PlaceOf(vertex)!.Position;
    }
}
