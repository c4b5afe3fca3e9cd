using static MatchingGrpc.Tests.Support.RuleUpdates;

namespace MatchingGrpc.Server.Tests;

public sealed class OfferCallTests
{
    private const double Hour = 3600;

    private static GraphOptions Rides => new() { Bipartite = true, Objective = Objective.Cost, Clock = Clock.Server };

    [Theory]
    [InlineData(Objective.Pairs)]
    [InlineData(Objective.Cost)]
    public async Task Racing_takers_get_each_pair_once_and_one_of_two_acceptances_counts(Objective objective)
    {
        await using TestServer server = await TestServer.StartAsync();
        TestGraph graph = await server.CreateAsync(options: new(Rides) { Objective = objective });
        await graph.ApplyAsync(
        [
            .. from rider in Enumerable.Range(0, 40)
               from driver in Enumerable.Range(0, 40)
               select objective == Objective.Cost
                   ? Value($"r{rider}", $"d{driver}", rider * driver % 7)
                   : Insert($"r{rider}", $"d{driver}"),
        ]);

        Delta[] taken = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => graph.ApplyAsync(Offers(6))));
        Offer[] offers = [.. taken.SelectMany(delta => delta.Offers)];
        Delta[] answered = await Task.WhenAll(offers.Concat(offers).Select(each => graph.ApplyAsync(Accept(each))));

        Assert.Equal(80, offers.SelectMany(offer => new[] { offer.U, offer.V }).Distinct().Count());
        Assert.Equal(
            offers.OrderBy(offer => offer.Number),
            answered.SelectMany(delta => delta.EndedOffers).Select(end => end.Offer).OrderBy(offer => offer.Number));
        Assert.Equal(40, answered.Sum(delta => delta.LateAnswers.Count));
        Assert.Equal(0, (await graph.FiguresAsync()).Vertices);
    }

    [Fact]
    public async Task A_quiet_graph_writes_a_batch_when_something_is_due_and_none_twice_if_the_clock_jumps_back()
    {
        await using TestServer server = await TestServer.StartAsync();
        TestGraph graph = await server.CreateAsync(options: Rides);
        using var watch = graph.Watch(after: 0);
        Delta first = await graph.ApplyAsync(Waits("ann", Hour), Waits("bo", 2 * Hour));
        Assert.Equal(1, (await graph.FiguresAsync()).Revision);

        server.Clock.Shift(Hour);
        Delta due = await NextDeltaAsync(watch, after: 1);
        Assert.Equal(["ann"], due.Expired.Select(vertex => vertex.Id));
        Assert.InRange(due.Time, first.Time + Hour, first.Time + (2 * Hour));

        server.Clock.Shift(-5 * Hour);
        Delta behind = await graph.ApplyAsync();
        Assert.Equal((3, due.Time, 0), (behind.Revision, behind.Time, behind.Expired.Count));
        server.Clock.Shift(6 * Hour);
        Assert.Equal(["bo"], (await NextDeltaAsync(watch, after: 3)).Expired.Select(vertex => vertex.Id));
    }

    [Fact]
    public async Task Offers_survive_a_restart_and_a_copy_and_a_loaded_graph_catches_up_before_it_answers()
    {
        using var folder = new ScratchFolder();
        await using TestServer server = await TestServer.StartAsync(folder: folder["data"]);
        TestGraph graph = await server.CreateAsync(options: new(Rides) { SolveEvery = 1e11 });
        await graph.ApplyAsync(Waits("ann", Hour), Value("ann", "d1", 1), Value("bo", "d2", 1));
        Offer[] offers = [.. (await graph.ApplyAsync(Offers(1, 2 * Hour), Offers(1, 9 * Hour))).Offers];
        Assert.False((await graph.ApplyAsync(Delete("ann", "d1"), Value("cy", "d3", 1))).Settled);

        await server.RestartAsync();
        TestGraph copy = await graph.CopyToAsync(server, "copy");
        Assert.Equal(offers, await copy.OffersAsync());
        Assert.Equal(await graph.FiguresAsync(), await copy.FiguresAsync());
        await server.Client.GetCertificate(new() { Graph = copy.Name }).ToListAsync();
        Assert.Equal(3, (await copy.PairsAsync()).Count);

        await server.StopAsync();
        server.Clock.Shift(3 * Hour);
        await server.StartAgainAsync();
        foreach (TestGraph each in (TestGraph[])[graph, copy])
        {
            Assert.Equal(offers[1..], await each.OffersAsync());
            Assert.Equal(4, (await each.FiguresAsync()).Vertices);
            Delta delta = await each.ApplyAsync(Accept(offers[0]), Accept(offers[1]), Offers(9));
            Assert.Equal([1], delta.LateAnswers);
            Assert.Equal([(3L, "cy")], delta.Offers.Select(offer => (offer.Number, offer.U)));
        }
    }

    [Fact]
    public async Task A_graph_of_places_with_a_declined_pair_is_copied_and_loaded()
    {
        using var folder = new ScratchFolder();
        await using TestServer server = await TestServer.StartAsync(folder: folder["data"]);
        TestGraph graph = await server.CreateAsync(options: new(Rides) { Space = new() { Dimensions = 1 } });
        await graph.ApplyAsync(At("ann", Side.Left, 0), At("d1", Side.Right, 1), At("d2", Side.Right, 2), Offers(1));
        Delta declined = await graph.ApplyAsync(new Update { Decline = new() { Offer = 1 } }, Offers(1));

        TestGraph copy = await graph.CopyToAsync(server, "copy");
        await server.RestartAsync();

        Assert.Equal("d2", Assert.Single(declined.Offers).V);
        Assert.Equal(declined.Offers, await copy.OffersAsync());
        Assert.Equal(declined.Offers, await graph.OffersAsync());
    }

    [Fact]
    public async Task Lists_of_more_than_one_message_come_whole_in_a_delta_and_in_a_snapshot()
    {
        await using TestServer server = await TestServer.StartAsync();
        TestGraph graph = await server.CreateAsync(options: new(Rides) { Clock = Clock.Batches });
        string[] ids = [.. Enumerable.Range(0, 22_000).Select(n => $"{n}".PadLeft(200, 'x'))];
        await graph.StreamAsync(
            ids.Chunk(2000).Select(some => BatchOf(some.SelectMany(id => new[] { Waits(id, 9), Value(id, id, 1) }))));

        List<StreamUpdatesResponse> made = await graph.StreamAsync([BatchOf(Offers(ids.Length, ttl: 5))]);
        using var watch = graph.Watch();
        List<Offer> seen = [];
        do
        {
            Assert.True(await watch.ResponseStream.MoveNext());
            seen.AddRange(watch.ResponseStream.Current.Snapshot.Offers);
        }
        while (watch.ResponseStream.Current.Snapshot.More);
        List<StreamUpdatesResponse> over = await graph.StreamAsync([new Batch { Time = 9 }]);

        Assert.Equal(ids.Order(), seen.Select(offer => offer.U).Order());
        Assert.Equal(seen, made.SelectMany(part => part.Delta.Offers));
        Assert.Equal(
            seen, over.SelectMany(part => part.Delta.EndedOffers, (_, end) => end.Offer).OrderBy(each => each.Number));
        Assert.Equal(ids.Order(), over.SelectMany(part => part.Delta.Expired, (_, vertex) => vertex.Id).Order());
        Assert.Single(over, part => !part.Delta.More);
    }

    [Fact]
    public async Task A_reader_that_needs_the_proof_settles_the_graph_once_and_changes_nothing_else()
    {
        const string Reader = "reader-0123456789abcdef", Writer = "writer-0123456789abcdef";
        await using TestServer server = await TestServer.StartAsync(
            new ServerOptions { Access = new() { ReadTokens = [Reader], WriteTokens = [Writer] } });
        Metadata reads = new() { { "authorization", $"Bearer {Reader}" } };
        Metadata writes = new() { { "authorization", $"Bearer {Writer}" } };
        var options = new GraphOptions(Rides) { Clock = Clock.Batches, SolveEvery = 60 };
        await server.Client.CreateGraphAsync(new() { Graph = "g", Options = options }, writes);
        await server.Client.ApplyUpdatesAsync(new() { Graph = "g", Batch = BatchOf(Value("a", "b", 1)) }, writes);
        var ask = new ExplainRequest { Graph = "g", Vertex = Left("a") };

        ExplainResponse first = await server.Client.ExplainAsync(ask, reads);
        ExplainResponse second = await server.Client.ExplainAsync(ask, reads);

        Figures figures = (await server.Client.GetGraphAsync(new() { Graph = "g" }, reads)).Graph.Figures;
        Assert.Equal((2, ExplainReason.Full, first), (first.Revision, first.Reason, second));
        Assert.Equal((2, 0, 0, 1), (figures.Revision, figures.Time, figures.Offers, figures.Edges));
    }

    [Fact]
    public async Task A_later_reach_with_too_many_edges_holds_time_up_until_a_batch_makes_room()
    {
        await using TestServer server = await TestServer.StartAsync(new Limits { MaxEdges = 3 });
        TestGraph graph = await server.CreateAsync(
            options: new() { Clock = Clock.Server, Space = new() { Dimensions = 1, Reach = 1 } });
        Update[] tickets = [.. Enumerable.Range(0, 4).Select(n => At($"{n}", Side.Left, 10 * n))];
        Array.ForEach(tickets, ticket => ticket.Place.Later.Add(new Later { After = Hour, Reach = 99 }));
        await graph.ApplyAsync(tickets);

        server.Clock.Shift(Hour);

        Assert.Equal(1, (await graph.FiguresAsync()).Revision);
        await RefusedAsync(
            StatusCode.ResourceExhausted, ErrorReason.LimitExceeded, "lower the reach", () => graph.ApplyAsync());
        Assert.Equal(1, (await graph.ApplyAsync(Remove("0"))).Matching);
    }

    [Fact]
    public async Task A_token_applies_its_batch_at_the_time_of_its_preview()
    {
        await using TestServer server = await TestServer.StartAsync();
        TestGraph graph = await server.CreateAsync(options: Rides);
        var request = new ApplyUpdatesRequest { Graph = graph.Name, Batch = BatchOf(Value("a", "b", 1), Offers(1)) };
        Delta preview = (await server.Client.ApplyUpdatesAsync(new(request) { Preview = true })).Delta;

        server.Clock.Shift(5);
        (request.PreviewToken, preview.Token) = (preview.Token, "");

        Assert.Single(preview.Offers);
        Assert.Equal(preview, (await server.Client.ApplyUpdatesAsync(request)).Delta);
    }

    [Theory]
    [InlineData(Clock.Server, "a batch has no time")]
    [InlineData(Clock.Unspecified, "needs a graph that was created with a clock")]
    public async Task Only_a_graph_with_the_writers_clock_takes_a_time(Clock clock, string cause)
    {
        await using TestServer server = await TestServer.StartAsync();
        TestGraph graph = await server.CreateAsync(options: new() { Clock = clock });
        TestGraph timed = await server.CreateAsync("timed", new() { Clock = Clock.Batches, DeclaredVertices = true });

        await RefusedAsync(
            StatusCode.InvalidArgument, ErrorReason.BadUpdate, cause, () => graph.ApplyAsync(new Batch { Time = 1 }));
        await timed.ApplyAsync(new Update { AddVertex = new() { Id = "a", Ttl = 2 } });
        Assert.Single((await timed.ApplyAsync(new Batch { Time = 2, ListIgnored = true })).Delta.Expired);
    }

    private static Update Waits(string id, double ttl) => Set(new() { Vertex = new() { Id = id }, Ttl = ttl });

    private static Update At(string id, Side side, double position) =>
        new() { Place = new() { Vertex = new() { Id = id, Side = side }, Position = { position } } };

    private static Update Offers(int max, double ttl = Hour) => new() { Offer = new() { Max = max, Ttl = ttl } };

    private static Update Accept(Offer offer) => new() { Accept = new() { Offer = offer.Number } };

    private static async Task<Delta> NextDeltaAsync(AsyncServerStreamingCall<WatchMatchingResponse> watch, long after)
    {
        do
        {
            Assert.True(await watch.ResponseStream.MoveNext());
        }
        while (!(watch.ResponseStream.Current.Delta?.Revision > after));

        return watch.ResponseStream.Current.Delta;
    }
}
