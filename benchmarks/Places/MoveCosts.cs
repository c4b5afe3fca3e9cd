using System.Diagnostics;
using MatchingGrpc.Benchmarks.Comparing;
using MatchingGrpc.Client;
using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Places;

/// <summary>
/// What the updates of a stream cost once its vertices have come, in the library and in a durable server.
/// </summary>
internal static class MoveCosts
{
    private const string Graph = "city";

    /// <summary>
    /// The last updates are sent one at a time, and the first half of those only warms the server up.
    /// </summary>
    private const int MostSingles = 6000;

    public static async Task PrintAsync(PlaceStream[] streams)
    {
        Console.WriteLine(
            "| places | µs per update | heap per place, bytes | stored per update, bytes | one update, ms | p99, ms "
            + $"| restart, seconds |\n|{Markdown.Right(7)}");
        foreach (PlaceStream stream in streams)
        {
            Console.WriteLine($"| {stream.Arrivals:N0} | {InLibrary(stream)} | {await ServedAsync(stream)} |");
        }
    }

    private static string InLibrary(PlaceStream stream)
    {
        int arrivals = stream.Arrivals;
        long before = GC.GetTotalMemory(forceFullCollection: true);
        var graph = new DynamicMatching(stream.Options);
        PlaceStream.Time(graph, PlaceStream.BatchesOf(stream.Moves.Take(arrivals)));
        double seconds = PlaceStream.Time(graph, PlaceStream.BatchesOf(stream.Moves.Skip(arrivals)));
        long bytes = GC.GetTotalMemory(forceFullCollection: true) - before;
        return $"{1e6 * seconds / (stream.Moves.Length - arrivals):0.0} | {bytes / graph.Figures.Vertices}";
    }

    private static async Task<string> ServedAsync(PlaceStream stream)
    {
        using var server = new DurableServer();
        string costs = await FillAsync(server, stream);
        long start = Stopwatch.GetTimestamp();
        server.Restart();
        using var client = new MatchingClient(server.Url);
        await client.GetMatesAsync(Graph, [new V1.Vertex { Id = stream.Moves[0].Id, Side = V1.Side.Left }]);
        return $"{costs} | {Stopwatch.GetElapsedTime(start).TotalSeconds:0.0}";
    }

    private static async Task<string> FillAsync(DurableServer server, PlaceStream stream)
    {
        using var client = new MatchingClient(server.Url);
        var space = new V1.Space { Reach = stream.Options.Space!.Reach!.Value };
        await client.CreateGraphAsync(
            Graph, new() { Bipartite = true, Objective = V1.Objective.Cost, Decimals = 0, Space = space });
        await using GraphWriter writer = await client.OpenWriterAsync(Graph);
        int arrivals = stream.Arrivals;
        int singles = Math.Min(MostSingles, (stream.Moves.Length - arrivals) / 2);
        await SendAsync(writer, stream.Moves[..arrivals], PlaceStream.BatchSize);

        long before = server.StoredBytes;
        await SendAsync(writer, stream.Moves[arrivals..^singles], PlaceStream.BatchSize);
        long stored = (server.StoredBytes - before) / (stream.Moves.Length - arrivals - singles);

        double[] times = [.. (await SendAsync(writer, stream.Moves[^singles..], 1)).Skip(singles / 2).Order()];
        return $"{stored} | {times[times.Length / 2]:0.00} | {times[times.Length * 99 / 100]:0.00}";
    }

    /// <summary>Returns the milliseconds until each batch was answered.</summary>
    private static async Task<List<double>> SendAsync(GraphWriter writer, Move[] moves, int size)
    {
        List<double> times = [];
        foreach (Move[] chunk in moves.Chunk(size))
        {
            BatchBuilder batch = chunk.Aggregate(new BatchBuilder(), (all, move) => move.AddTo(all));
            long start = Stopwatch.GetTimestamp();
            await writer.ApplyAsync(batch);
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        return times;
    }
}
