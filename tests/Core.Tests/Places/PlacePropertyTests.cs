using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Tests.Places;

/// <summary>A graph with places against the same graph sent as edges, after every seeded batch.</summary>
public sealed class PlacePropertyTests
{
    private static readonly MatchingOptions[] Kinds =
    [
        new() { Gap = 0 },
        new() { Gap = 0, Bipartite = true },
        new() { Objective = Objective.Cost },
        new() { Objective = Objective.Value },
        new() { Objective = Objective.Cost, Bipartite = true },
        new() { Objective = Objective.Value, Bipartite = true },
        new() { Objective = Objective.PairsThenValue, Bipartite = true, LeftCapacity = 2, RightCapacity = 1 },
        new() { Objective = Objective.Cost, Bipartite = true, LeftCapacity = 2, LeftMinimum = 1, PerLabel = 1 },
        new() { Objective = Objective.Cost, Bipartite = true, LeftCapacity = 3, LeftMinimum = 2, RightBalance = 400 },
        new() { Objective = Objective.Value, Bipartite = true, LeftCapacity = 3, LeftMinimum = 1, LeftBalance = 300 },
        new() { Objective = Objective.Value, Bipartite = true, LeftCapacity = 3, RightCapacity = 2, LeftBalance = 900 },
    ];

    [Theory]
    [InlineData(1, false, 0, 0)]
    [InlineData(2, false, 0, 0)]
    [InlineData(5, false, 0, 0)]
    [InlineData(2, true, 52.5, 13.4)]
    [InlineData(2, true, -16.8, 180)]
    [InlineData(2, true, 90, 0)]
    public void Places_give_the_optimum_of_their_edges(int dimensions, bool earth, double first, double second)
    {
        int stretched = 0;
        for (int seed = 0; seed < 4 * Kinds.Length; seed++)
        {
            var random = new Random(seed);
            var space =
                new Space { Dimensions = dimensions, Earth = earth, Reach = seed < 3 * Kinds.Length ? 1500 : null };
            MatchingOptions options = Kinds[seed % Kinds.Length] with { Space = space, Decimals = 0 };
            int vertices = seed / Kinds.Length == 1 ? 45 : 7;
            var model = new PlaceModel(options, random, vertices) { Centre = (first, second) };
            var graph = new DynamicMatching(options);
            for (int round = 0; round < 16; round++)
            {
                Apply(graph, model.NextBatch(random.Next(1, 25)), previews: round % 3 == 1);
                graph = round % 5 == 4 ? Restart(graph) : graph;
                Compare(graph, model);
                stretched += round % 5 == 4 && model.HasStretchedPin ? 1 : 0;
            }
        }

        Assert.InRange(stretched, 5, int.MaxValue);
    }

    /// <summary>With stickiness the optimum depends on the pairs before, so both begin each batch alike.</summary>
    [Theory]
    [InlineData(4, 0, null)]
    [InlineData(4, 200, null)]
    [InlineData(4, 0, 2)]
    [InlineData(4, 200, 20)]
    [InlineData(5, 200, null)]
    [InlineData(8, 200, 2)]
    [InlineData(9, 200, 2)]
    public void Storing_only_pairs_gives_the_worth_of_storing_all_edges(int kind, double stickiness, int? capacity)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            var random = new Random(seed);
            MatchingOptions options = Kinds[kind] with
            {
                Space = new() { Reach = seed % 2 == 0 ? 700 : null },
                Decimals = 0,
                Stickiness = stickiness,
                RightCapacity = capacity,
            };
            int size = seed < 2 ? 5 : 1;
            var model = new PlaceModel(options, random, vertices: 30 * size);
            var graph = new DynamicMatching(options);
            for (int round = 0; round < 20; round++)
            {
                UpdateBatch batch = model.NextBatch(random.Next(1, 30 * size));
                HashSet<Pair> stood = [.. graph.GetPairs()];
                DynamicMatching dense = Restart(graph, options with { StoresAllEdges = true });
                dense.Apply(batch);

                // A rule that needs all edges makes the graph store them, and a preview of one does not.
                UpdateBatch rule = new UpdateBatch().SetPool("empty", 1);
                _ = round == 16 ? graph.Apply(rule) : round % 6 == 5 ? graph.Preview(rule) : null;
                Apply(graph, batch, previews: round % 3 == 1);

                Assert.Equal(round < 16, graph.CurrentOptions.StoresOnlyPairs);
                Assert.Equal((dense.Figures.Missing, WorthOf(dense)), (graph.Figures.Missing, WorthOf(graph)));
                Assert.True(options.Objective == Objective.Value || dense.Figures.Matching == graph.Figures.Matching);

                double WorthOf(DynamicMatching each) =>
                    model.WorthOf(each.GetPairs()) + (stickiness * each.GetPairs().Count(stood.Contains));
            }
        }
    }

    /// <summary>A huge priority, even one that is gone, leaves 64 bits no room for the bonus.</summary>
    [Fact]
    public void Wide_prices_give_the_optimum_too()
    {
        var graph = new DynamicMatching(Kinds[8] with { Space = new(), Decimals = 0, RightCapacity = 3 });
        var model = new PlaceModel(graph.Options, new Random(1), vertices: 60);
        for (int round = 0; round < 12; round++)
        {
            graph.Apply(model.NextBatch(40).SetVertex("vip", Side.Left, new() { Priority = 1e15 }).RemoveVertex("vip"));
            Compare(graph, model);
        }

        Assert.True(graph.GetCertificate().Bonus > long.MaxValue);
    }

    /// <summary>Few depots fill up, so that paths lead through vertices with many mates.</summary>
    [Theory]
    [InlineData(20)]
    [InlineData(30)]
    public void Large_capacities_give_the_worth_of_storing_all_edges(int capacity)
    {
        var random = new Random(capacity);
        MatchingOptions options = Kinds[4] with { Space = new(), Decimals = 0, RightCapacity = capacity };
        DynamicMatching[] both = [new(options), new(options with { StoresAllEdges = true })];
        for (int round = 0; round < 60; round++)
        {
            var batch = new UpdateBatch();
            for (int update = 0; update < 20; update++)
            {
                (string id, Side side) =
                    random.Next(12) == 0 ? ($"{random.Next(6)}", Side.Right) : ($"{random.Next(170)}", Side.Left);
                _ = random.Next(10) == 0 ? batch.RemoveVertex(id, side)
                    : side == Side.Right && random.Next(2) == 0 ? batch.SetCapacity(id, side, capacity - random.Next(9))
                    : batch.Place(id, side, [random.Next(100), random.Next(100)]);
            }

            Assert.Single(
                both.Select(graph => graph.Apply(batch)).Select(delta => (delta.Matching, delta.Total)).Distinct());
        }
    }

    [Theory]
    [InlineData(4)]
    [InlineData(9)]
    public void A_graph_that_is_solved_once_per_period_stores_only_pairs_and_is_then_optimal(int kind)
    {
        int unsettled = 0;
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            MatchingOptions options = Kinds[kind] with { Space = new() { Reach = 1500 }, Decimals = 0 };
            options = options with { Clock = Clock.Batches, SolveEvery = 5 };
            var model = new PlaceModel(options, random, vertices: 20, hasRules: seed % 2 == 0);
            var graph = new DynamicMatching(options);
            for (int second = 1; second <= 40; second++)
            {
                UpdateBatch batch = model.NextBatch(random.Next(1, 8));
                batch.Time = second;
                _ = second % 7 == 0 ? graph.Preview(batch) : null;
                Apply(graph, batch, previews: false);
                Assert.Subset(model.Edges.ToHashSet(), graph.GetPairs().Select(model.EdgeOf).ToHashSet());
                Assert.InRange(model.AsEdges().Figures.Matching, 0, graph.Figures.UpperBound);
                unsettled += graph.Figures.Settled ? 0 : 1;
                if (graph.Figures.Settled)
                {
                    Compare(graph, model);
                }
            }

            Assert.True(graph.CurrentOptions.StoresOnlyPairs);
        }

        Assert.InRange(unsettled, 100, int.MaxValue);
    }

    private static void Apply(DynamicMatching graph, UpdateBatch batch, bool previews)
    {
        HashSet<Pair> before = [.. graph.GetPairs()];
        string? token = previews ? graph.Preview(batch).Token : null;
        Assert.True(before.SetEquals(graph.GetPairs()));
        Delta delta = token is null ? graph.Apply(batch) : graph.ApplyPreviewed(batch, token);
        Assert.True(before.Except(delta.Removed).Concat(delta.Added).ToHashSet().SetEquals(graph.GetPairs()));
    }

    private static DynamicMatching Restart(DynamicMatching graph, MatchingOptions? options = null)
    {
        var restored = new DynamicMatching(options ?? graph.Options);
        foreach (UpdateBatch batch in graph.Engine.ExportEdges(5))
        {
            Assert.False(batch.Has(UpdateKind.SetValue) || batch.Has(UpdateKind.Insert));
            restored.Engine.RestoreUpdates(restored.Engine.PlanRestoring(batch, wasAccepted: false));
        }

        restored.Engine.RestorePairs(new IdPairs(), graph.Engine.GetPairs());
        restored.Classes.Apply(restored.Engine.BeginResume(graph.Figures.Revision, 0, 0, hasDeleted: false));
        restored.Engine.FinishResume();
        Assert.True(graph.GetPairs().ToHashSet().SetEquals(restored.GetPairs()));
        return restored;
    }

    private static void Compare(DynamicMatching graph, PlaceModel model)
    {
        DynamicMatching twin = model.AsEdges();
        (GraphFigures own, GraphFigures wanted) = (graph.Figures, twin.Figures);
        HashSet<(Vertex, Vertex)> edges = [.. model.Edges];
        HashSet<(Vertex, Vertex)> stored = [.. new DecodedPairs(graph.Engine.GetEdges()).Select(model.EdgeOf)];
        Assert.True(graph.CurrentOptions.StoresOnlyPairs ? edges.IsSupersetOf(stored) : edges.SetEquals(stored));
        Assert.Subset(edges, graph.GetPairs().Select(model.EdgeOf).ToHashSet());
        Assert.Equal(
            (wanted.Vertices, wanted.Pins, wanted.Missing, model.WorthOf(twin.GetPairs())),
            (own.Vertices, own.Pins, own.Missing, model.WorthOf(graph.GetPairs())));
        Assert.True(graph.Options.Objective == Objective.Value || wanted.Matching == own.Matching);
        Assert.Equal(
            graph.Options.HasValues ? (decimal)graph.GetPairs().Select(model.EdgeOf).Sum(model.Length) : null,
            own.Total);
        if (graph.CurrentOptions.StoresOnlyPairs)
        {
            ComparePricesAndReasons(graph, twin, model);
        }
    }

    /// <summary>Nothing else shows that the prices cover the edges that are not stored.</summary>
    private static void ComparePricesAndReasons(DynamicMatching graph, DynamicMatching twin, PlaceModel model)
    {
        Certificate proof = graph.GetCertificate();
        var prices = proof.Prices.ToDictionary(each => each.Vertex, each => each.Price);
        var states = graph.GetVertices().ToDictionary(state => state.Vertex);
        HashSet<(Vertex U, Vertex V)> closed = [.. proof.Pins.Concat(proof.Forbidden).Select(model.EdgeOf)];
        HashSet<(Vertex, Vertex)> pairs = [.. graph.GetPairs().Select(model.EdgeOf)];
        foreach ((Vertex u, Vertex v) in model.Edges.Except(closed).Where(edge => IsOpen(edge.U) && IsOpen(edge.V)))
        {
            long gain = (long)(states[u].Priority + states[v].Priority - model.Length((u, v)));
            Int128 slack = prices.GetValueOrDefault(u) + prices.GetValueOrDefault(v) - proof.Bonus - (2 * gain);
            Assert.True(pairs.Contains((u, v)) ? slack <= 0 : slack >= 0);
        }

        foreach (VertexState state in states.Keys.Where(IsOpen).Where(model.IsPlaced).Select(each => states[each]))
        {
            Int128 price = prices.GetValueOrDefault(state.Vertex);
            Assert.True(state.Mates == state.Pins || price >= CostOf(state.Mates));
            Assert.True(state.Mates == state.Capacity || price <= CostOf(state.Mates + 1));

            Int128 CostOf(int mate) =>
                (2 * (mate - 1) * graph.Options.BalanceOf(state.Vertex.Side))
                - (mate <= state.Minimum ? proof.MinimumBonus : 0);
        }

        foreach ((string id, Side side) in states.Keys)
        {
            (Explanation own, Explanation wanted) = (graph.Explain(id, side), twin.Explain(id, side));
            if (own.Mates.SequenceEqual(wanted.Mates))
            {
                Assert.Equal(wanted.Shortfall, own.Shortfall);
                Assert.Equal(own.BestNeighbour is null, own.BestValue is null);
            }

            if (own.Mates.Count + wanted.Mates.Count == 0
                && graph.Options is { HasCapacities: false, Objective: Objective.Cost })
            {
                bool isOutnumbered = own.Reason == ExplanationReason.Outnumbered;
                Assert.Equal(wanted.Reason == ExplanationReason.Outnumbered, isOutnumbered);
                Assert.True(!isOutnumbered || own.Competitors.Count > own.Contested.Count);
            }
        }

        bool IsOpen(Vertex vertex) => states[vertex].Pins == 0 || states[vertex].Pins < states[vertex].Capacity;
    }
}
