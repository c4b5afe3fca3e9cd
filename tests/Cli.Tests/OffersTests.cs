using MatchingGrpc.Client;
using MatchingGrpc.V1;

namespace MatchingGrpc.Cli.Tests;

/// <summary>What the tool says of a served graph with offers, between two solves.</summary>
public sealed class OffersTests(RunningServer server) : IClassFixture<RunningServer>
{
    [Fact]
    public async Task The_tool_lists_and_watches_open_offers_and_verifies_a_graph_that_is_not_settled()
    {
        CancellationToken cancel = TestContext.Current.CancellationToken;
        using var client = new MatchingClient(server.Url);
        var options = new GraphOptions { Bipartite = true, Objective = Objective.Cost, Clock = Clock.Batches };
        await client.CreateGraphAsync("rides", new(options) { Space = new() { Reach = 5 }, SolveEvery = 60 }, cancel);
        await using GraphWriter writer = await client.OpenWriterAsync("rides", cancel);
        await writer.ApplyAsync(
            new BatchBuilder { Time = 1 }.Place("ann", Side.Left, [0, 0]).Place("d1", Side.Right, [0, 1])
                .Offer(ttl: TimeSpan.FromSeconds(10)),
            cancel);
        await writer.ApplyAsync(new BatchBuilder { Time = 4 }.Place("d1", Side.Right, [9, 9]), cancel);

        string listed = (await server.RunAsync(["offers", "rides"])).Succeeded().Output;
        string watched = (await server.RunAsync(["watch", "rides", "--until", "2"])).Succeeded().Output;

        Assert.Contains("offer 1: ann and d1; waiting for 3 s; 7 s left to answer", listed);
        Assert.Contains("not settled", watched);
        Assert.Contains("offer 1 open: ann\td1", watched);
        (await server.RunAsync(["verify", "rides"])).Succeeded();
    }
}
