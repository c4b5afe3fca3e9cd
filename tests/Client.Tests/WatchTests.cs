namespace MatchingGrpc.Client.Tests;

public sealed class WatchTests : ClientTest
{
    [Fact]
    public async Task A_watch_resumes_after_a_saved_position_with_no_snapshot()
    {
        await StartAsync();
        await AddPairsAsync(first: 1, count: 2);
        MatchingDelta snapshot = await Client.WatchAsync("g", null, Patience).FirstAsync(Patience);
        await AddPairsAsync(first: 3, count: 2);

        var deltas = await Client.WatchAsync("g", snapshot.Position, Patience).Take(2).ToListAsync(Patience);

        Assert.Equal(
            (true, SnapshotCause.Start, 2), (snapshot.IsSnapshot, snapshot.SnapshotCause, snapshot.Added.Count));
        Assert.Equal([(3, false), (4, false)], deltas.Select(delta => (delta.Revision, delta.IsSnapshot)));
    }

    [Fact]
    public async Task A_mirror_holds_the_servers_pairs_after_every_batch()
    {
        await StartAsync();
        Step[] steps = [.. Step.Random(seed: 3, vertices: 40).Take(2000)];
        var ledger = new Ledger(steps);
        await using GraphWriter writer = await Client.OpenWriterAsync("g", Patience);
        await using MatchingMirror mirror = await Client.OpenMirrorAsync("g", Patience);

        foreach (Step[] batch in steps.Chunk(10))
        {
            MatchingDelta delta = await writer.ApplyAsync(BatchOf(batch), Patience);
            Enter(delta, ledger);
            await mirror.WaitForAsync(delta.Revision, Patience);

            Assert.Equal(ledger.Pairs, Ends(mirror.GetPairs()));
            Assert.Equal((delta.Revision, delta.UpperBound), (mirror.Revision, mirror.UpperBound));
            Assert.All(
                ledger.Pairs, pair => Assert.Equal(pair, (mirror.MateOf(pair.Item2)!, mirror.MateOf(pair.Item1)!)));
            Assert.Equal(2 * delta.Matching, Enumerable.Range(0, 40).Count(id => mirror.MateOf($"{id}") is not null));
        }
    }

    [Fact]
    public async Task A_mirror_keeps_the_two_sides_of_a_bipartite_graph_apart()
    {
        await StartAsync(options: new() { Bipartite = true });
        await using GraphWriter writer = await Client.OpenWriterAsync("g", Patience);
        await using MatchingMirror mirror = await Client.OpenMirrorAsync("g", Patience);

        await writer.ApplyAsync(new BatchBuilder().Insert("1", "2").Insert("2", "1").Insert("3", "3"), Patience);
        await writer.ApplyAsync(new BatchBuilder().Delete("2", "1"), Patience);
        await mirror.WaitForAsync(2, Patience);

        string[] ids = ["1", "2", "3"];
        Assert.Equal(["2", null, "3"], ids.Select(id => mirror.MateOf(id)));
        Assert.Equal([null, "1", "3"], ids.Select(id => mirror.MateOf(id, Side.Right)));
    }

    [Fact]
    public async Task A_mirror_that_has_fallen_behind_the_history_drops_its_old_pairs()
    {
        await StartAsync(new() { HistoryRevisions = 2 });
        await AddPairsAsync(first: 0, count: 1);
        await using MatchingMirror mirror = await Client.OpenMirrorAsync("g", Patience);
        await using GraphWriter writer = await Bystander.OpenWriterAsync("g", Patience);
        Relay.Break();
        await writer.ApplyAsync(new BatchBuilder().RemoveVertex("u0"), Patience);
        await AddPairsAsync(first: 1, count: 10);
        Assert.Equal("v0", mirror.MateOf("u0"));

        Relay.Mend();

        await mirror.WaitForAsync(12, Patience);
        Assert.Equal((null, 10), (mirror.MateOf("u0"), mirror.Matching));
    }

    [Fact]
    public async Task A_mirror_has_the_open_offers_from_its_start_from_deltas_and_after_falling_behind()
    {
        await StartAsync(new() { HistoryRevisions = 2 });
        await AddPairsAsync(first: 0, count: 4);
        await using GraphWriter writer = await Bystander.OpenWriterAsync("g", Patience);
        await writer.ApplyAsync(new BatchBuilder().Offer(max: 2), Patience);
        await using MatchingMirror mirror = await Client.OpenMirrorAsync("g", Patience);
        Assert.Equal([1, 2], mirror.GetOffers().Select(offer => offer.Number));

        MatchingDelta delta = await writer.ApplyAsync(new BatchBuilder().Accept(1).Offer(max: 1), Patience);
        await mirror.WaitForAsync(delta.Revision, Patience);
        Assert.Equal([2, 3], mirror.GetOffers().Select(offer => offer.Number));

        Relay.Break();
        delta = await writer.ApplyAsync(new BatchBuilder().Decline(2).Offer(), Patience);
        await AddPairsAsync(first: 4, count: 10);
        Relay.Mend();
        await mirror.WaitForAsync(delta.Revision + 10, Patience);
        Assert.Equal([3, 4], mirror.GetOffers().Select(offer => offer.Number));
        Assert.Equal(delta.Offers[0], mirror.GetOffers()[1]);
    }

    [Fact]
    public async Task A_mirror_of_a_deleted_graph_says_so_and_gives_no_stale_answer()
    {
        await StartAsync();
        await using MatchingMirror mirror = await Client.OpenMirrorAsync("g", Patience);

        await Client.DeleteGraphAsync("g", Patience);

        await FailureAsync(mirror.WaitForAsync(1, Patience), StatusCode.NotFound);
        Assert.Throws<MatchingException>(() => mirror.MateOf("u"));
        await FailureAsync(Client.OpenMirrorAsync("g", Patience), StatusCode.NotFound);
    }
}
