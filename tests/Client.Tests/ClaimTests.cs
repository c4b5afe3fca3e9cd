namespace MatchingGrpc.Client.Tests;

/// <summary>Pins with <c>if_paired</c>, and what a writer does after one is refused.</summary>
public sealed class ClaimTests : ClientTest
{
    [Fact]
    public async Task A_stale_claim_fails_alone_and_leaves_no_revision()
    {
        await StartAsync();
        await using GraphWriter writer = await Client.OpenWriterAsync("g", Patience);
        await writer.ApplyAsync(NewPair(1), Patience);

        Task<MatchingDelta?> stale = writer.TryClaimAsync(Claim("u1", "v2").Delete("u1", "v1"), Patience);
        Task<MatchingDelta> behind = await writer.SendAsync(NewPair(2), Patience);
        Task<MatchingDelta?> first = writer.TryClaimAsync(Claim("u1", "v1"), Patience);
        Task<MatchingDelta?> second = writer.TryClaimAsync(Claim("u1", "v1"), Patience);

        Assert.Equal((null, 2, 3, null), (await stale, (await behind).Revision, (await first)?.Revision, await second));
        Assert.Equal(4, (await writer.ApplyAsync(NewPair(3), Patience)).Revision);
        Assert.True(await FiguresAsync() is { Matching: 3, Pins: 1, Updates: 4 });
    }

    [Fact]
    public async Task A_stale_claim_in_an_ordinary_batch_ends_the_writer()
    {
        await StartAsync();
        await using GraphWriter writer = await Client.OpenWriterAsync("g", Patience);

        MatchingException refusal =
            await FailureAsync(writer.ApplyAsync(Claim("a", "b"), Patience), StatusCode.FailedPrecondition);

        Assert.Equal(ErrorReason.StaleClaim, refusal.Detail.Reason);
        await FailureAsync(writer.TryClaimAsync(Claim("a", "b"), Patience), StatusCode.Aborted);
    }

    [Fact]
    public async Task Claims_whose_answers_were_lost_keep_their_outcomes()
    {
        await StartAsync();
        await using GraphWriter writer = await Client.OpenWriterAsync("g", Patience);
        await writer.ApplyAsync(NewPair(1), Patience);
        Relay.LoseAnswers();
        Task<MatchingDelta?> won = writer.TryClaimAsync(Claim("u1", "v1"), Patience);
        Task<MatchingDelta?> stale = writer.TryClaimAsync(Claim("u1", "v1"), Patience);
        Task<MatchingDelta> behind = await writer.SendAsync(NewPair(2), Patience);
        await ReachAsync(2);

        Relay.Mend();

        // An empty batch has taken the number of the stale claim, so that no late copy of it can be applied.
        Assert.Equal((2, null, 4), ((await won)?.Revision, await stale, (await behind).Revision));
        Assert.True(await FiguresAsync() is { Matching: 2, Pins: 1, Updates: 3 });
    }

    [Fact]
    public async Task Of_two_writers_that_race_none_claims_a_vertex_twice_or_a_pair_that_is_gone()
    {
        const int Vertices = 60;
        await StartAsync(options: new() { Bipartite = true, Objective = Objective.Cost });
        var random = new Random(1);
        await using GraphWriter mover = await Bystander.OpenWriterAsync("g", Patience);
        await mover.ApplyAsync(Revalue(from u in Ids() from v in Ids() select (u, v)), Patience);

        Task<(List<(long Revision, Pair Pair)> Won, int Stale)[]> racing =
            Task.WhenAll(Task.Run(() => RaceAsync(Client)), Task.Run(() => RaceAsync(Bystander)));
        for (int moves = 0; !racing.IsCompleted && moves < 2000; moves++)
        {
            string moved = $"{random.Next(Vertices)}";
            await mover.ApplyAsync(Revalue(Ids().Select(v => (moved, v))), Patience);
        }

        var claims = (await racing).SelectMany(racer => racer.Won).ToDictionary(won => won.Revision, won => won.Pair);
        Assert.Equal(Vertices, claims.Count);
        Assert.Equal(Vertices, claims.Values.DistinctBy(pair => pair.U).Count());
        Assert.Equal(Vertices, claims.Values.DistinctBy(pair => pair.V).Count());
        Assert.InRange((await racing).Sum(racer => racer.Stale), Vertices, int.MaxValue);

        // The history shows that each claim met a standing pair, and that no later batch parted it.
        (HashSet<Pair> pairs, HashSet<Pair> claimed) = ([], []);
        Graph graph = await Client.GetGraphAsync("g", Patience);
        var history = Client.WatchAsync("g", new() { Incarnation = graph.Incarnation }, Patience);
        await foreach (MatchingDelta delta in history.Take((int)graph.Figures.Revision))
        {
            Assert.False(delta.IsSnapshot);
            Pair? pair = claims.GetValueOrDefault(delta.Revision);
            Assert.True(pair is null || (pairs.Contains(pair) && claimed.Add(pair)));
            Assert.DoesNotContain(delta.Removed, claimed.Contains);
            pairs.ExceptWith(delta.Removed);
            pairs.UnionWith(delta.Added);
        }

        Assert.Equal(Vertices, claimed.Count);

        static IEnumerable<string> Ids() => Enumerable.Range(0, Vertices).Select(n => $"{n}");

        BatchBuilder Revalue(IEnumerable<(string U, string V)> edges) =>
            edges.Aggregate(new BatchBuilder(), (batch, edge) => batch.SetValue(edge.U, edge.V, random.Next(1000)));

        // Both go through the pairs as they last saw them, so each meets every claim of the other.
        async Task<(List<(long, Pair)>, int)> RaceAsync(MatchingClient client)
        {
            await using GraphWriter writer = await client.OpenWriterAsync("g", Patience);
            (List<(long, Pair Pair)> won, int stale) = ([], 0);
            GetMatchingResponse seen;
            do
            {
                seen = await client.GetMatchingAsync("g", Patience);
                IEnumerable<Pair> ends = seen.Pairs.Select(pair => new Pair { U = pair.U, V = pair.V });
                foreach (Pair pair in ends.Except(won.Select(own => own.Pair)).ToList())
                {
                    MatchingDelta? delta = await writer.TryClaimAsync(Claim(pair.U, pair.V), Patience);
                    stale += delta is null ? 1 : 0;
                    won.AddRange(delta is null ? [] : [(delta.Revision, pair)]);
                }
            }
            while (seen.Graph.Figures.Pins < Vertices);
            return (won, stale);
        }
    }

    private static BatchBuilder Claim(string u, string v) => new BatchBuilder().Pin(u, v, ifPaired: true);
}
