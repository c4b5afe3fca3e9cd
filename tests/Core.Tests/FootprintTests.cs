using MatchingGrpc.Core.Hosting;
using MatchingGrpc.Core.Planning;

namespace MatchingGrpc.Core.Tests;

/// <summary>Reads the heap of this process, which therefore runs nothing else.</summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(FootprintTests))]
public sealed class FootprintTests
{
    private const int Edges = 30_000;

    /// <summary>
    /// The shared pool may free what earlier tests left at any moment, so the highest reading counts.
    /// </summary>
    private const int Runs = 3;

    private static readonly Dictionary<string, MatchingOptions> Kinds = new()
    {
        ["levels"] = new(),
        ["gap none"] = new() { Gap = null },
        ["bands"] = new() { Algorithm = Algorithm.Bands, Bipartite = true },
        ["three bands"] = new() { Algorithm = Algorithm.Bands, Bipartite = true, Bands = 3 },
        ["decremental"] = new() { Algorithm = Algorithm.Decremental, Bipartite = true },
        ["supplied"] = new() { Algorithm = Algorithm.Supplied },
        ["bipartite cost"] = new() { Objective = Objective.Cost, Bipartite = true, Decimals = 11 },
        ["general cost"] = new() { Objective = Objective.Cost, Decimals = 11 },
        ["capacities"] = new() { Bipartite = true, LeftCapacity = 3, RightCapacity = 5 },
        ["minimums"] = new() { Objective = Objective.Cost, Bipartite = true, Decimals = 11, LeftMinimum = 1 },
    };

    public static MatrixTheoryData<string, int, int> Graphs => new(Kinds.Keys, [1_000, 1_000_000], [0]);

    [Theory]
    [MemberData(nameof(Graphs))]
    [InlineData("levels", 1_000, 200)]
    [InlineData("levels", 1_000_000, 36)]
    public void The_estimate_is_above_the_heap_and_within_eight_times_of_it(string kind, int ids, int idLength)
    {
        (long Heap, long Estimate)[][] runs =
            [.. Enumerable.Range(0, Runs).Select(_ => Grow(Kinds[kind], ids, idLength))];
        foreach ((int step, (_, long estimate)) in runs[0].Index())
        {
            Assert.InRange(runs.Max(run => run[step].Heap), estimate / 8, estimate);
        }
    }

    [Fact]
    public void A_tiny_graph_of_any_kind_stays_within_its_estimate() => Assert.All(Kinds, kind =>
    {
        UpdateBatch batch = kind.Value.HasValues ? new UpdateBatch().SetValue("a", "b", 1)
            : kind.Value.Algorithm == Algorithm.Supplied ? new UpdateBatch().SetWeight("a", "b", 0.5)
            : new UpdateBatch().Insert("a", "b");
        (long heap, long estimate) = Enumerable.Range(0, Runs).Max(_ =>
        {
            long before = GC.GetTotalMemory(forceFullCollection: true);
            DynamicMatching[] graphs = [.. Enumerable.Range(0, 20).Select(_ => new DynamicMatching(kind.Value))];
            Array.ForEach(graphs, graph => graph.Apply(batch));
            long grown = GC.GetTotalMemory(forceFullCollection: true) - before;
            return (grown, graphs.Sum(graph => new Footprint(graph.Engine, heapBytes: 0).Bytes));
        });

        Assert.InRange(heap, 0, estimate);
    });

    [Fact]
    public void Only_what_a_batch_adds_counts_closely()
    {
        var graph = new DynamicMatching();
        var footprint = new Footprint(graph.Engine, heapBytes: 0);
        graph.Apply(new UpdateBatch().Insert("a", "b").Insert("b", "c"));
        long now = footprint.Bytes;

        Assert.Equal(now, footprint.BytesWith(graph.Engine.Plan(new UpdateBatch().Delete("a", "b"))));
        Assert.Equal(now, Closely(new UpdateBatch().Delete("a", "b").RemoveVertex("c")));
        Assert.Equal(now, Closely(new UpdateBatch().Insert("b", "a")));
        Assert.Equal(now, Closely(new UpdateBatch().Delete("a", "b").Insert("a", "c")));
        Assert.Equal(now, Closely(new UpdateBatch().SetEdges("a", ["c"])));
        Assert.True(now < Closely(new UpdateBatch().Insert("a", "c").Delete("a", "b")));
        Assert.True(now < Closely(new UpdateBatch().SetEdges("a", ["b", "d"])));
        Assert.True(now < Closely(new UpdateBatch().Pin("a", "b")));

        graph.Apply(new UpdateBatch().Pin("a", "b"));
        Assert.Equal(footprint.Bytes, Closely(new UpdateBatch().Unpin("a", "b")));

        long Closely(UpdateBatch batch)
        {
            Plan plan = graph.Engine.Plan(batch);
            graph.Engine.Refine(plan);
            return footprint.BytesWith(plan);
        }
    }

    [Theory]
    [InlineData("levels")]
    [InlineData("capacities")]
    public void The_plan_of_a_batch_of_pins_covers_the_edges_that_it_parks(string kind)
    {
        (long heap, long planned) = Enumerable.Range(0, Runs).Max(_ =>
        {
            long before = GC.GetTotalMemory(forceFullCollection: true);
            var graph = new DynamicMatching(Kinds[kind]);
            var footprint = new Footprint(graph.Engine, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
            (UpdateBatch edges, UpdateBatch pins) = (new(), new());
            for (int edge = 0; edge < Edges; edge++)
            {
                edges.Insert($"l{edge % 200}", $"r{edge / 200}");
            }

            graph.Apply(edges);
            edges = new();
            graph.GetPairs().ToList().ForEach(pair => pins.Pin(pair.U, pair.V));
            long planned = footprint.BytesWith(graph.Engine.Plan(pins));
            graph.Apply(pins);
            Assert.Equal(Edges, graph.Engine.Graph.Pins.Parked.EdgeCount);
            Assert.InRange(footprint.Bytes, 0, planned);
            long grown = GC.GetTotalMemory(forceFullCollection: true) - before;
            GC.KeepAlive(graph);
            return (grown, planned);
        });

        Assert.InRange(heap, planned / 8, planned);
    }

    /// <summary>No two labels are alike, so each end of each edge gets a node, and every vertex is a pool.</summary>
    [Theory]
    [InlineData(300, 0)]
    [InlineData(1_000_000, 0)]
    [InlineData(1_000_000, 200)]
    public void The_plan_of_a_batch_of_rules_covers_their_network(int ids, int nameLength)
    {
        (long heap, long planned) = Enumerable.Range(0, Runs).Max(_ =>
        {
            long before = GC.GetTotalMemory(forceFullCollection: true);
            var graph = new DynamicMatching(Kinds["bipartite cost"] with { LeftCapacity = 3, RightCapacity = 3 });
            var footprint = new Footprint(graph.Engine, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
            long planned = LoadAndRule(graph, footprint, ids, nameLength);
            graph.Apply(new UpdateBatch());
            Assert.InRange(footprint.Bytes, 0, planned);
            Certificate read = graph.GetCertificate();
            long grown = GC.GetTotalMemory(forceFullCollection: true) - before;
            GC.KeepAlive((graph, read));
            return (grown, planned);
        });

        Assert.InRange(heap, planned / 8, planned);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    public void The_plan_of_a_batch_covers_its_deadlines_and_the_offers_that_it_asks_for(int idLength)
    {
        (long heap, long planned) = Enumerable.Range(0, Runs).Max(_ =>
        {
            long before = GC.GetTotalMemory(forceFullCollection: true);
            var graph = new DynamicMatching(Kinds["bipartite cost"] with { Clock = Clock.Batches });
            var footprint = new Footprint(graph.Engine, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
            long planned = LoadAndOffer(graph, footprint, idLength);
            Assert.InRange(footprint.Bytes, 0, planned);
            long grown = GC.GetTotalMemory(forceFullCollection: true) - before;
            Assert.Equal(Edges / 3, graph.Figures.Offers);
            return (grown, planned);
        });

        Assert.InRange(heap, planned / 8, planned);
    }

    [Fact]
    public void Counted_closely_a_few_offers_need_little_room_and_no_more_than_that()
    {
        var graph = new DynamicMatching(Kinds["bipartite cost"]);
        var footprint = new Footprint(graph.Engine, heapBytes: 0);
        graph.Apply(Enumerable.Range(0, Edges).Aggregate(
            new UpdateBatch(), (all, n) => all.SetValue($"{n / 30}".PadRight(200, '.'), $"{n % 997}", n % 7)));
        (long before, UpdateBatch batch) = (footprint.Bytes, new UpdateBatch().Offer(max: 5));

        Plan plan = graph.Engine.Plan(batch);
        graph.Engine.Refine(plan);
        long planned = footprint.BytesWith(plan);
        graph.Apply(batch);

        Assert.InRange(planned, footprint.Bytes, before + (before / 100));
    }

    private static long LoadAndOffer(DynamicMatching graph, Footprint footprint, int idLength)
    {
        var batch = new UpdateBatch();
        foreach (string id in Enumerable.Range(0, Edges / 3).Select(n => $"{n}".PadRight(idLength, '.')))
        {
            batch.SetVertex(id, Side.Left, new() { Ttl = 9, Later = [new(1) { Priority = 1 }, new(2)] })
                .SetVertex(id, Side.Right, new() { Ttl = 9 }).SetValue(id, id, 1).Forbid(id, "nobody", 9);
        }

        long planned = footprint.BytesWith(graph.Engine.Plan(batch.Offer(ttl: 5)));
        graph.Apply(batch);
        return planned;
    }

    private static long LoadAndRule(DynamicMatching graph, Footprint footprint, int ids, int nameLength)
    {
        var random = new Random(1);
        (UpdateBatch edges, UpdateBatch rules) = (new(), new UpdateBatch().SetOption(GraphOption.PerLabel, 1));
        for (int edge = 0; edge < Edges / 3; edge++)
        {
            edges.SetValue($"{random.Next(ids)}", $"{random.Next(ids)}", random.Next(1000));
            rules.Forbid($"{random.Next(ids)}", $"{random.Next(ids)}");
        }

        graph.Apply(edges);
        foreach (Vertex vertex in graph.GetVertices().Select(state => state.Vertex))
        {
            string Name() => $"{vertex.Id} {vertex.Side}".PadRight(nameLength, '.');
            rules.SetPool(Name(), 2).SetVertex(vertex.Id, vertex.Side, new() { Pool = Name(), Label = Name() });
        }

        long planned = footprint.BytesWith(graph.Engine.Plan(rules));
        graph.Apply(rules);
        return planned;
    }

    private static (long Heap, long Estimate)[] Grow(MatchingOptions options, int ids, int idLength)
    {
        List<(long, long)> steps = [];
        var random = new Random(1);
        long before = GC.GetTotalMemory(forceFullCollection: true);
        var graph = new DynamicMatching(options);
        var footprint = new Footprint(graph.Engine, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        for (int edges = 1000; edges <= Edges; edges += 1000)
        {
            var batch = new UpdateBatch();
            for (int index = 0; index < 1000; index++)
            {
                _ = options.HasValues ? batch.SetValue(Id(), Id(), random.Next(1000))
                    : options.Algorithm == Algorithm.Supplied ? batch.SetWeight(Id(), Id(), random.NextDouble() / 200)
                    : batch.Insert(Id(), Id());
            }

            Plan plan = graph.Engine.Plan(batch);
            long rough = footprint.BytesWith(plan);
            graph.Engine.Refine(plan);
            Assert.InRange(footprint.BytesWith(plan), 0, rough);
            graph.Apply(batch);
            Assert.InRange(footprint.Bytes, 0, rough);
            if (edges % 10_000 == 0)
            {
                long estimate = footprint.Bytes - footprint.SpareBytesWith(graph.Engine.Plan(new UpdateBatch()));
                steps.Add((GC.GetTotalMemory(forceFullCollection: true) - before, estimate));
            }
        }

        GC.KeepAlive(graph);
        return [.. steps];

        string Id() => $"{random.Next(ids)}".PadRight(idLength, '.');
    }
}
