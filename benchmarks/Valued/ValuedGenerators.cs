using MatchingGrpc.Benchmarks.Workloads;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>Seeded streams with whole values from 1, of about a million updates at scale 1.</summary>
internal static class ValuedGenerators
{
    public static ValuedStream Generate(ValuedWorkload workload, double scale, int seed)
    {
        var random = new Random(seed);
        return ValuedStream.Of(workload, workload switch
        {
            ValuedWorkload.Rides => new Map(random, scale, width: 80, twoKinds: true).Run(),
            ValuedWorkload.Players => new Map(random, scale, width: 120, twoKinds: false).Run(),
            ValuedWorkload.Market => Market(random, Edges(Workload.Dense)),
            ValuedWorkload.Products => Products(random, (int)(700 * Math.Sqrt(scale))),
            ValuedWorkload.Reviews => Reviews(random, (int)(10_000 * scale), (int)(5_500 * scale)),
            ValuedWorkload.Ranks => Ranks(random, (int)(20_000 * scale)),
            ValuedWorkload.Sparse => WithValues(Edges(Workload.Sparse), _ => random.Next(1, 101)),
            ValuedWorkload.Hubs => WithValues(
                Edges(Workload.Hubs), _ => (long)Math.Min(1e6, (10 * Math.Pow(1 - random.NextDouble(), -2.0 / 3)) - 9)),

            // The members of a lobby have consecutive numbers.
            ValuedWorkload.Lobbies => Lobbies(random, (int)(100_000 * scale)),
        });

        IEnumerable<Change> Edges(Workload shape) => Streams.Of(shape, scale, seed + 1);
    }

    /// <summary>A complete bipartite graph, row by row.</summary>
    public static IEnumerable<ValuedChange> Table(int side, Func<int, int, long> value) =>
        from i in Enumerable.Range(0, side)
        from j in Enumerable.Range(0, side)
        select new ValuedChange(i, side + j, value(i + 1, j + 1));

    /// <summary>Uniform edges with uniform values up to a million.</summary>
    public static IEnumerable<ValuedChange> Uniform(Random random, int vertices, int edges) => WithValues(
        Streams.Sliding(() => (random.Next(vertices), random.Next(vertices)), edges, edges),
        _ => random.Next(1, 1_000_001));

    private static IEnumerable<ValuedChange> WithValues(IEnumerable<Change> changes, Func<Change, long> value) =>
        changes.Select(change => new ValuedChange(change.U, change.V, change.Insert ? value(change) : null));

    private static IEnumerable<ValuedChange> Market(Random random, IEnumerable<Change> changes)
    {
        Dictionary<int, double> appeals = [];
        return WithValues(changes, edge => 1 + (long)(800 * Appeal(edge.U) * Appeal(edge.V)) + random.Next(200));

        double Appeal(int vertex) =>
            appeals.TryGetValue(vertex, out double appeal) ? appeal : appeals[vertex] = random.NextDouble();
    }

    private static IEnumerable<ValuedChange> Products(Random random, int side)
    {
        ValuedChange[] edges = [.. Table(side, (i, j) => (long)i * j)];
        ValuedChange[] deletions = [.. edges.Select(edge => edge with { Value = null })];
        random.Shuffle(edges);
        random.Shuffle(deletions);
        return edges.Concat(deletions.Take(edges.Length / 2));
    }

    private static IEnumerable<ValuedChange> Reviews(Random random, int papers, int reviewers)
    {
        double[] skills = [.. Enumerable.Range(0, reviewers).Select(_ => 500 + (500 * random.NextDouble()))];
        return WithValues(
            Streams.Sliding(Draw, Math.Min(30, reviewers / 2) * papers, 70 * papers),
            edge => 1 + (long)(skills[edge.V - papers] * Fit()));

        (int, int) Draw()
        {
            int paper = random.Next(papers);
            double normal = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()))
                * Math.Cos(Math.Tau * random.NextDouble());
            long topic = ((long)paper * reviewers / papers) + (long)(60 * normal);
            return (paper, papers + (int)(((topic % reviewers) + reviewers) % reviewers));
        }

        // The second least of four uniform numbers, which is most often about a third.
        double Fit()
        {
            Span<double> draws = [random.NextDouble(), random.NextDouble(), random.NextDouble(), random.NextDouble()];
            draws.Sort();
            return draws[1];
        }
    }

    private static IEnumerable<ValuedChange> Ranks(Random random, int side) => WithValues(
        Streams.Sliding(() => (random.Next(side), side + random.Next(side)), 4 * side, 12 * side),
        _ => random.Next(1, 4));

    private static IEnumerable<ValuedChange> Lobbies(Random random, int leastVertices)
    {
        List<(int First, int Size)> groups = [];
        List<int> groupOf = [];
        while (groupOf.Count < leastVertices)
        {
            groups.Add((groupOf.Count, 3 + (2 * random.Next(3))));
            groupOf.AddRange(Enumerable.Repeat(groups.Count - 1, groups[^1].Size));
        }

        return WithValues(
            Streams.Sliding(Draw, 2 * groupOf.Count, 6 * groupOf.Count),
            edge => groupOf[edge.U] == groupOf[edge.V] ? random.Next(80, 101) : random.Next(20, 26));

        (int, int) Draw()
        {
            (int first, int size) = groups[random.Next(groups.Count)];
            int other = random.Next(100) == 0 ? random.Next(groupOf.Count) : first + random.Next(size);
            return (first + random.Next(size), other);
        }
    }
}
