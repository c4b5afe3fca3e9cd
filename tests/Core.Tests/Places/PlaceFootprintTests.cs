using MatchingGrpc.Core.Hosting;

namespace MatchingGrpc.Core.Tests.Places;

/// <summary>
/// The estimate for graphs with places against the heap, as <see cref="FootprintTests"/> does for edges.
/// </summary>
[Collection(typeof(FootprintTests))]
public sealed class PlaceFootprintTests
{
    [Theory]
    [InlineData(2, true, null, 0)]
    [InlineData(2, true, 12, 0)]
    [InlineData(2, true, null, 8)]
    [InlineData(32, true, null, 0)]
    [InlineData(2, false, null, 0)]
    public void The_plan_of_each_batch_covers_the_heap_after_it(int dimensions, bool bipartite, int? capacity, int tags)
    {
        var options = new MatchingOptions
        {
            Objective = Objective.Cost,
            Bipartite = bipartite,
            LeftCapacity = capacity,
            RightCapacity = capacity,
            Space = new() { Dimensions = dimensions, Reach = bipartite ? 0.1 : 0.02 },
        };
        (long Heap, long Planned)[][] runs = [Grow(options, tags), Grow(options, tags)];
        foreach ((int step, (_, long planned)) in runs[0].Index())
        {
            Assert.InRange(runs.Max(run => run[step].Heap), planned / 5, planned);
        }
    }

    /// <summary>The first batch brings all vertices, and the others move them.</summary>
    private static (long Heap, long Planned)[] Grow(MatchingOptions options, int tags)
    {
        (Random random, List<(long, long)> steps) = (new(1), []);
        long before = GC.GetTotalMemory(forceFullCollection: true);
        var graph = new DynamicMatching(options);
        var footprint = new Footprint(graph.Engine, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        for (int step = 0; step < 2; step++)
        {
            long planned = Apply(graph, footprint, random, tags);
            Assert.InRange(footprint.Bytes, 0, planned);
            steps.Add((GC.GetTotalMemory(forceFullCollection: true) - before, planned));
        }

        GC.KeepAlive(graph);
        return [.. steps];
    }

    private static long Apply(DynamicMatching graph, Footprint footprint, Random random, int tags)
    {
        var batch = new UpdateBatch();
        for (int vertex = 0; vertex < 6000; vertex++)
        {
            double[] at =
                [random.NextDouble(), random.NextDouble(), .. new double[graph.Options.Space!.Dimensions - 2]];
            PlaceSettings? settings =
                tags == 0 ? null : new() { Tags = [.. Enumerable.Range(0, tags).Select(tag => $"tag {tag}")] };
            batch.Place($"{vertex}", vertex % 4 == 0 ? Side.Right : Side.Left, at, settings);
        }

        long planned = footprint.BytesWith(graph.Engine.Plan(batch));
        graph.Apply(batch);
        return planned;
    }
}
