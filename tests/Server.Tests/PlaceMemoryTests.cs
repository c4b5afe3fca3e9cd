using MatchingGrpc.Actors.Coordination;
using Microsoft.Extensions.DependencyInjection;
using static MatchingGrpc.Tests.Support.RuleUpdates;

namespace MatchingGrpc.Server.Tests;

/// <summary>Graphs with places in a node with little memory.</summary>
public sealed class PlaceMemoryTests : IDisposable
{
    private static readonly Limits Small = new() { MaxMemory = 32 << 20, JournalBytes = 1 << 18 };

    private readonly TestFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Edges_that_must_be_stored_and_do_not_fit_are_refused_with_the_advice_to_lower_the_reach()
    {
        await using var server = await TestServer.StartAsync(Small, _folder.Path);
        Batch crowd = BatchOf(Enumerable.Range(0, 2000).Select(i => new Update
        {
            Place = new() { Vertex = i % 2 == 0 ? Left($"{i}") : Right($"{i}"), Position = { i % 7, 0 } },
        }));
        TestGraph general = await server.CreateAsync("general", AnyPlaces.Options(Objective.Cost, bipartite: false));
        TestGraph sided = await server.CreateAsync("sided", AnyPlaces.Options(Objective.Value, bipartite: true));

        Assert.Contains("lower the reach", await RefusalAsync(general, crowd));
        Assert.Equal(0, (await general.FiguresAsync()).Revision);

        // With two sides none is stored, until a pool needs them all.
        Assert.Null(await RefusalAsync(sided, crowd));
        Assert.Contains("lower the reach", await RefusalAsync(sided, BatchOf([Pool("lab", 1)])));
        Assert.Equal(1000, (await sided.ApplyAsync(Option(GraphOption.LeftMinimum, 1))).Matching);
    }

    [Theory]
    [InlineData(Objective.Cost, true)]
    [InlineData(Objective.Value, true)]
    [InlineData(Objective.Pairs, false)]
    public async Task What_was_accepted_stays_within_the_share_and_loads(Objective objective, bool bipartite)
    {
        var random = new Random((int)objective);
        GraphOptions options = AnyPlaces.Options(objective, bipartite);
        options.MergeFrom(
            objective == Objective.Value ? new GraphOptions { LeftCapacity = 2, LeftMinimum = 1 } : new());
        await using var server = await TestServer.StartAsync(Small, _folder.Path);
        TestGraph graph = await server.CreateAsync(options: options);
        int refused = 0;
        for (int stay = 0; stay < 2; stay++)
        {
            for (int batch = 0; batch < 10; batch++)
            {
                IEnumerable<Update> pins =
                    (await graph.PairsAsync()).Where(_ => random.Next(30) == 0).Select(pair => Pin(pair.U, pair.V));
                Batch updates = BatchOf(pins.Concat(AnyPlaces.Updates(random, options, ids: 30_000, count: 2500)));
                refused += await RefusalAsync(graph, updates, preview: batch % 4 == 0) is null ? 0 : 1;
                long held = server.Server.Services.GetRequiredService<NodeMemory>().GraphBytes;
                Assert.InRange(held, 1, Small.Memory.Graphs + Small.Memory.Loading);
            }

            string[] before = await DescribeAsync(graph);
            await server.RestartAsync(Small);
            Assert.Equal(before, await DescribeAsync(graph));
        }

        Assert.InRange(refused, 3, 17);
    }

    private static async Task<string[]> DescribeAsync(TestGraph graph)
    {
        Figures figures = await graph.FiguresAsync();
        IEnumerable<string> pairs = (await graph.PairsAsync()).Select(pair => $"{pair}").Order(StringComparer.Ordinal);
        return [$"{(figures.Revision, figures.Vertices, figures.Pins, figures.Missing)}", .. pairs];
    }

    /// <summary>Null if the batch was applied.</summary>
    private static async Task<string?> RefusalAsync(TestGraph graph, Batch batch, bool preview = false)
    {
        try
        {
            if (preview)
            {
                await graph.Server.Client.ApplyUpdatesAsync(
                    new() { Graph = graph.Name, Batch = batch, Preview = true });
            }

            await graph.ApplyAsync(batch);
            return null;
        }
        catch (RpcException refusal) when (refusal.StatusCode == StatusCode.ResourceExhausted)
        {
            return refusal.Status.Detail;
        }
    }
}
