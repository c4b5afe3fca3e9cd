using System.Net;
using Google.Protobuf.Reflection;
using Grpc.Net.Client;
using MatchingGrpc.Actors.Routing;
using static MatchingGrpc.Tests.Support.RuleUpdates;

namespace MatchingGrpc.Cluster.Tests;

/// <summary>This build in front of the nodes of earlier releases, as in a rolling restart.</summary>
public sealed class MixedReleaseTests
{
    /// <summary>The graph on the older node.</summary>
    private const string Owned = "g";

    [Theory]
    [InlineData(Release.V0_1_0)]
    [InlineData(Release.V0_2_0)]
    public async Task What_an_older_node_does_not_know_is_refused_for_good_until_it_is_upgraded(Release release)
    {
        release.Require();
        await using Postgres postgres = await Postgres.CreateAsync();
        (int seed, int port) = (Ports.Reserve(), Ports.Reserve());
        string[] shared =
            ["--postgres", await postgres.CreateDatabaseAsync(), "--join", $"127.0.0.1:{seed},127.0.0.1:{port}"];
        await using var old = await ServerProcess.StartAsync([.. shared, "--cluster-port", $"{seed}"], null, release);
        await old.CreateAsync(Owned);
        await using var current = await ServerProcess.StartAsync([.. shared, "--cluster-port", $"{port}"]);
        using var channel = GrpcChannel.ForAddress(current.Address);
        var client = new MatchingService.MatchingServiceClient(Patience.Apply(channel.CreateCallInvoker()));

        await Patience.RetryAsync(() => ApplyAsync(Owned, BatchOf(Insert("a", "b"))));
        GetMatesResponse found =
            await client.GetMatesAsync(new() { Graph = Owned, Vertices = { Left("a"), Left("x") } });
        Assert.Equal([new Mate { Id = "b", Ids = { "b" } }, new Mate()], found.Mates);
        Assert.Matches("release.* does not know .*; upgrade it", (await ListAsync(Owned)).Text);

        // Sharding gives a new graph to the newest release, whose reads the older node does not hold back.
        await Patience.RetryAsync(() => CreateAsync("later", new()));
        Assert.Equal(HttpStatusCode.OK, (await ListAsync("later")).Status);
        (string Unknown, Func<Task<object>> Call)[] ofSecondRelease =
        [
            ("GraphOptions.objective", () => CreateAsync("costs", new() { Objective = Objective.Cost })),
            ("GraphOptions.declared_vertices", () => CreateAsync("declared", new() { DeclaredVertices = true })),
            ("Update.pin", () => ApplyAsync(Owned, BatchOf(Pin("a", "b")))),
            ("Batch.list_ignored", () => ApplyAsync(Owned, new Batch { ListIgnored = true })),
            ("Explain", async () => await client.ExplainAsync(new() { Graph = Owned, Vertex = Left("a") })),
        ];
        foreach ((string unknown, Func<Task<object>> call) in ofSecondRelease)
        {
            await (release == Release.V0_2_0
                ? (Task)Patience.RetryAsync(call, StatusCode.Unimplemented)
                : RefusedAsync(
                    StatusCode.Unimplemented,
                    ErrorReason.Unsupported,
                    $"runs an older release, which does not know {unknown}",
                    () => Patience.RetryAsync(call)));
        }

        (string Unknown, Func<Task<object>> Call)[] ofThirdRelease =
        [
            ("Update.forbid", () => ApplyAsync(Owned, BatchOf(Forbid("a", "b")))),
            ("GraphOptions.priorities", () => CreateAsync("exact", new() { Priorities = true })),
            ("Submit.preview", async () => await client.ApplyUpdatesAsync(new() { Graph = Owned, Preview = true })),
            ("READ_ALLOCATION", async () => await client.GetAllocation(new() { Graph = Owned }).ToListAsync()),
        ];
        foreach ((string unknown, Func<Task<object>> call) in ofThirdRelease)
        {
            await RefusedAsync(
                StatusCode.Unimplemented, ErrorReason.Unsupported, $"know {unknown}", () => Patience.RetryAsync(call));
        }

        await Patience.RetryAsync(async () => await client.CreateGraphAsync(
            new() { Graph = "named", Options = new() { Bipartite = true }, Sides = new() { Left = "paper" } }));

        await old.StopAsync(Signal.Terminate);
        await Patience.RetryAsync(ofSecondRelease[0].Call, StatusCode.Unimplemented);
        await Patience.UntilAsync(async () => (await ListAsync(Owned)).Status == HttpStatusCode.OK);

        async Task<object> CreateAsync(string name, GraphOptions options) =>
            await client.CreateGraphAsync(new() { Graph = name, Options = options, AllowExisting = true });

        async Task<object> ApplyAsync(string name, Batch batch) =>
            await client.ApplyUpdatesAsync(new() { Graph = name, Batch = batch });

        async Task<HttpAnswer> ListAsync(string name)
        {
            HttpAnswer answer = null!;
            var page = new Uri(current.HttpAddress, $"/page/list?graph={name}&kind=pairs");
            await Patience.UntilAsync(async () => (answer = await Http.SendAsync(page)).Headers.RetryAfter is null);
            return answer;
        }
    }

    /// <summary>
    /// An older node leaves a new field of these out. If that is untrue there, have the request ask for the field or
    /// add it in <see cref="MixedCluster"/>, and try that above. Then count the field here.
    /// </summary>
    [Fact]
    public void Every_field_of_a_reply_was_weighed_against_the_older_releases()
    {
        (MessageDescriptor Type, int Fields)[] weighed =
        [
            (Reply.Descriptor, 16), (Activity.Descriptor, 2), (Sample.Descriptor, 7), (Listing.Descriptor, 8),
            (Graph.Descriptor, 7), (Figures.Descriptor, 20), (Delta.Descriptor, 19), (Pair.Descriptor, 3),
            (Mate.Descriptor, 3), (ExplainResponse.Descriptor, 15), (GetCertificateResponse.Descriptor, 20),
        ];

        Assert.Equal(
            weighed.Select(each => (each.Type.Name, each.Fields)),
            weighed.Select(each => (each.Type.Name, each.Type.Fields.InFieldNumberOrder().Count)));
    }
}
