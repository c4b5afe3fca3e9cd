namespace MatchingGrpc.Tests.Support;

/// <summary>A graph as its caller sees it, through one server.</summary>
internal sealed record TestGraph(TestServer Server, Graph Created)
{
    public string Name => Created.Name;

    private MatchingService.MatchingServiceClient Client => Server.Client;

    public Task<ApplyUpdatesResponse> ApplyAsync(Batch batch, string writer = "", long sequence = 0) => Client
        .ApplyUpdatesAsync(new() { Graph = Name, Batch = batch, WriterId = writer, Sequence = sequence })
        .ResponseAsync;

    public async Task<Delta> ApplyAsync(params Update[] updates) => (await ApplyAsync(BatchOf(updates))).Delta;

    /// <summary>
    /// Writes all batches without waiting for an answer. The answers gather in <paramref name="into"/>.
    /// </summary>
    public async Task<List<StreamUpdatesResponse>> StreamAsync(
        IEnumerable<Batch> batches, string writer = "", long first = 1, List<StreamUpdatesResponse>? into = null)
    {
        into ??= [];
        using var call = Client.StreamUpdates();
        Task writing = Task.Run(async () =>
        {
            foreach ((int index, Batch batch) in batches.Index())
            {
                await call.RequestStream.WriteAsync(new StreamUpdatesRequest
                {
                    Graph = index == 0 ? Name : "",
                    Batch = batch,
                    WriterId = writer,
                    Sequence = writer.Length == 0 ? 0 : first + index,
                });
            }

            await call.RequestStream.CompleteAsync();
        });
        await foreach (StreamUpdatesResponse response in call.ResponseStream.ReadAllAsync())
        {
            into.Add(response);
        }

        await writing;
        return into;
    }

    public async Task<Figures> FiguresAsync() => (await Client.GetGraphAsync(new() { Graph = Name })).Graph.Figures;

    public async Task<List<Pair>> PairsAsync() =>
        [.. (await Client.GetMatching(new() { Graph = Name }).ToListAsync()).SelectMany(chunk => chunk.Pairs)];

    public async Task<Offer[]> OffersAsync() =>
        [.. (await Client.GetMatching(new() { Graph = Name }).ToListAsync()).SelectMany(chunk => chunk.Offers)];

    public AsyncServerStreamingCall<WatchMatchingResponse> Watch(long? after = null) => Client.WatchMatching(new()
    {
        Graph = Name,
        After = after is long revision ? new Position { Incarnation = Created.Incarnation, Revision = revision } : null,
    });

    public async Task<TestGraph> CopyToAsync(TestServer target, string name = "")
    {
        using var import = target.Client.ImportGraph();
        foreach (ExportGraphResponse exported in await Client.ExportGraph(new() { Graph = Name }).ToListAsync())
        {
            await import.RequestStream.WriteAsync(new ImportGraphRequest { Graph = name, Chunk = exported.Chunk });
        }

        await import.RequestStream.CompleteAsync();
        return new TestGraph(target, (await import).Graph);
    }

    public Task DeleteAsync() => Client.DeleteGraphAsync(new() { Graph = Name }).ResponseAsync;
}
