using PuppeteerSharp;

namespace MatchingGrpc.Web.Tests;

/// <summary>The status page never passes off old pairs, or another graph's, as those of now.</summary>
public sealed class StalePageTests
{
    [Fact]
    public async Task A_graph_that_is_made_again_shows_nothing_of_its_predecessor()
    {
        await using Tab tab = await Tab.StartAsync();
        await using TestServer server = await TestServer.StartAsync(new ServerOptions { HttpPort = 0 });
        await server.CreateAsync("other");
        TestGraph graph = await server.CreateAsync();
        await graph.ApplyAsync(Insert("old a", "old b"));
        await tab.OpenAsync(server.Server.HttpAddress!);
        await tab.UntilAsync("#rows bdi", "old a", "old b");
        await tab.SubmitAsync("#vertex", "old a");
        await tab.UntilAsync("#mate bdi", "old a", "old b");

        await graph.DeleteAsync();
        await (await server.CreateAsync()).ApplyAsync(Insert("new a", "new b"));

        await tab.UntilAsync("#rows bdi, #mate bdi", "new a", "new b");
    }

    [Fact]
    public async Task A_damaged_graph_shows_no_pairs_and_the_page_lives_on()
    {
        await using Tab tab = await Tab.StartAsync();
        using var folder = new TestFolder();
        await using TestServer server = await TestServer.StartAsync(
            new ServerOptions { HttpPort = Ports.Reserve(), DataDirectory = folder.Path });
        await (await server.CreateAsync("fine")).ApplyAsync(Insert("a", "b"));
        await (await server.CreateAsync("hurt")).ApplyAsync(Insert("x", "y"));
        await server.StopAsync();
        folder.Sql("UPDATE matching_journal SET message = substr(message, 2) WHERE sequence_number = 1 "
            + "AND persistence_id = (SELECT incarnation FROM matching_graphs WHERE name = 'hurt')");
        await server.StartAgainAsync();
        await server.Client.GetGraphAsync(new() { Graph = "fine" });
        await tab.OpenAsync(server.Server.HttpAddress!);
        await tab.UntilAsync("h1, #rows bdi", "fine", "a", "b");

        await tab.ClickAsync("nav li:last-child a");

        await tab.UntilAsync("h1, #rows bdi, #pairs, #vertex", "hurt");
        await tab.UntilAsync("#idle", words => words is [var only] && only.Contains("checksum"));
        await server.StopAsync();
        await tab.UntilAsync("#connection", "Offline");
        await server.StartAgainAsync();
        await tab.UntilAsync("#connection", "Live");
    }

    [Fact]
    public async Task Paging_neither_skips_nor_repeats_the_pairs_that_stay_and_says_when_it_is_old()
    {
        await using Tab tab = await Tab.StartAsync();
        await using TestServer server = await TestServer.StartAsync(new ServerOptions { HttpPort = 0 });
        TestGraph graph = await server.CreateAsync();
        await graph.ApplyAsync(Disjoint(5, 35));
        await tab.OpenAsync(server.Server.HttpAddress!);
        await UntilRowsAsync(5);

        await graph.ApplyAsync(Remove("u5"), Remove("u6"), Remove("u14"));
        await tab.ClickAsync("#list-next");
        await UntilRowsAsync(15);
        await graph.ApplyAsync(Disjoint(0, 7));
        await tab.UntilAsync("#listing .age span", "Out of date: read at revision 2, and the graph is at 3");
        await tab.ClickAsync("#list-next");
        await UntilRowsAsync(25);
        await tab.UntilAsync("#list-note, #listing .age > *", "25 to 34 of 39", "At revision 3");
        await graph.ApplyAsync(Remove("u30"));
        await tab.ClickAsync("#list-previous");
        await UntilRowsAsync(15);

        await graph.ApplyAsync(Remove("u24"));
        await tab.UntilAsync("#listing .age button", "Refresh");
        await tab.ClickAsync("#listing .age button");
        await tab.UntilAsync("#listing .age > *, #rows > :last-child bdi", "u23", "v23", "At revision 5");

        Task UntilRowsAsync(int first) => tab.UntilAsync(
            "#rows bdi", [.. Enumerable.Range(first, 10).SelectMany(n => new[] { $"u{n}", $"v{n}" })]);
    }

    [Fact]
    public async Task What_was_asked_while_the_server_was_away_is_answered_once_it_is_back()
    {
        await using Tab tab = await Tab.StartAsync();
        using var folder = new ScratchFolder();
        await using TestServer server = await TestServer.StartAsync(
            new ServerOptions { HttpPort = Ports.Reserve(), DataDirectory = folder["data"] });
        await (await server.CreateAsync()).ApplyAsync(Insert("a", "b"));
        await tab.OpenAsync(server.Server.HttpAddress!);
        await tab.UntilAsync("#rows bdi", "a", "b");
        await server.StopAsync();
        await tab.ClickAsync("#list-pairs");
        await tab.SubmitAsync("#vertex", "b");
        await tab.UntilAsync("#listing, #look-up", cards => cards.All(card => card.Contains("does not answer")));

        await server.StartAgainAsync();

        await tab.UntilAsync("#connection, #rows bdi, #mate bdi", "Live", "a", "b", "b", "a");
        await tab.UntilAsync("#problem, #listing, #look-up", cards => !cards.Any(card => card.Contains("not answer")));
    }

    [Fact]
    public async Task A_deleted_graph_leads_to_another_or_to_the_empty_page_whose_command_works()
    {
        await using Tab tab = await Tab.StartAsync();
        await using TestServer server = await TestServer.StartAsync(new ServerOptions { HttpPort = 0 });
        (TestGraph first, TestGraph second) = (await server.CreateAsync("1"), await server.CreateAsync("2"));
        await tab.OpenAsync(server.Server.HttpAddress!);
        await tab.UntilAsync("h1", "1");
        await first.DeleteAsync();
        await tab.UntilAsync("h1, #problem", "There is no graph 1");
        await tab.ClickAsync("#missing a");
        await tab.UntilAsync("h1", "2");

        await second.DeleteAsync();

        await tab.UntilAsync("h1, #problem", "No graphs yet");
        string command = (await tab.TextsAsync("pre")).Single();
        await using var shell = new ToolProcess(
            [], launcher: ["sh", "-c", $"matching() {{ \"$0\" \"$tool\" \"$@\"; }}; tool=$1; {command}"]);
        (await shell.ExitAsync()).Succeeded();
        await tab.UntilAsync("h1, #pairs", "demo", "2");
    }

    [Fact]
    public async Task On_a_phone_the_buttons_keep_their_places_and_an_answer_comes_into_view()
    {
        await using Tab tab = await Tab.StartAsync();
        await using TestServer server = await TestServer.StartAsync(new ServerOptions { HttpPort = 0 });
        await (await server.CreateAsync()).ApplyAsync(Disjoint(0, 11));
        await tab.Page.SetViewportAsync(new ViewPortOptions { Width = 390, Height = 600 });
        await tab.OpenAsync(server.Server.HttpAddress!);
        await tab.UntilAsync("#list-note", "1 to 10 of 11");
        string places = await PlacesAsync();

        await tab.ClickAsync("#list-next");
        await tab.UntilAsync("#list-note", "11 to 11 of 11");
        Assert.Equal(places, await PlacesAsync());
        await tab.Page.EvaluateExpressionAsync("rows.scrollIntoView(false)");
        await tab.ClickAsync("#rows button");

        await tab.UntilAsync("#mate bdi", "u10", "v10");
        await Patience.UntilAsync(
            () => tab.Page.EvaluateExpressionAsync<bool>("mate.getBoundingClientRect().bottom <= innerHeight"));

        Task<string> PlacesAsync() => tab.Page.EvaluateExpressionAsync<string>(
            "[...listing.querySelectorAll('.pager button')].map(b => [b.offsetLeft, b.offsetTop]).join()");
    }
}
