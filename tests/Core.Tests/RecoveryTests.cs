using MatchingGrpc.Core.Hosting;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Tests.Oracles;

namespace MatchingGrpc.Core.Tests;

public sealed class RecoveryTests
{
    [Theory]
    [MemberData(nameof(PromiseTests.GapsAndSides), MemberType = typeof(PromiseTests))]
    public void A_snapshot_and_a_journal_give_the_same_pairs_and_the_promises_go_on(double? gap, bool bipartite)
    {
        MatchingOptions options = PromiseTests.Eager(gap, bipartite);
        var run = new CheckedMatching(options);
        var stream = new RandomStream(1, 50, 150, 12);
        for (int restart = 0; restart < 40; restart++)
        {
            var restored = new DynamicMatching(options);
            run.Matching.Engine.ExportEdges(16).ToList().ForEach(restored.Engine.RestoreUpdates);
            restored.Engine.RestorePairs(new IdPairs(), run.Matching.Engine.GetPairs());
            for (int i = 0; i < 8; i++)
            {
                List<Update> updates = stream.Next(run.Pairs);
                Delta delta = run.Apply(updates);
                restored.Engine.RestoreUpdates(Update.ToBatch(updates));
                restored.Engine.RestorePairs(delta.RemovedIds, delta.AddedIds);
            }

            GraphFigures before = run.Matching.Figures;
            restored.Classes.Apply(restored.Engine.BeginResume(before.Revision, before.Updates, before.Ignored, false));
            restored.Engine.FinishResume();
            run.Matching = restored;

            GraphFigures after = restored.Figures;
            Assert.True(run.Pairs.ToHashSet().SetEquals(restored.GetPairs()));
            Assert.Equal(
                (before.Revision, before.Vertices, before.Edges), (after.Revision, after.Vertices, after.Edges));
            Assert.InRange(after.UpperBound, 0, before.UpperBound);
            run.CheckProven(after.UpperBound);
        }
    }

    [Theory]
    [InlineData("a", "x", "a pair names an unknown vertex")]
    [InlineData("a", "c", "a pair is no edge")]
    [InlineData("a", "a", "a vertex is in two pairs")]
    public void Pairs_that_do_not_fit_the_edges_are_refused(string u, string v, string fault)
    {
        var engine = new Engine(new MatchingOptions());
        engine.RestoreUpdates(new UpdateBatch().Insert("a", "b").Insert("b", "c"));
        InvalidDataException error = Assert.Throws<InvalidDataException>(() =>
        {
            engine.RestorePairs(new IdPairs(), new UpdateBatch().Insert(u, v).Ids);
            engine.BeginResume(1, 2, 0, false);
        });
        Assert.EndsWith(fault, error.Message, StringComparison.Ordinal);
    }
}
