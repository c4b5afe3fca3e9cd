using System.IO.Compression;
using System.Text.Json;
using Google.Protobuf;

namespace MatchingGrpc.Server.Tests;

/// <summary>
/// Opens a folder that release 0.1.0 left when it was killed, write-ahead log and all. It is never written anew. Each
/// graph took two batches from the writer "early" and eight from "late". Beside the store, answers.json has the
/// batches, and the deltas and the last export with which that release answered.
/// </summary>
public sealed class ReleasedStoreTests : IDisposable
{
    private readonly TestFolder _folder = new();

    public ReleasedStoreTests() => ZipFile.ExtractToDirectory(
        Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1-algorithms.zip"), _folder.Path);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("levels", Algorithm.Levels)]
    [InlineData("levels alone", Algorithm.Levels)]
    [InlineData("bands", Algorithm.Bands)]
    [InlineData("decremental", Algorithm.Decremental)]
    [InlineData("supplied", Algorithm.Supplied)]
    public async Task A_graph_opens_whole_from_its_snapshot_and_the_batches_after_it(string name, Algorithm algorithm)
    {
        List<Batch> batches = Answers<Batch>(name, "batches");
        List<Delta> deltas = Answers<Delta>(name, "deltas");
        List<GraphChunk> export = Answers<GraphChunk>(name, "export");
        await using var server = await TestServer.StartAsync(folder: _folder.Path);
        var graph = new TestGraph(server, export[0].Graph);
        Assert.Equal(algorithm, graph.Created.Options.Algorithm);
        var records = _folder.Entries().Where(entry => entry.Graph.Name == name).SelectMany(entry => entry.Records);
        Assert.Contains(records, record => !record.Edges.IsEmpty);
        Assert.NotNull(records.Last().Applied);

        List<ExportGraphResponse> opened = await server.Client.ExportGraph(new() { Graph = name }).ToListAsync();

        Assert.Equal(Stored(export), Stored([.. opened.Select(response => response.Chunk)]));
        using var watch = graph.Watch(after: 0);
        Assert.Equal(deltas, (await WatchTests.ReadToAsync(watch, deltas.Count)).Select(seen => seen.Delta));
        List<StreamUpdatesResponse> repeats =
            [.. await graph.StreamAsync(batches[..2], "early"), .. await graph.StreamAsync(batches[2..], "late")];
        Assert.Equal(deltas.Select(delta => (true, delta)), repeats.Select(repeat => (repeat.Repeat, repeat.Delta)));

        var model = new Model(graph.Created.Options.Bipartite);
        model.Apply(batches, repeats);
        Pair pair = export.SelectMany(chunk => chunk.Pairs).First();
        Batch next = BatchOf(Delete(pair.U, pair.V));
        model.Apply(next, (await graph.ApplyAsync(next, "late", 9)).Delta);
        await server.RestartAsync();
        await model.CheckAsync(graph);
        Assert.Equal(1, _folder.Sql("SELECT version FROM matching_format"));
    }

    /// <summary>All of an export that is stored and not derived, in an order of its own.</summary>
    private static List<string> Stored(List<GraphChunk> chunks)
    {
        Graph graph = chunks[0].Graph;
        Figures f = graph.Figures;
        return
        [
            $"{graph.Name} {graph.Incarnation} {graph.Options} {chunks[0].HasDeleted}",
            $"{(f.Revision, f.Updates, f.Ignored, f.Vertices, f.Edges, f.Matching)}",
            .. chunks.SelectMany(chunk => chunk.Edges?.Updates ?? []).Select(EdgeOf).Order(),
            .. chunks.SelectMany(chunk => chunk.Pairs).Select(pair => Ends(pair.U, pair.V)).Order(),
        ];

        string EdgeOf(Update update) => update.SetWeight is { } weighted
            ? $"{Ends(weighted.U, weighted.V)} {weighted.Weight}"
            : Ends(update.InsertEdge.U, update.InsertEdge.V);

        string Ends(string u, string v) =>
            graph.Options.Bipartite || string.CompareOrdinal(u, v) < 0 ? $"{u} {v}" : $"{v} {u}";
    }

    private List<T> Answers<T>(string graph, string key)
        where T : IMessage, new() =>
    [
        .. JsonElement.Parse(File.ReadAllBytes(Path.Combine(_folder.Path, "answers.json")))
            .GetProperty(graph).GetProperty(key).EnumerateArray()
            .Select(message => JsonParser.Default.Parse<T>(message.GetRawText())),
    ];
}
