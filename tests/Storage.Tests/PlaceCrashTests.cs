using Grpc.Net.Client;

namespace MatchingGrpc.Storage.Tests;

public sealed class PlaceCrashTests
{
    private static readonly GraphOptions[] Kinds =
    [
        AnyPlaces.Options(Objective.Cost, bipartite: true),
        new(AnyPlaces.Options(Objective.Value, bipartite: true)) { LeftCapacity = 2, LeftMinimum = 1, LeftBalance = 1 },
        AnyPlaces.Options(Objective.Cost, bipartite: false),
        new(AnyPlaces.Options(Objective.Pairs, bipartite: true)) { Gap = 0 },
    ];

    [Fact]
    public async Task Places_survive_SIGKILL_in_a_folder()
    {
        using var folder = new ScratchFolder();
        await CheckAsync("--data", folder["data"]);
    }

    [Fact]
    public async Task Places_survive_SIGKILL_on_PostgreSQL()
    {
        await using var postgres = await Postgres.CreateAsync();
        await CheckAsync("--postgres", await postgres.CreateDatabaseAsync());
    }

    /// <summary>Pinned pairs move apart, and the journal is so short that snapshots fall between the batches.</summary>
    private static async Task CheckAsync(params string[] store)
    {
        await using var server = await ServerProcess.StartAsync([.. store, "--journal-bytes", "8192"]);
        var random = new Random(3);
        Dictionary<string, string[]> before = [];
        for (int stay = 0; stay < 3; stay++)
        {
            using var channel = GrpcChannel.ForAddress(server.Address);
            MatchingService.MatchingServiceClient client = new(Patience.Apply(channel.CreateCallInvoker()));
            foreach ((int kind, GraphOptions options) in Kinds.Index())
            {
                string graph = $"kind {kind}";
                if (stay == 0)
                {
                    await client.CreateGraphAsync(new() { Graph = graph, Options = options });
                }
                else
                {
                    Assert.Contains(before[graph], line => line.Contains("\"pin\"", StringComparison.Ordinal));
                    Assert.Equal(before[graph], await DescribeAsync(client, graph));
                }

                await FillAsync(client, graph, options, random);
                before[graph] = await DescribeAsync(client, graph);
            }

            await server.StopAsync(Signal.Kill);
            await (stay < 2 ? server.StartAsync() : Task.CompletedTask);
        }

        server.AssertNoErrors();
    }

    /// <summary>Without the count of stored edges, which may hold some that have ceased to be pairs.</summary>
    private static async Task<string[]> DescribeAsync(MatchingService.MatchingServiceClient client, string graph)
    {
        Figures figures = (await client.GetGraphAsync(new() { Graph = graph })).Graph.Figures;
        return
        [
            $"{(figures.Revision, figures.Vertices, figures.Pins, figures.ExactTotal, figures.Missing)}",
            .. (await AllRules.DescribeAsync(client, graph)).Where(line => !line.StartsWith('(')),
        ];
    }

    private static async Task FillAsync(
        MatchingService.MatchingServiceClient client, string graph, GraphOptions options, Random random)
    {
        for (int batch = 0; batch < 12; batch++)
        {
            IEnumerable<Update> pins = (await client.GetMatching(new() { Graph = graph }).ToListAsync())
                .SelectMany(chunk => chunk.Pairs).Where(_ => random.Next(20) == 0)
                .Select(pair => RuleUpdates.Pin(pair.U, pair.V));
            Batch updates = BatchOf(pins.Concat(AnyPlaces.Updates(random, options, ids: 60, count: 40)));
            await client.ApplyUpdatesAsync(new() { Graph = graph, Batch = updates });
        }
    }
}
