using MatchingGrpc.Cli.Graphs;
using MatchingGrpc.Cli.Load;
using MatchingGrpc.Client;
using MatchingGrpc.Server.Monitoring;
using MatchingGrpc.V1;

namespace MatchingGrpc.Cli.Tests;

/// <summary>The verifier against a real server's graphs with places.</summary>
public sealed class PlaceVerifierTests
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Objective.Cost, false, false)]
    [InlineData(Objective.Cost, true, false)]
    [InlineData(Objective.Cost, true, true)]
    [InlineData(Objective.Value, false, false)]
    [InlineData(Objective.Value, false, true)]
    [InlineData(Objective.Pairs, true, false)]
    public async Task A_true_certificate_passes(Objective objective, bool earth, bool hasRules)
    {
        await using PrivateServer server = await PrivateServer.StartAsync(1, Stop);
        var space = new Space { Earth = earth, Reach = earth ? 30_000 : 0.3 };
        var options = new GraphOptions { Bipartite = true, Objective = objective, Space = space };
        options.MergeFrom(
            hasRules ? new GraphOptions { LeftCapacity = 3, LeftMinimum = 1, LeftBalance = 0.02 } : new());
        await server.Client.CreateGraphAsync("g", options, Stop);
        await using GraphWriter writer = await server.Client.OpenWriterAsync("g", Stop);
        var random = new Random(1);
        for (int round = 0; round < 12; round++)
        {
            var batch = new BatchBuilder();
            for (int update = 0; update < 20; update++)
            {
                var vertex = new Vertex { Id = $"v{random.Next(30)}", Side = (Side)random.Next(1, 3) };
                double[] position = [random.NextDouble(), 179.5 + random.NextDouble()];
                var place = new Place { Vertex = vertex, Position = { position } };
                (random.Next(3) == 0 ? place.Needs : place.Tags).Add(random.Next(2) == 0 ? "van" : "");
                batch.Place(place).Forbid($"v{random.Next(30)}", $"v{random.Next(30)}");
                _ = objective == Objective.Pairs ? batch : batch.SetVertex(new() { Vertex = vertex, Priority = 0.1 });
            }

            Assert.True((await writer.ApplyAsync(batch, Stop)).Matching > 0 || round < 3);
            Assert.Contains("within reach", Verifier.Check(await server.Client.GetCertificateAsync("g", true, Stop)));
        }
    }

    /// <summary>The boxes must pass over no edge that matters, wherever it lies.</summary>
    [Theory]
    [InlineData(2, false)]
    [InlineData(2, true)]
    [InlineData(6, false)]
    public async Task Each_vertex_that_is_planted_nearer_than_a_mate_is_named(int dimensions, bool earth)
    {
        await using PrivateServer server = await PrivateServer.StartAsync(1, Stop);
        var space = new Space { Dimensions = dimensions, Earth = earth };
        await server.Client.CreateGraphAsync(
            "g", new() { Bipartite = true, Objective = Objective.Cost, Space = space }, Stop);
        await using GraphWriter writer = await server.Client.OpenWriterAsync("g", Stop);
        (Random random, BatchBuilder batch) = (new(dimensions), new());
        for (int i = 0; i < 300; i++)
        {
            IEnumerable<double> position = Enumerable.Range(0, dimensions).Select(_ => 80 * random.NextDouble());
            batch.Place($"{i}", i < 50 ? Side.Left : Side.Right, position);
        }

        await writer.ApplyAsync(batch, Stop);
        GetCertificateResponse claims = await server.Client.GetCertificateAsync("g", true, Stop);
        Verifier.Check(claims);
        Dictionary<string, Place> places = claims.Places.ToDictionary(place => place.Vertex.Id);
        Assert.Equal(50, claims.Pairs.Count);
        foreach (Pair pair in claims.Pairs)
        {
            GetCertificateResponse altered = claims.Clone();
            var planted = new Place { Vertex = new() { Id = "planted", Side = Side.Right } };
            planted.Position.Add(places[pair.U].Position.Zip(places[pair.V].Position, (u, v) => v + ((u - v) / 1000)));
            altered.Places.Add(planted);
            string fault = Record.Exception(() => Verifier.Check(altered))?.Message ?? "";
            Assert.Contains(" - planted", fault);
        }
    }

    [Fact]
    public async Task Under_value_an_explanation_speaks_of_distance_and_priority()
    {
        await using PrivateServer server = await PrivateServer.StartAsync(1, Stop);
        await server.Client.CreateGraphAsync(
            "g", new() { Bipartite = true, Objective = Objective.Value, Space = new() }, Stop);
        await using GraphWriter writer = await server.Client.OpenWriterAsync("g", Stop);
        var ann = new Vertex { Id = "ann", Side = Side.Left };
        await writer.ApplyAsync(
            new BatchBuilder().Place("ann", Side.Left, [0, 0]).Place("cab", Side.Right, [3, 4])
                .SetVertex(new() { Vertex = ann, Priority = 3 }),
            Stop);

        Assert.Equal(
            "has no mate: the priorities would not make up for the distance. "
                + "Its best edge is 5 long, and as a pair it would lose 2.",
            ExplanationWords.Sentence(
                await server.Client.ExplainAsync("g", ann, 5, Stop), bipartite: true, hasPlaces: true));
    }

    [Fact]
    public async Task A_general_graph_must_show_every_edge_within_reach()
    {
        await using PrivateServer server = await PrivateServer.StartAsync(1, Stop);
        await server.Client.CreateGraphAsync("g", new() { Space = new() { Reach = 2 } }, Stop);
        await using GraphWriter writer = await server.Client.OpenWriterAsync("g", Stop);
        await writer.ApplyAsync(new BatchBuilder().Place("a", Side.Left, [0, 0]).Place("b", Side.Left, [0, 3]), Stop);
        GetCertificateResponse claims = await server.Client.GetCertificateAsync("g", true, Stop);
        Verifier.Check(claims);

        claims.Places[1].Position[1] = 2;
        Assert.Contains("a - b is within reach", Assert.Throws<CommandException>(() => Verifier.Check(claims)).Message);
    }

    [Fact]
    public async Task A_better_pair_that_was_never_stored_is_named()
    {
        await using PrivateServer server = await PrivateServer.StartAsync(1, Stop);
        var options = new GraphOptions { Bipartite = true, Objective = Objective.Cost, Space = new() { Reach = 2000 } };
        await server.Client.CreateGraphAsync("city", options, Stop);
        await using GraphWriter writer = await server.Client.OpenWriterAsync("city", Stop);
        (CityPattern city, BatchBuilder batch) = (new(300, 300, 0, 1), new());
        city.Build(batch, 300);
        await writer.ApplyAsync(batch, Stop);
        city.Churn(batch, 300);
        await writer.ApplyAsync(batch, Stop);
        GetCertificateResponse claims = await server.Client.GetCertificateAsync("city", true, Stop);
        Verifier.Check(claims);
        Assert.Equal((100, 100), (claims.Pairs.Count, claims.ValuedEdges.Count));

        Place planted = claims.Places.First(place => place.Vertex.Side == Side.Left).Clone();
        planted.Vertex = new() { Id = "planted", Side = Side.Right };
        claims.Places.Add(planted);
        Assert.Contains(" - planted", Assert.Throws<CommandException>(() => Verifier.Check(claims)).Message);

        claims.Places.Remove(planted);
        claims.Places.First(place => place.Vertex.Side == Side.Left).Position[0] += 50;
        Assert.Contains("apart", Assert.Throws<CommandException>(() => Verifier.Check(claims)).Message);
    }
}
