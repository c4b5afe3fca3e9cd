using static MatchingGrpc.Tests.Support.RuleUpdates;

namespace MatchingGrpc.Tests.Support;

/// <summary>Seeded updates of a town, with tags, reaches, conflicts and priorities. No rule refuses one.</summary>
internal static class AnyPlaces
{
    public static GraphOptions Options(Objective objective, bool bipartite) =>
        new() { Objective = objective, Bipartite = bipartite, Decimals = 1, Space = new() { Reach = 12 } };

    /// <param name="random">Chooses all.</param>
    /// <param name="options">The graph's.</param>
    /// <param name="ids">The most vertices of a side. The town grows with them.</param>
    /// <param name="count">The moves and other changes.</param>
    public static IEnumerable<Update> Updates(Random random, GraphOptions options, int ids, int count)
    {
        double width = 5 * Math.Sqrt(ids);
        return Enumerable.Range(0, count)
            .SelectMany(_ => Any(new() { Id = Id(), Side = (Side)random.Next(1, 3) }, Id()));

        Update[] Any(Vertex vertex, string other) => random.Next(30) switch
        {
            0 => [Remove(vertex.Id, vertex.Side)],
            1 when vertex.Id != other => [Unpin(vertex.Id, other), Forbid(vertex.Id, other)],
            < 6 when options.Objective != Objective.Pairs =>
                [Set(new() { Vertex = vertex, Priority = random.Next(20) })],
            int choice => [new() { Place = Place(vertex, choice) }],
        };

        Place Place(Vertex vertex, int choice)
        {
            var place =
                new Place { Vertex = vertex, Position = { width * random.NextDouble(), width * random.NextDouble() } };
            place.MergeFrom(choice switch
            {
                < 12 => new() { Tags = { "van", "ramp" } },
                12 => new() { Needs = { "ramp" } },
                13 => new() { Reach = random.Next(20) },
                _ => new Place(),
            });
            return place;
        }

        string Id() => $"{random.Next(ids)}";
    }
}
