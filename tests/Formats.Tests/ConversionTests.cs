using System.Text;

namespace MatchingGrpc.Formats.Tests;

/// <summary>JSON and GraphML. In these texts an apostrophe stands for a quote.</summary>
public sealed class ConversionTests
{
    private const string Cost = "--bipartite --objective cost";
    private const string Valued = "$ann~P~4 $bo~Q~2.5";
    private const string Keys = "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>\n"
        + "<key id='s' for='node' attr.name='bipartite'/><key id='c' for='edge' attr.name='color'/>\n"
        + "<key id='w' for='edge' attr.name='weight'><default>4</default></key>"
        + "<key id='x' for='edge' attr.name='weight'/><graph edgedefault='undirected'>\n";

    [Theory]
    [InlineData(
        Cost, "[{'cost': 4, 'target': 'P', 'source': 'ann'}, {'source': 'bo', 'target': 'Q', 'cost': '2.5'}]", Valued)]
    [InlineData(Cost, "{'km': 4, 'who': 'ann', 'whom': 'P'}\n\n{'km': 2.5, 'who': 'bo', 'whom': 'Q'}\n", Valued)]
    [InlineData(Cost, "{\n'from': 'ann',\n'to': 'P', 'value': 4}\n{'from': 'bo', 'to': 'Q', 'value': 2.5,}", Valued)]
    [InlineData(Cost, "{'n': 2, 'data': [['ann', 'P', 4], ['bo', 'Q', {'weight': 2.5}]]}", Valued)]
    [InlineData(Cost, "{'ann': {'P': 4, 'Q': null}, 'bo': {'P': NaN, 'Q': 2.5}}", Valued)]
    [InlineData(Cost, "{'ann': {'P': {'weight': 4}}, 'bo': {'Q': {'weight': 2.5}}, 'cy': {}}", Valued)]
    [InlineData(Cost, "{'costs': {'ann': {'P': 4}, 'bo': {'Q': 2.5}}, 'version': 1}", Valued)]
    [InlineData(Cost, "{'source': ['ann', 'bo'], 'target': ['P', 'Q'], 'cost': [4, 2.5]}", Valued)]
    [InlineData(Cost, "{'p': {'0': 'ann', '1': 'bo'}, 'q': {'0': 'P', '1': 'Q'}, 'km': {'0': 4, '1': 2.5}}", Valued)]
    [InlineData(Cost, "{'0': {'p': 'ann', 'q': 'P', 'km': 4}, '1': {'p': 'bo', 'q': 'Q', 'km': 2.5}}", Valued)]
    [InlineData(Cost, "{'columns': ['P', 'Q'], 'index': ['ann', 'bo'], 'data': [[4, null], [null, 2.5]]}", Valued)]
    [InlineData(
        Cost,
        "{'elements': {'nodes': [], 'edges': [{'data': {'source': 'ann', 'target': 'P', 'weight': 4}}]}}",
        "$ann~P~4")]
    [InlineData(
        Cost,
        "{'directed': false, 'graph': {}, 'nodes': [{'bipartite': 1.0, 'id': 'P'}, {'bipartite': 0, 'id': 7}], "
            + "'links': [{'weight': 4, 'source': 'P', 'target': 7}]}",
        "$7~P~4")]
    [InlineData(Cost, "{'ann': {'P': Infinity, 'Q': 1}}", "-ann~P $ann~Q~1")]
    [InlineData("--objective value", "{'ann': {'P': -Infinity}}", "-ann~P")]
    [InlineData(Cost, "{'ann': ['P', 'Lee, Q'], 'bo': ['P'], 'cy': []}", "$ann~P~1 $ann~Lee, Q~2 $bo~P~1")]
    [InlineData("", "{'0': [1, 2], '1': [0, 2]}", "+0~1 +0~2 +1~0 +1~2")]
    [InlineData("", "{'ann': 'P', '#bo': 'a\\'b\\nc'}", "+ann~P +#bo~a\"b\nc")]
    [InlineData(Cost, "{'w': ['ann', 'bo'], 'j': ['P', 'Q'], 'costs': [[4, null], [null, 2.5]]}", Valued)]
    [InlineData("", "{'nodes': [{'name': 'a'}, {'name': 'b'}], 'links': [{'source': 1, 'target': 0}]}", "+b~a")]
    [InlineData("", "[1, 2]\n[3, 4]\n", "+1~2 +3~4")]
    [InlineData("", "{'op': 'insert', 'u': 1, 'v': 2}\n{'op': 'pin', 'u': 1, 'v': 2}", "+1~2 !1~2")]
    [InlineData("", "{'nodes': [{'id': 1}], 'edges': []}", "")]
    [InlineData(
        Cost,
        Keys + "<node id='P'><data key='s'>1</data></node><node id='ann'><data key='s'>0</data></node>"
            + "<edge source='P' target='ann'/><edge source='bo' target='Q'><data key='c'>red</data>"
            + "<data key='x'> 2.5 </data></edge></graph></graphml>",
        Valued)]
    public void A_document_is_read_without_doubts(string flags, string text, string updates)
    {
        Reading reading = Reading.Of(text.Replace('\'', '"'), flags: flags);
        Assert.Equal(updates, reading.Text);
        Assert.Empty(reading.Warnings);
        Assert.Equal(updates, Reading.Of(
            Reading.Gzip(Encoding.Unicode.GetBytes($"\uFEFF{text.Replace('\'', '"')}")), flags: flags).Text);
    }

    [Theory]
    [InlineData("[\n{'from': 1, 'to': 2, 'km': 3},\n\n{'from': 3,\n'to': 4}]", "line 4: the value is missing")]
    [InlineData("{'from': 1, 'to': 2, 'km': 3}\n{'from': 1, 'to': 3, 'km': NaN}", "line 2: the value is NaN")]
    [InlineData("[\n{'from': 1, 'to': 2, 'km': 3},\n{'from': 3 'to': 4}]", "line 3: this is not valid JSON")]
    [InlineData("[{'from': 1, 'to': 2, 'km': 3}", "not valid JSON")]
    [InlineData("[{'from': 1, 'from': 2, 'to': 3}]", "the key \"from\" twice")]
    [InlineData("[{'from': '\\ud800', 'to': 3}]", "surrogate")]
    [InlineData("{'ann': {'P': 'yes please'}}", "--words")]
    [InlineData(Keys + "<edge source='a'/>", "line 4: an edge needs two ends")]
    [InlineData(
        Keys + "\n<edge source='a' target='b'><data key='w'>far</data></edge></graph></graphml>",
        "line 5: the value \"far\"")]
    [InlineData(Keys + "<edge source='a' target='b'/>", "not well-formed")]
    [InlineData(Keys + "<hyperedge/>", "line 4: a hyperedge")]
    [InlineData("<?xml version='1.0'?>\n<gexf/>", "line 2: this XML is \"gexf\"")]
    public void A_faulty_document_is_refused_with_line_and_cause(string text, string words) =>
        Assert.Contains(words, Reading.Refusal(text.Replace('\'', '"'), flags: Cost));

    [Fact]
    public void An_entity_is_neither_expanded_nor_fetched()
    {
        string path = Path.GetTempFileName();
        File.WriteAllText(path, "private");
        string message = Reading.Refusal(
            $"<?xml version='1.0'?><!DOCTYPE graphml [<!ENTITY e SYSTEM '{new Uri(path)}'>]>{Keys}"
            + "<edge source='a' target='b'><data key='c'>&e;</data></edge></graph></graphml>");
        File.Delete(path);
        Assert.Contains("without entities", message);
    }

    [Theory]
    [InlineData("", "[")]
    [InlineData("<graphml>", "<a>")]
    public void Deep_nesting_is_refused(string start, string level) =>
        Assert.Contains(
            "limit of 64 levels", Reading.Refusal(start + string.Concat(Enumerable.Repeat(level, 100_000))));

    [Theory]
    [InlineData("[\"", "x")]
    [InlineData("<graphml>", " ")]
    [InlineData("PK\u0003\u0004", "x")]
    public void An_endless_document_is_refused_after_a_bounded_read(string start, string repeated)
    {
        using Pipe pipe = Endless(start, repeated, () => { });
        GraphFileException refusal =
            Assert.Throws<GraphFileException>(() => Reading.Of(UpdateReader.Open(pipe, "input", new())));
        Assert.Contains("limit of 256 MiB", refusal.Message);
    }

    [Theory]
    [InlineData("", "\n")]
    [InlineData("% sym unweighted\n", "%\n")]
    [InlineData("[[1, 2]]", "\n")]
    [InlineData("<graphml>", " ")]
    [InlineData("PK\u0003\u0004", "x")]
    public void Reading_stops_when_it_is_cancelled_even_if_no_update_comes(string start, string repeated)
    {
        using CancellationTokenSource signal = new();
        int pieces = 0;
        using Pipe pipe = Endless(start, repeated, () =>
        {
            Assert.InRange(++pieces, 0, 12);
            if (pieces == 10)
            {
                signal.Cancel();
            }
        });
        Assert.Throws<OperationCanceledException>(
            () => Reading.Of(UpdateReader.Open(pipe, "input", new() { Cancellation = signal.Token })));
    }

    [Fact]
    public void A_bipartite_reading_of_nodes_without_sides_is_doubted() => Assert.Contains(
        "\"b\" is both a source and a target",
        Reading.Messages(
            $"{Keys}<edge source='a' target='b'/><edge source='b' target='c'/></graph></graphml>", "--bipartite"));

    private static Pipe Endless(string start, string repeated, Action onPiece)
    {
        byte[] piece = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat(repeated, 60_000)));
        Queue<byte[]> first = new([[.. Encoding.ASCII.GetBytes(start), .. piece]]);
        return new(() =>
        {
            onPiece();
            return first.TryDequeue(out byte[]? bytes) ? bytes : piece;
        });
    }
}
