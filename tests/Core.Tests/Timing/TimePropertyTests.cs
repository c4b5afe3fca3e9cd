namespace MatchingGrpc.Core.Tests;

/// <summary>Seeded batches that mix time, offers, places, rules, previews and restarts, against a model.</summary>
public sealed class TimePropertyTests
{
    private static readonly MatchingOptions Cost =
        new() { Objective = Objective.Cost, Decimals = 0, Clock = Clock.Batches };

    private static readonly MatchingOptions Seats = Cost with { Bipartite = true, LeftCapacity = 2, RightCapacity = 2 };
    private static readonly Space Line = new() { Dimensions = 1, Reach = 3 };

    // A kind that ends in "rules" also gets minimums, balance, pools and labels.
    private static readonly Dictionary<string, MatchingOptions> Kinds = new()
    {
        ["paper"] = new() { Gap = 0, Clock = Clock.Batches },
        ["paper, declared"] = new() { Gap = 0, Bipartite = true, DeclaredVertices = true, Clock = Clock.Batches },
        ["paper, places"] = new() { Gap = 0, Space = Line, Decimals = 0, Clock = Clock.Batches },
        ["general"] = Cost,
        ["general, value"] = Cost with { Objective = Objective.Value, Stickiness = 2 },
        ["general, places"] = Cost with { Space = Line },
        ["bipartite"] = Cost with { Bipartite = true },
        ["bipartite, places"] = Cost with { Bipartite = true, Space = Line },
        ["bipartite, rules"] = Cost with { Bipartite = true, LeftMinimum = 1 },
        ["capacities"] = Seats,
        ["capacities, places"] = Seats with { Space = Line },
        ["capacities, rules"] = Seats with { PerLabel = 2 },
        ["capacities, declared, rules"] = Seats with { Objective = Objective.Value, DeclaredVertices = true },
        ["capacities, places, rules"] = Seats with { Space = Line },
    };

    public static MatrixTheoryData<string, bool> Cases => new(Kinds.Keys, [false, true]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_delta_is_what_the_model_expects(string kind, bool periodic)
    {
        MatchingOptions options = Kinds[kind] with { SolveEvery = periodic ? 4 : null };
        HashSet<string> seen = [];
        for (int seed = 0; seed < 8; seed++)
        {
            var run = new TimedRun(seed, options, allocates: kind.EndsWith("rules", StringComparison.Ordinal));
            for (int batch = 0; batch < 120; batch++)
            {
                run.Step();
            }

            seen.UnionWith(run.Seen);
        }

        Assert.Superset(new HashSet<string>(["late", "expired", "lost", .. Enum.GetNames<OfferEnd>()]), seen);
        Assert.Equal(periodic && options.IsPriced, seen.Contains("unsettled"));
    }

    /// <summary>Vertices come and go between two solves, so their numbers pass to others, of either side.</summary>
    [Theory]
    [InlineData("general")]
    [InlineData("bipartite")]
    [InlineData("capacities")]
    [InlineData("capacities, rules")]
    public void A_larger_graph_settles_at_the_optimum_of_one_that_is_always_solved(string kind)
    {
        var random = new Random(1);
        DynamicMatching always = new(Kinds[kind]), periodic = new(Kinds[kind] with { SolveEvery = 30 });
        for (int time = 0; time < 3000; time++)
        {
            (string id, Side side) = ($"{time}", (Side)random.Next(2));
            UpdateBatch batch = new UpdateBatch { Time = time }
                .SetVertex(id, side, new() { Ttl = random.Next(200) })
                .SetValuedEdges(
                    id,
                    always.GetVertices().Where(other => other.Vertex.Side != side || kind == "general")
                        .Where(_ => random.Next(time % 50 == 0 ? 1 : 8) == 0)
                        .Select(other => (other.Vertex.Id, (double)random.Next(100))),
                    side);
            (Delta expected, Delta found) = (always.Apply(batch), periodic.Apply(batch));
            Assert.True(time % 30 > 0 || (expected.Matching, expected.Total) == (found.Matching, found.Total));
        }
    }
}
