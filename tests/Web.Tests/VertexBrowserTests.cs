using PuppeteerSharp;

namespace MatchingGrpc.Web.Tests;

/// <summary>The status page's total, lists and explanations in real Chromium.</summary>
public sealed class VertexBrowserTests
{
    [Fact]
    public async Task The_page_plots_the_total_turns_through_the_lists_and_explains_a_vertex()
    {
        await using Tab tab = await Tab.StartAsync();
        await using TestServer server = await TestServer.StartAsync(new ServerOptions { HttpPort = 0 });
        TestGraph graph = await server.CreateAsync(
            "g", new GraphOptions { Bipartite = true, Objective = Objective.Cost, RightCapacity = 2 });
        string[] cars = [.. Enumerable.Range(0, 12).Select(n => $"car {n}")];
        await graph.ApplyAsync(
        [
            .. cars.Select(car => Value($"rider of {car}", car, -100.25)),
            Value("<b>ann", "van", 1), Value("bo", "van", 2), Value("cy", "van", 3),
        ]);
        await tab.Page.SetViewportAsync(new ViewPortOptions { Width = 1280, Height = 900 });
        await tab.OpenAsync(server.Server.HttpAddress!);

        await tab.UntilAsync(
            "#options li", "bipartite", "cost", "exact", "each left vertex up to 1, each right vertex up to 2");
        await tab.UntilAsync("#pairs, #bound, #sparsifier, .classes", "14", "with a total cost of -1,200");
        await tab.UntilAsync(".line.total", drawn => drawn.Length > 0);
        await tab.UntilAsync("#total-chart text", labels => labels.Contains("-1,200"));
        Assert.InRange(await tab.Page.EvaluateExpressionAsync<int>("vertex.clientWidth"), 180, 1280);

        await tab.UntilAsync("#list-note, #headings th", "1 to 10 of 14", "Left", "Right", "Cost");
        string[] first = await tab.TextsAsync("#rows tr");
        await tab.ClickAsync("#list-next");
        await tab.UntilAsync("#list-note, #list-next:enabled", "11 to 14 of 14");
        Assert.Equal(
            ["<b>annvan1", "bovan2", .. cars.Select(car => $"rider of {car}{car}-100.25")],
            first.Concat(await tab.TextsAsync("#rows tr")));

        await tab.ClickAsync("#list-unmatched");
        await tab.UntilAsync("#list-note", "1 to 10 of 13");
        await tab.ClickAsync("#list-next");
        await tab.UntilAsync("#rows tr", "car 9right", "car 10right", "car 11right");
        await tab.ClickAsync("#list-previous");
        await tab.UntilAsync("#rows tr:first-child", "cyleft");
        await tab.ClickAsync("#rows button");
        await tab.UntilAsync(
            "#mate p, #mate h3, #mate .vertex",
            "cy has no mate: these 3 competitors can use only this 1 contested vertex, which is full.",
            "Competitors", "cy", "<b>ann", "bo", "Contested", "van");
        await tab.ClickAsync("#mate section:last-of-type button");
        await tab.UntilAsync("#mate p, #mate .vertex", "van is full, with 2 mates.", "<b>ann", "bo");
        await tab.SubmitAsync("#vertex", "vna");
        await tab.UntilAsync("#mate p", "vna does not exist on either side.");
        await tab.SubmitAsync("#vertex", "bo");
        await tab.UntilAsync(
            "#mate p, #mate .vertex", "This id is on the left side, not the right.", "bo is paired.", "van");
    }

    [Fact]
    public async Task The_page_shows_pins_and_all_ids_of_a_long_explanation()
    {
        await using Tab tab = await Tab.StartAsync();
        await using TestServer server = await TestServer.StartAsync(new ServerOptions { HttpPort = 0 });
        TestGraph graph = await server.CreateAsync("g", new GraphOptions { Bipartite = true, Gap = 0 });
        await graph.ApplyAsync([.. Enumerable.Range(0, 400).Select(n => Insert($"l{n}", $"r{n}"))]);
        await graph.ApplyAsync(
        [
            .. Enumerable.Range(0, 400).Select(n => Insert("late", $"r{n}")),
            new() { Pin = new() { U = "l2", V = "r2" } },
        ]);
        await tab.OpenAsync(server.Server.HttpAddress!);

        await tab.UntilAsync("#pins, #rows tr:nth-child(-n+3)", "1", "l0r0", "l1r1", "l2r2pinned");
        await tab.ClickAsync("#list-pins");
        await tab.UntilAsync("#rows tr", "l2r2pinned");
        await tab.SubmitAsync("#vertex", "late");
        await tab.UntilAsync("#mate .more", "Show 300 of 400", "Show 300 of 399");
        await tab.ClickAsync("#mate .more");
        await tab.UntilAsync("#mate .more", "Show all 400", "Show all 399");
        await tab.ClickAsync("#mate .more");
        await tab.UntilAsync("#mate section button", buttons => buttons.Length == 400 + 399 + 1);
    }

    [Fact]
    public async Task The_page_names_the_sides_and_shows_who_is_short_and_why()
    {
        await using Tab tab = await Tab.StartAsync();
        await using TestServer server = await TestServer.StartAsync(new ServerOptions { HttpPort = 0 });
        CreateGraphResponse created = await server.Client.CreateGraphAsync(new()
        {
            Graph = "g",
            Options = new() { Bipartite = true, LeftCapacity = 3, LeftMinimum = 2 },
            Sides = new() { Left = "paper", Right = "<i>reviewer" },
        });
        await new TestGraph(server, created.Graph).ApplyAsync(
            RuleUpdates.Option(GraphOption.Stickiness, double.PositiveInfinity),
            RuleUpdates.Pool("<b>lab", 0),
            RuleUpdates.Set(new() { Vertex = RuleUpdates.Right("bo"), Pool = "<b>lab" }),
            Insert("P1", "ann"),
            Insert("P1", "bo"));
        await tab.OpenAsync(server.Server.HttpAddress!);

        await tab.UntilAsync(
            "#options li:nth-child(n+4)", "each paper 2 to 3, each <i>reviewer up to 1", "stickiness max");
        await tab.UntilAsync(
            "#missing-mates, #headings th, #shortage",
            "1", "Paper", "<i>reviewer", "Short: 1 paper lacks 1 mate; 1 <i>reviewer has no mate");
        await tab.UntilAsync("#report tr", "11", "01", "11", "<b>lab0 of 0");
        await tab.ClickAsync("#report .need button");
        await tab.UntilAsync(
            "#mate p",
            "P1 has 1 of 3 mates, and is 1 short: it is held back by the full pool \"<b>lab\".",
            "Full pool: <b>lab");
    }

    [Fact]
    public async Task The_page_lists_open_offers_and_how_long_pairs_and_vertices_have_waited()
    {
        await using Tab tab = await Tab.StartAsync();
        await using TestServer server = await TestServer.StartAsync(new ServerOptions { HttpPort = 0 });
        TestGraph graph = await server.CreateAsync(
            "g", new GraphOptions { Bipartite = true, Objective = Objective.Cost, Clock = Clock.Batches });
        await graph.ApplyAsync(new Batch { Time = 10, Updates = { Value("<b>ann", "van", 1) } });
        await graph.ApplyAsync(new Batch { Time = 40, Updates = { Value("bo", "van", 2), Value("cy", "car", 3) } });
        var offer = new Update { Offer = new() { Max = 1, Ttl = 20 } };
        await graph.ApplyAsync(new Batch { Time = 95, Updates = { offer } });
        await graph.ApplyAsync(new Batch { Time = 100 });
        await tab.OpenAsync(server.Server.HttpAddress!);

        await tab.UntilAsync("#rows td", "<b>ann", "van", "1", "pinned", "90 s", "cy", "car", "3", "", "60 s");
        await tab.ClickAsync("#list-offers");
        await tab.UntilAsync("#headings th", "Left", "Right", "Cost", "Offer", "Ends in", "Waited");
        await tab.UntilAsync("#rows td", "<b>ann", "van", "1", "1", "15 s", "90 s");
        await tab.UntilAsync("#options li:last-child, #offers", "clock batches", "1");
        Assert.InRange(await tab.Page.EvaluateExpressionAsync<int>("rows.querySelector('td').clientWidth"), 80, 400);
        await tab.ClickAsync("#list-unmatched");
        await tab.UntilAsync("#rows td", "bo", "left", "60 s");
    }

    private static Update Value(string u, string v, double value) =>
        new() { SetValue = new() { U = u, V = v, Value = value } };
}
