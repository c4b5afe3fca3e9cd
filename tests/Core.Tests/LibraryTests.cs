using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Tests.Oracles;

namespace MatchingGrpc.Core.Tests;

public sealed class LibraryTests
{
    public static TheoryData<MatchingOptions, string> BadOptions => new()
    {
        { new() { Gap = 1 }, "gap must be" },
        { new() { Gap = double.NaN }, "gap must be" },
        { new() { Delta = 0 }, "delta must be" },
        { new() { ClassRatio = 1 }, "class ratio must be" },
        { new() { Beta = 2 }, "beta must be" },
        { new() { DegreeThreshold = 1 }, "degree threshold must be" },
        { new() { Laziness = 1 }, "laziness must be" },
        { new() { Algorithm = (Algorithm)9 }, "algorithm 9 is unknown" },
    };

    [Theory]
    [MemberData(nameof(BadOptions), DisableDiscoveryEnumeration = true)]
    public void Bad_options_are_refused_with_the_reason(MatchingOptions options, string reason) =>
        Assert.StartsWith(
            reason,
            Assert.Throws<ArgumentException>(() => new DynamicMatching(options)).Message,
            StringComparison.Ordinal);

    [Fact]
    public void Ids_are_opaque()
    {
        string[] ids = ["7", "007", "7\0", "\0", "1234567", "12345678", "123456789", "é", "e\u0301", new('x', 5000)];
        var matching = new DynamicMatching();
        Delta delta = matching.Apply(Update.ToBatch(ids.Chunk(2).Select(pair => Update.Insert(pair[0], pair[1]))));

        Assert.Equal(5, delta.Added.Count);
        Assert.All(ids.Index(), id => Assert.Equal(ids[id.Index ^ 1], matching.MateOf(id.Item)));
        Assert.Null(matching.MateOf(""));
    }

    [Fact]
    public void The_sides_of_a_bipartite_graph_have_separate_ids()
    {
        var matching = new DynamicMatching(new MatchingOptions { Bipartite = true });
        matching.Apply(new UpdateBatch().Insert("1", "1").Insert("2", "3"));
        Delta delta = matching.Apply(new UpdateBatch().RemoveVertex("3").RemoveVertex("1", Side.Right));

        Assert.Equal([new Pair("1", "1")], delta.Removed);
        Assert.Equal((1, "2"), (delta.Ignored, matching.MateOf("3", Side.Right)));
    }

    [Theory]
    [InlineData(new byte[] { }, "updates[1]: a vertex id is empty")]
    [InlineData(new byte[] { 0xC3 }, "updates[1]: a vertex id is not valid UTF-8")]
    public void A_bad_batch_is_refused_whole(byte[] id, string message)
    {
        var matching = new DynamicMatching();
        matching.Apply(new UpdateBatch().Insert("a", "b"));
        GraphFigures before = matching.Figures;

        // The second id would complete the first if the two were read as one text.
        UpdateBatch batch = new UpdateBatch().Delete("a", "b").Insert(id, id.Length == 0 ? "c"u8 : [0xA9]);

        Assert.Equal(message, Assert.Throws<InvalidBatchException>(() => matching.Apply(batch)).Message);
        Assert.Equal((before, "b"), (matching.Figures, matching.MateOf("a")));
    }

    [Fact]
    public void The_edge_limit_judges_the_end_of_a_batch()
    {
        var run = new CheckedMatching(new MatchingOptions());
        var stream = new RandomStream(2, 12, 40, 10);
        int refused = 0;
        for (int i = 0; i < 500; i++)
        {
            var limited = new DynamicMatching();
            run.Matching.Engine.ExportEdges(100).ToList().ForEach(batch => limited.Apply(batch));
            int limit = limited.Engine.MaxEdges = run.Edges.Count + (i % 3);
            List<Update> updates = stream.Next(run.Pairs);
            run.Apply(updates);
            Exception? error = Record.Exception(() => limited.Apply(Update.ToBatch(updates)));
            Assert.Equal(run.Edges.Count > limit, error is InvalidBatchException { Fault: BatchFault.TooManyEdges });
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 20, 480);
    }

    [Fact]
    public void An_endless_stream_of_new_ids_reuses_its_memory_and_allocates_next_to_nothing()
    {
        const int Alive = 500;
        var matching = new DynamicMatching();
        var delta = new Delta();
        var random = new Random(1);
        UpdateBatch[] batches = [.. Enumerable.Range(Alive, 30_000).Select(arrival => Update.ToBatch(
            Enumerable.Range(0, 4)
                .Select(_ => Update.Insert($"vertex {arrival}", $"vertex {arrival - random.Next(1, 40)}"))
                .Append(new Update(UpdateKind.RemoveVertex, $"vertex {arrival - Alive}", ""))))];
        Array.ForEach(batches[..15_000], batch => matching.Apply(batch, delta));

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 15_000; i < batches.Length; i++)
        {
            matching.Apply(batches[i], delta);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 15_000 * 8);
        Assert.InRange(matching.Engine.Stages.Ids.Limit, Alive, Alive + 50);
    }
}
