using System.Net;

namespace MatchingGrpc.Web.Tests;

public sealed class MetricsTests
{
    [Fact]
    public async Task Metrics_count_what_this_server_did_and_holds()
    {
        await using TestServer server = await TestServer.StartAsync(new ServerOptions { HttpPort = 0 });
        await using TestServer other = await TestServer.StartAsync(new ServerOptions { HttpPort = 0 });
        TestGraph path = await server.CreateAsync("path");
        await path.ApplyAsync(Insert("a", "b"), Insert("b", "c"), Insert("a", "b"));
        TestGraph five = await server.CreateAsync("five");
        await five.ApplyAsync(Disjoint(0, 5), "writer", 1);
        await five.ApplyAsync(Disjoint(0, 5), "writer", 1);
        await Assert.ThrowsAsync<RpcException>(() => five.ApplyAsync(Insert("", "b")));
        using AsyncServerStreamingCall<WatchMatchingResponse> watch = five.Watch();
        await watch.ResponseStream.NextAsync();

        await UntilAsync(server, "matching_loaded_edges", 7);
        Dictionary<string, double> metrics = await server.ScrapeAsync();
        Assert.Equal(8, metrics["matching_updates_total"]);
        Assert.Equal(1, metrics["matching_ignored_updates_total"]);
        Assert.Equal(2, metrics["matching_batch_duration_seconds_count"]);
        Assert.Equal(2, metrics["matching_batch_duration_seconds_bucket{le=\"+Inf\"}"]);
        Assert.Equal(1, metrics["matching_refusals_total{reason=\"bad_update\"}"]);
        Assert.Equal(1, metrics["matching_streams"]);
        Assert.Equal(2, metrics["matching_loaded_graphs"]);
        Assert.Equal(6, metrics["matching_loaded_pairs"]);
        Assert.Equal(6, metrics["matching_loaded_upper_bound"]);
        Assert.Equal(7, metrics["matching_loaded_sparsifier_edges"]);
        Assert.Equal(0, (await other.ScrapeAsync())["matching_updates_total"]);
        Assert.Contains("dotnet_gc_collections_total", (await server.GetAsync("/metrics")).Text);

        await five.DeleteAsync();
        await UntilAsync(server, "matching_loaded_edges", 2);
        await UntilAsync(server, "matching_streams", 0);
    }

    [Fact]
    public async Task Metrics_count_values_pins_and_stale_claims()
    {
        await using TestServer server = await TestServer.StartAsync(new ServerOptions { HttpPort = 0 });
        await (await server.CreateAsync("plain")).ApplyAsync(Insert("a", "b"));
        TestGraph valued = await server.CreateAsync("valued", new GraphOptions { Objective = Objective.Cost });
        var claim = new Update { Pin = new() { U = "a", V = "b", IfPaired = true } };
        await valued.ApplyAsync(new Update { SetValue = new() { U = "a", V = "b", Value = -2.5 } });
        await valued.ApplyAsync(claim);
        await Assert.ThrowsAsync<RpcException>(() => valued.ApplyAsync(claim));

        await UntilAsync(server, "matching_loaded_pins", 1);
        Dictionary<string, double> metrics = await server.ScrapeAsync();
        Assert.Equal(1, metrics["matching_loaded_valued_graphs"]);
        Assert.Equal(-2.5, metrics["matching_loaded_value"]);
        Assert.Equal(1, metrics["matching_refusals_total{reason=\"stale_claim\"}"]);
    }

    [Fact]
    public async Task The_page_lists_an_open_offer_and_metrics_count_how_it_ended()
    {
        await using TestServer server = await TestServer.StartAsync(new ServerOptions { HttpPort = 0 });
        TestGraph graph = await server.CreateAsync(options: new() { Clock = Clock.Batches });
        await graph.ApplyAsync(Insert("a", "b"), new Update { Offer = new() { Ttl = 10 } });
        await graph.ApplyAsync(new Batch { Time = 3 });

        await UntilAsync(server, "matching_loaded_offers", 1);
        Assert.Contains(
            """
            "offers":[{"number":1,"left":7}],"waited":[3]
            """,
            (await server.GetAsync("/page/list?graph=g&kind=offers")).Text);

        await graph.ApplyAsync(new Batch { Time = 10 });
        Dictionary<string, double> metrics = await server.ScrapeAsync();
        Assert.Equal(1, metrics["matching_ended_offers_total{cause=\"expired\"}"]);
        Assert.Equal(0, metrics["matching_ended_offers_total{cause=\"accepted\"}"]);
    }

    [Fact]
    public async Task Callers_cannot_add_series()
    {
        await using TestServer server = await TestServer.StartAsync(new ServerOptions { HttpPort = 0 });
        await (await server.CreateAsync("first")).ApplyAsync(Insert("a", "b"));
        string[] before = [.. (await server.ScrapeAsync()).Keys.Order()];
        for (int n = 0; n < 20; n++)
        {
            await (await server.CreateAsync($"callers-text-{n}")).ApplyAsync(Disjoint(n, 1), $"callers-text-{n}", 1);
            await NotFoundAsync(async () => await server.Client.GetGraphAsync(new() { Graph = $"callers-text{n}" }));
            await server.GetAsync($"/callers-text-{n}");
        }

        Assert.Equal(before, (await server.ScrapeAsync()).Keys.Order());
        Assert.DoesNotContain("callers-text", (await server.GetAsync("/metrics")).Text);
    }

    [Fact]
    public async Task Health_follows_the_database()
    {
        await using Postgres postgres = await Postgres.CreateAsync();
        await using TestServer server = await TestServer.StartAsync(
            new ServerOptions { HttpPort = 0, Postgres = await postgres.CreateDatabaseAsync() });
        Assert.Equal(HttpStatusCode.OK, (await server.GetAsync("/healthz")).Status);

        await postgres.StopAsync();
        HttpAnswer away = await server.GetAsync("/healthz");
        Assert.Equal((HttpStatusCode.ServiceUnavailable, "Unhealthy"), (away.Status, away.Text));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await server.GetAsync("/page/graphs")).Status);

        await postgres.StartAsync();
        await Patience.UntilAsync(async () => (await server.GetAsync("/healthz")).Status == HttpStatusCode.OK);
    }

    private static Task UntilAsync(TestServer server, string series, double value) =>
        Patience.UntilAsync(async () => (await server.ScrapeAsync())[series] == value);
}
