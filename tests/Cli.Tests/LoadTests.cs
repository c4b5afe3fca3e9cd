using System.Text.Json;
using MatchingGrpc.Cli.Load;
using MatchingGrpc.Client;
using MatchingGrpc.V1;

namespace MatchingGrpc.Cli.Tests;

public sealed class LoadTests(RunningServer server) : IClassFixture<RunningServer>
{
    private static readonly string[] Small = ["--vertices", "200", "--degree", "10", "--warm-up", "0", "--json"];

    [Fact]
    public async Task A_fixed_rate_is_never_passed_and_the_graphs_are_deleted_afterwards()
    {
        string[] load =
            ["load", "--graphs", "2", "--streams", "2", "--rate", "1000", "--batch", "10", "--seconds", "1"];

        JsonElement report = (await server.RunAsync([.. load, "--prefix", "paced", .. Small])).Json;

        Assert.Equal(4, report.Number("streams"));
        Assert.InRange(report.Number("batches") + report.Number("unsent_batches"), 0, 100);
        Assert.Equal(10 * report.Number("batches"), report.Number("updates"));
        double[] latency = [.. report.GetProperty("latency_ms").EnumerateObject().Select(key => key.Value.GetDouble())];
        Assert.Equal(latency.Order(), latency);
        Assert.True(latency[0] > 0);
        Assert.DoesNotContain("paced", (await server.RunAsync(["graphs"])).Succeeded().Output);
    }

    [Fact]
    public async Task Batches_that_an_overloaded_stream_never_sends_still_count_in_the_latency()
    {
        string[] load = ["load", "--rate", "1000000", "--batch", "1", "--in-flight", "1", "--seconds", "1"];

        JsonElement report = (await server.RunAsync([.. load, .. Small])).Json;

        // A round trip takes far more than a microsecond, so half of all batches have waited half the time or more.
        Assert.InRange(report.Number("unsent_batches"), 900_000, 1_000_000);
        Assert.True(report.GetProperty("latency_ms").GetProperty("p50").GetDouble() >= 400);
    }

    [Fact]
    public async Task A_private_server_shows_its_city_on_a_page()
    {
        await using var load = new ToolProcess(
            ["load", "--pattern", "city", "--rate", "100", "--batch", "10", "--seconds", "170", "--page", "0"]);
        await load.WaitForErrorsAsync(text => text.Contains("Page: ", StringComparison.Ordinal) && text.EndsWith('\n'));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        var page = new Uri(load.Errors.Split("Page: ")[1].Split('\n')[0]);
        Assert.Contains("<canvas", await http.GetStringAsync(page, TestContext.Current.CancellationToken));
        Assert.Contains("--page", (await server.RunAsync(["load", "--page", "0"])).Failed(2)[0]);
    }

    [Fact]
    public async Task A_graph_that_exists_is_neither_loaded_nor_deleted()
    {
        (await server.RunAsync(["replay", "-", "--graph", "mine-1"], "1 2\n")).Succeeded();

        ToolResult result = await server.RunAsync(["load", "--prefix", "mine", "--graphs", "2", .. Small]);

        Assert.Contains("mine-1 exists", Assert.Single(result.Failed()));
        Assert.Equal(1, (await server.RunAsync(["get", "mine-1", "--json"])).Json.Number("revision"));
        Assert.DoesNotContain("mine-0", (await server.RunAsync(["graphs"])).Succeeded().Output);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_adversary_deletes_only_pairs_and_keeps_the_degree(bool bipartite)
    {
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        var pattern = new AdversaryPattern(edges: 2000, vertices: 200, bipartite, seed: 1);
        using var client = new MatchingClient(server.Url);
        string graph =
            (await client.CreateGraphAsync($"{bipartite}", new() { Bipartite = bipartite }, cancellation)).Name;
        await using GraphWriter writer = await client.OpenWriterAsync(graph, cancellation);
        var batch = new BatchBuilder();
        while (pattern.Build(batch, 300))
        {
            pattern.Observe(await writer.ApplyAsync(batch, cancellation));
        }

        for (int round = 0; round < 30; round++)
        {
            pattern.Churn(batch, 40);
            MatchingDelta delta = await writer.ApplyAsync(batch, cancellation);
            pattern.Observe(delta);

            List<Edge> deleted =
                [.. Batch.Parser.ParseFrom(batch.Encoded).Updates.Select(update => update.DeleteEdge).OfType<Edge>()];
            Assert.Equal((20, 0), (deleted.Count, delta.Ignored));
            Assert.Subset(
                Ledger.Sorted(delta.Removed.Select(pair => (pair.U, pair.V))).ToHashSet(),
                Ledger.Sorted(deleted.Select(edge => (edge.U, edge.V))).ToHashSet());
        }

        Assert.Equal(2000, (await client.GetGraphAsync(graph, cancellation)).Figures.Edges);
    }
}
