namespace MatchingGrpc.Server.Tests;

/// <summary>A caller that is refused while it still writes learns the cause, with no care of its own.</summary>
public sealed class EarlyRefusalTests
{
    private const int Rounds = 10;

    private static readonly Batch Large = Disjoint(0, 200, idLength: 500);

    [Fact]
    public async Task A_refused_import_names_its_cause()
    {
        await using var server = await TestServer.StartAsync();
        await server.CreateAsync();
        var request = new ImportGraphRequest { Graph = "g", Chunk = new() { Graph = new(), Edges = Large } };

        for (int round = 0; round < Rounds; round++)
        {
            await RefusedAsync(
                StatusCode.AlreadyExists,
                ErrorReason.GraphExists,
                "'g'",
                () => UploadAsync(server.Client.ImportGraph(), request));
        }
    }

    [Fact]
    public async Task A_refused_load_names_its_cause()
    {
        await using var server = await TestServer.StartAsync();

        for (int round = 0; round < Rounds; round++)
        {
            await NotFoundAsync(
                () => UploadAsync(server.Client.LoadUpdates(), new() { Graph = "none", Batch = Large }));
        }
    }

    private static async Task UploadAsync<TRequest, TResponse>(
        AsyncClientStreamingCall<TRequest, TResponse> call, TRequest request)
    {
        using (call)
        {
            for (int sent = 0; sent < 20; sent++)
            {
                await call.RequestStream.WriteAsync(request);
            }

            await call.RequestStream.CompleteAsync();
            await call;
        }
    }
}
