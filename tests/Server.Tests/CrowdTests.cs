using System.Diagnostics;
using Grpc.Reflection.V1;

namespace MatchingGrpc.Server.Tests;

/// <summary>Work that holds a thread until it is let go stands in for batches that take very long.</summary>
public sealed class CrowdTests : IDisposable
{
    private readonly TaskCompletionSource _letGo = new();

    public void Dispose() => _letGo.SetResult();

    [Fact]
    public async Task A_small_graph_is_served_beside_more_long_batches_than_there_are_usual_threads()
    {
        await using var server = await TestServer.StartAsync();
        TestGraph small = await server.CreateAsync();

        HoldThreads(server, Setting(server, "threads") + 10);

        Assert.Equal(1, (await small.ApplyAsync(Insert("a", "b"))).Matching);
    }

    [Fact]
    public async Task A_server_stops_in_its_time_beside_an_endless_batch_and_a_reflection_stream()
    {
        using var folder = new TestFolder();
        await using var server = await TestServer.StartAsync(folder: folder.Path);
        TestGraph graph = await server.CreateAsync();
        using var reflection = new ServerReflection.ServerReflectionClient(server.Invoker).ServerReflectionInfo();
        await reflection.RequestStream.WriteAsync(new() { ListServices = "" });
        await reflection.ResponseStream.NextAsync();
        using var writer = server.Client.StreamUpdates();
        await writer.RequestStream.WriteAsync(new() { Graph = "g", Batch = Disjoint(0, 1) });
        await writer.ResponseStream.NextAsync();
        HoldThreads(server, Setting(server, "max-threads"));
        await writer.RequestStream.WriteAsync(new() { Batch = Disjoint(1, 50, idLength: 1000) });
        await Patience.UntilAsync(() => Task.FromResult(TrafficTests.TrafficOf(server).Requests.Used > 0));

        Task<StreamUpdatesResponse> answer = writer.ResponseStream.NextAsync();
        var clock = Stopwatch.StartNew();
        await server.Server.DisposeAsync().AsTask().WaitAsync(Patience.Limit);

        // The promise is 20 s. The rest is for a busy machine, and less than either cause would add.
        Assert.InRange(clock.Elapsed.TotalSeconds, 0, 29);
        await RefusedAsync(StatusCode.Unavailable, ErrorReason.GraphUnavailable, "stopping", () => answer);
        await server.RestartAsync();
        Assert.Equal(1, (await graph.FiguresAsync()).Revision);
    }

    private static int Setting(TestServer server, string name) =>
        server.Actors.Settings.Config.GetInt($"{Dispatchers.Graphs}.{name}");

    private void HoldThreads(TestServer server, int count)
    {
        for (int thread = 0; thread < count; thread++)
        {
            server.Actors.Dispatchers.Lookup(Dispatchers.Graphs).Schedule(() => _letGo.Task.Wait());
        }
    }
}
