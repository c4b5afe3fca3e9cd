using System.Globalization;
using PuppeteerSharp;

namespace MatchingGrpc.Web.Tests;

/// <summary>The status page in real Chromium. Any script error or breach of its policy fails a test.</summary>
public sealed class BrowserTests
{
    private const string Script = "<script>alert(1)</script>";
    private const string Image = "<img src=x onerror=alert(2)> & \"#?/+%20 東";

    [Fact]
    public async Task Under_load_the_page_follows_the_graph_and_ends_at_its_figures()
    {
        await using Tab tab = await Tab.StartAsync();
        await using TestServer server = await TestServer.StartAsync(new ServerOptions { HttpPort = 0 });
        await tab.OpenAsync(server.Server.HttpAddress!);
        await tab.UntilAsync("h1", "No graphs yet");

        TestGraph graph = await server.CreateAsync(Script);
        using var stop = new CancellationTokenSource();
        Task load = LoadAsync(graph, stop.Token);
        await tab.UntilAsync("h1", Script);
        string[] revision = await tab.TextsAsync("#revision");
        await tab.UntilAsync("#revision", later => !later.SequenceEqual(revision));
        await tab.UntilAsync("#rate", rate => Number(rate[0]) > 0);
        await tab.UntilAsync("#latency", latency => latency[0].EndsWith('s'));
        foreach (string line in new[] { "pairs", "bound", "share", "promise", "rate", "mean", "slowest" })
        {
            await tab.UntilAsync($".line.{line}", drawn => drawn.Length > 0);
        }

        await tab.Page.HoverAsync("#rate-chart");
        await tab.UntilAsync(".reading .rate", reading => reading is [['U', ..]]);
        await stop.CancelAsync();
        await load;

        GetGraphResponse last = await server.Client.GetGraphAsync(new() { Graph = Script });
        Figures figures = last.Graph.Figures;
        await tab.UntilAsync("#revision", $"Revision {figures.Revision:N0}");
        await tab.UntilAsync(
            "#pairs, #bound, #edges",
            $"{figures.Matching:N0}", $"At most {figures.UpperBound:N0} are possible", $"{figures.Edges:N0}");
        await tab.UntilAsync(
            "#classes td:nth-child(n+3)", [.. last.Classes.SelectMany(c => new[] { $"{c.Kept:N0}", $"{c.Edges:N0}" })]);
        Assert.NotEmpty(last.Classes);
        Pair pair = (await graph.PairsAsync())[0];
        await tab.SubmitAsync("#vertex", pair.V);
        await tab.UntilAsync("#mate bdi", pair.V, pair.U);
        Assert.All(tab.Requests, url => Assert.StartsWith(server.Server.HttpAddress!.AbsoluteUri, url));
    }

    [Fact]
    public async Task Names_and_ids_stay_text_under_a_strict_policy()
    {
        await using Tab tab = await Tab.StartAsync();
        await using TestServer server = await TestServer.StartAsync(new ServerOptions { HttpPort = 0 });
        await server.CreateAsync("0 first");
        TestGraph graph = await server.CreateAsync(Image, new GraphOptions { Bipartite = true, GapNone = true });
        await graph.ApplyAsync(Insert(Script, Image));
        await tab.OpenAsync(server.Server.HttpAddress!);
        await tab.UntilAsync("nav bdi", "0 first", Image);

        await tab.ClickAsync("nav li:last-child a");
        await tab.UntilAsync("h1, #options li", Image, "bipartite", "levels", "gap none");
        await tab.SubmitAsync("#vertex", Image);
        await tab.UntilAsync("#mate bdi", Image, Script);
        await graph.DeleteAsync();
        await tab.UntilAsync("#problem, h1", $"There is no graph {Image}");
        Assert.Empty(await tab.Page.QuerySelectorAllAsync("main img, main script, nav img, nav script"));

        string policy = (await server.GetAsync("/")).Headers.GetValues("Content-Security-Policy").Single();
        Assert.StartsWith("default-src 'none'", policy);
        Assert.DoesNotContain("unsafe", policy);
        Assert.Contains("require-trusted-types-for 'script'", policy);
    }

    [Fact]
    public async Task The_page_asks_for_a_token_and_keeps_it_out_of_addresses_and_cookies()
    {
        const string Token = "reader-0123456789abcdef";
        await using Tab tab = await Tab.StartAsync();
        await using TestServer server = await TestServer.StartAsync(
            new ServerOptions { HttpPort = 0, Access = new() { ReadTokens = [Token], WriteTokens = ["w"] } });
        await server.Client.CreateGraphAsync(new() { Graph = "g" }, new Metadata { { "authorization", "Bearer w" } });
        await tab.OpenAsync(server.Server.HttpAddress!);
        await tab.UntilAsync("h1, nav a, #refusal", "This server needs a token");

        await tab.SubmitAsync("#token", "wrong");
        await tab.UntilAsync("#refusal", "The server does not know this token.");
        await tab.SubmitAsync("#token", Token);
        await tab.UntilAsync("h1", "g");
        await tab.Page.ReloadAsync();
        await tab.UntilAsync("h1", "g");
        Assert.DoesNotContain(tab.Requests, url => url.Contains(Token));
        Assert.Empty(await tab.Page.GetCookiesAsync());

        await Task.WhenAll(tab.Page.WaitForNavigationAsync(), tab.ClickAsync("#sign-out"));
        await tab.UntilAsync("h1, nav a, #refusal", "This server needs a token");
    }

    [Fact]
    public async Task The_page_turns_through_many_graphs_rides_through_a_restart_and_fits_a_phone()
    {
        await using Tab tab = await Tab.StartAsync();
        using var folder = new ScratchFolder();
        await using TestServer server = await TestServer.StartAsync(
            new ServerOptions { HttpPort = Ports.Reserve(), DataDirectory = folder["data"] });
        string[] names = [.. Enumerable.Range(10, 52).Select(n => $"{n}".PadRight(200, 'w'))];
        TestGraph[] graphs = await Task.WhenAll(names.Select(name => server.CreateAsync(name)));
        await graphs[0].ApplyAsync(Insert("a", "b"));
        await tab.OpenAsync(server.Server.HttpAddress!);
        await tab.UntilAsync("nav bdi", names[..50]);
        await tab.ClickAsync("#next-page");
        await tab.UntilAsync("nav bdi, nav button:enabled", ["Previous", .. names[50..]]);
        await tab.ClickAsync("#previous-page");
        await tab.UntilAsync("nav bdi, nav button:enabled", ["Next", .. names[..50]]);

        await server.StopAsync();
        await tab.UntilAsync("#connection, #problem", "Offline", "The server does not answer.");
        await server.StartAgainAsync();
        await tab.UntilAsync("#idle", idle => idle.Length == 1);
        await tab.UntilAsync("#connection, #problem, #pairs", "Live", "1");
        await tab.SubmitAsync("#vertex", "a");
        await tab.UntilAsync("#idle, #mate bdi", "a", "b");

        await tab.Page.SetViewportAsync(new ViewPortOptions { Width = 375, Height = 700 });
        await Patience.UntilAsync(() => tab.Page.EvaluateExpressionAsync<bool>(
            "innerWidth === 375 && document.documentElement.scrollWidth <= 375"));
    }

    private static long Number(string text) =>
        long.Parse(text, NumberStyles.AllowThousands, CultureInfo.InvariantCulture);

    private static async Task LoadAsync(TestGraph graph, CancellationToken stop)
    {
        const int MostBatches = 20_000;
        using var pace = new PeriodicTimer(TimeSpan.FromMilliseconds(20));
        foreach (Step[] steps in Step.Random(seed: 1, vertices: 2000).Chunk(200).Take(MostBatches))
        {
            await graph.ApplyAsync([.. steps.Select(s => s.Insert ? Insert(s.U, s.V) : Delete(s.U, s.V))]);
            if (!await pace.WaitForNextTickAsync(CancellationToken.None) || stop.IsCancellationRequested)
            {
                return;
            }
        }
    }
}
