using MatchingGrpc.Actors.Coordination;
using Microsoft.Extensions.DependencyInjection;
using static MatchingGrpc.Tests.Support.RuleUpdates;

namespace MatchingGrpc.Server.Tests;

/// <summary>Seeded batches of every kind of update, in a node whose memory they keep full.</summary>
public sealed class MixedMemoryTests : IDisposable
{
    private const int Hubs = 200;
    private const int Ids = 7000;
    private const int MaxMemory = 32 << 20;

    private readonly TestFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1, Objective.Value, true, false, false)]
    [InlineData(2, Objective.Pairs, true, true, false)]
    [InlineData(3, Objective.Pairs, false, false, false)]
    [InlineData(4, Objective.Cost, true, false, true)]
    public async Task What_was_accepted_stays_within_the_share_and_loads_wherever_the_snapshot_falls(
        int seed, Objective objective, bool capacities, bool declared, bool rules)
    {
        var random = new Random(seed);
        var options = new GraphOptions { Objective = objective, Bipartite = true, DeclaredVertices = declared };
        options.MergeFrom(capacities ? new GraphOptions { LeftCapacity = 2 } : new());
        options.MergeFrom(rules ? new GraphOptions { LeftMinimum = 1, PerLabel = 1 } : new());
        await using var server = await TestServer.StartAsync(AnyLimits(random), _folder.Path);
        TestGraph graph = await server.CreateAsync(options: options);
        (int refused, int mostPins) = (0, 0);
        for (int stay = 0; stay < 3; stay++)
        {
            for (int batch = 0; batch < 16; batch++)
            {
                Batch updates = AnyBatch(random, options, await graph.PairsAsync());
                refused += await IsRefusedAsync(graph, updates, preview: batch % 4 == 0) ? 1 : 0;
                mostPins = Math.Max(mostPins, (await graph.FiguresAsync()).Pins);
                AssertWithinShare(server);
            }

            string[] before = await DescribeAsync(graph);
            await server.RestartAsync(AnyLimits(random));
            Assert.Equal(before, await DescribeAsync(graph));
        }

        Assert.InRange(refused, 3, 35);
        Assert.InRange(mostPins, 10, int.MaxValue);
        List<Pair> pairs = await graph.PairsAsync();
        Assert.False(await IsRefusedAsync(graph, BatchOf(pairs.Select(pair => Unpin(pair.U, pair.V)))));
    }

    [Theory]
    [InlineData(5, Objective.Cost, false)]
    [InlineData(6, Objective.Pairs, false)]
    [InlineData(7, Objective.Value, true)]
    public async Task So_do_waits_and_offers_and_a_full_graph_still_ends_them(int seed, Objective objective, bool seats)
    {
        var random = new Random(seed);
        var options = new GraphOptions { Objective = objective, Bipartite = true, Clock = Clock.Batches };
        options.MergeFrom(seats ? new GraphOptions { LeftCapacity = 2, SolveEvery = 5 } : new());
        await using var server = await TestServer.StartAsync(AnyLimits(random), _folder.Path);
        TestGraph graph = await server.CreateAsync(options: options);
        (int refused, int mostOffers) = (0, 0);
        for (int time = 1; time <= 24; time++)
        {
            Batch updates = TimedBatch(random, options, await graph.OffersAsync());
            updates.Time = time;
            refused += await IsRefusedAsync(graph, updates, preview: time % 4 == 0) ? 1 : 0;
            await graph.ApplyAsync(new Batch { Time = time });
            mostOffers = Math.Max(mostOffers, (await graph.FiguresAsync()).Offers);
            AssertWithinShare(server);
            if (time % 8 == 0)
            {
                string[] before = await DescribeAsync(graph);
                await server.RestartAsync(AnyLimits(random));
                Assert.Equal(before, await DescribeAsync(graph));
            }
        }

        Assert.InRange(refused, 1, 20);
        Assert.InRange(mostOffers, 10, int.MaxValue);
        await graph.ApplyAsync(new Batch { Time = 1000 });
        Assert.Empty(await graph.OffersAsync());
    }

    private static void AssertWithinShare(TestServer server)
    {
        MemoryShares shares = new Limits { MaxMemory = MaxMemory }.Memory;
        long held = server.Server.Services.GetRequiredService<NodeMemory>().GraphBytes;
        Assert.InRange(held, 1, shares.Graphs + shares.Loading);
    }

    /// <summary>The journal's length decides where the snapshots fall.</summary>
    private static Limits AnyLimits(Random random) =>
        new() { MaxMemory = MaxMemory, JournalBytes = 1 << random.Next(16, 23) };

    private static async Task<string[]> DescribeAsync(TestGraph graph)
    {
        Figures figures = await graph.FiguresAsync();
        IEnumerable<string> pairs = (await graph.PairsAsync()).Select(pair => $"{pair}").Order(StringComparer.Ordinal);
        return
        [
            $"{(figures.Revision, figures.Vertices, figures.Edges, figures.Pins, figures.Missing, figures.NextDue)}",
            .. pairs,
            .. (await graph.OffersAsync()).Select(offer => $"{offer}"),
        ];
    }

    private static async Task<bool> IsRefusedAsync(TestGraph graph, Batch batch, bool preview = false)
    {
        try
        {
            if (preview)
            {
                await graph.Server.Client.ApplyUpdatesAsync(
                    new() { Graph = graph.Name, Batch = batch, Preview = true });
            }

            await graph.ApplyAsync(batch);
            return false;
        }
        catch (RpcException refusal) when (refusal.StatusCode == StatusCode.ResourceExhausted)
        {
            return true;
        }
    }

    /// <summary>It makes offers, or answers some, or adds vertices that wait, with edges and conflicts.</summary>
    private static Batch TimedBatch(Random random, GraphOptions options, Offer[] offers)
    {
        bool valued = options.Objective != Objective.Pairs;
        return BatchOf(random.Next(5) switch
        {
            0 => [new() { Offer = new() { Max = random.Next(1, 60), Ttl = random.Next(1, 20) } }],
            1 when offers is [_, ..] => offers.Where(_ => random.Next(2) == 0).Select(offer => random.Next(2) == 0
                ? new Update { Accept = new() { Offer = offer.Number } }
                : new Update { Decline = new() { Offer = offer.Number, ForbidFor = 9 } }),
            _ => Enumerable.Range(0, 2000).SelectMany(_ => Waiting($"{random.Next(10 * Ids)}")),
        });

        Update[] Waiting(string id) =>
        [
            Set(new()
            {
                Vertex = Right(id),
                Ttl = random.Next(5, 30),
                Later = { valued ? [new Later { After = 3, Priority = 1 }] : Array.Empty<Later>() },
            }),
            .. Enumerable.Range(0, 4).Select(_ => valued ? Value(Hub(), id, random.Next(1, 9)) : Insert(Hub(), id)),
            new() { Forbid = new() { U = $"rival {random.Next(Hubs)}", V = id, Ttl = 4 } },
        ];

        string Hub() => $"a hub with the long id {random.Next(Hubs)}";
    }

    /// <summary>Pins come first, and capacities never fall below 2, so only memory can refuse the batch.</summary>
    private static Batch AnyBatch(Random random, GraphOptions options, List<Pair> pairs)
    {
        bool valued = options.Objective != Objective.Pairs;
        IEnumerable<Update> pins = random.Next(4) switch
        {
            0 => pairs.Where(_ => random.Next(2) == 0).Select(pair => Pin(pair.U, pair.V)),
            1 => pairs.Where(_ => random.Next(4) == 0).Select(pair => Unpin(pair.U, pair.V)),
            _ => [],
        };
        bool grows = random.Next(4) > 0;
        IEnumerable<Update> rules =
            Enumerable.Range(0, grows && options.HasPerLabel ? 20 : 0).SelectMany(_ => Rules(Hub(), Id()));
        int updates = options.HasPerLabel ? 1000 : 5000;
        return BatchOf(
            [.. pins, .. rules, .. Enumerable.Range(0, updates).Select(_ => grows ? Growing() : Shrinking())]);

        // A vertex loses its pins before it gets a rule that they could be against.
        Update[] Rules(string hub, string id) =>
        [
            Remove(id, Side.Right),
            Forbid(Hub(), id),
            Allow(hub, id),
            Pool($"the pool of {hub}", 3),
            Label($"label {id}", 2),
            Set(new() { Vertex = Right(id), Minimum = 1, Priority = 2, Pool = $"the pool of {hub}", Label = hub }),
            Option(GraphOption.Stickiness, random.Next(3)),
        ];

        Update Growing() => random.Next(100) switch
        {
            < 2 when options.HasLeftCapacity => Capacity(Left(Hub()), 2),
            < 4 when options.HasLeftCapacity => Capacity(Right(Id()), 2),
            < 10 => Edges(Right(Id()), Enumerable.Range(0, 12).Select(_ => Neighbour())),
            < 25 when options.DeclaredVertices => Add(random.Next(5) == 0 ? Left(Hub()) : Right(Id())),
            _ => valued ? Value(Hub(), Id(), random.Next(1, 9)) : Insert(Hub(), Id()),
        };

        Update Shrinking() => random.Next(3000) switch
        {
            0 => Remove(Hub()),
            < 200 => Remove(Id(), Side.Right),
            _ => Delete(Hub(), Id()),
        };

        Neighbour Neighbour() => valued ? new() { Id = Hub(), Value = random.Next(9) } : new() { Id = Hub() };

        string Hub() => $"a hub with the long id {random.Next(Hubs)}";

        string Id() => $"{random.Next(Ids)}";
    }
}
