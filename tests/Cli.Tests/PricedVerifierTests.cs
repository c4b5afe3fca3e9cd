using MatchingGrpc.Cli.Graphs;
using MatchingGrpc.V1;

namespace MatchingGrpc.Cli.Tests;

/// <summary>Dual solutions that were worked out on paper, and lies about them.</summary>
public sealed class PricedVerifierTests
{
    private static readonly Dictionary<string, Action<GetCertificateResponse>> GeneralLies = new()
    {
        ["vertex c has a price, but room"] = claims => claims.Prices.Add(Price("c", 1)),
        ["the pair x - y is worth 4 half units, less than its prices: 5 of vertex x"] = c => c.Prices[0].Price = "5",
        ["the edge c - x is worth 4 half units, more than its prices"] = claims => claims.Prices[0].Price = "3",
        ["the price of vertex x is negative"] = claims => claims.Prices[0].Price = "-1",
        ["the price of vertex x is no whole number"] = claims => claims.Prices[0].Price = "4.0",
        ["vertex x has two prices"] = claims => claims.Prices.Add(Price("x", 4)),
        ["0 of vertex c and 9 of odd sets"] = claims => claims.OddSets[0].Price = "9",
        ["0 of vertex b and 11 of odd sets"] = claims => claims.OddSets[0].Price = "11",
        ["odd set 0 has a price, but holds 2 vertices, an even"] = claims => claims.OddSets[0].Vertices.RemoveAt(2),
        ["odd set 0 has a price, but holds 3 vertices and 0 pairs, not 1"] = c => c.OddSets[0].Vertices[0].Id = "y",
        ["odd set 0 lies in 0"] = claims => claims.OddSets[0].Parent = 0,
        ["odd set 1 names vertex a"] = c => c.OddSets.Add(new OddSet { Index = 1, Price = "0", Vertices = { V("a") } }),
        ["the pieces of odd set 0 contradict"] = claims => claims.OddSets.Add(new OddSet { Price = "8" }),
        ["the pair x - z is no edge"] = claims => claims.Pairs[1].V = "z",
        ["vertex x has a price, but room"] = claims => claims.Pairs.RemoveAt(1),
        ["the pair a - b has the value 0.6, but its edge has 0.5"] = claims => claims.Pairs[0].Value = 0.6,
        ["the edge a - b is listed twice"] = claims => claims.ValuedEdges.Add(claims.ValuedEdges[0]),
        ["the edge a - b has no value"] = claims => claims.ValuedEdges[0].ClearValue(),
        ["the value NaN is out of range"] = claims => claims.ValuedEdges[1].Value = double.NaN,
        ["the bonus is 2"] = claims => claims.Bonus = "2",
        ["a total of 0.8, but shows 0.7"] = claims => claims.Graph.Figures.ExactTotal = "0.8",
        ["a total of 0.75, but shows 0.7"] = claims => claims.Graph.Figures.Total = 0.75,
        ["reports 3 as the upper bound, but shows 2"] = claims => claims.Graph.Figures.UpperBound = 3,
        ["capacities, which its options do not allow"] = claims => claims.Graph.Options.LeftCapacity = 2,
    };

    private static readonly Dictionary<string, Action<GetCertificateResponse>> RuleLies = new()
    {
        ["vertex r has more mates than its capacity of 2"] = claims => claims.Capacities[0].Capacity = 2,
        ["vertex r has a price, but room"] = claims => claims.Capacities[0].Capacity = 4,
        ["vertex r has a negative capacity"] = claims => claims.Capacities[0].Capacity = -1,
        ["the pin d - r is no pair"] = claims => claims.Pins[0].U = "d",
        ["the pin a - r is listed twice"] = claims => claims.Pins.Add(claims.Pins[0]),
        ["the pair a - r is worth 90 half units, less"] = claims => claims.Pins.Clear(),
        ["the pair c - r is worth 92 half units, less"] = claims => claims.Graph.Options.Stickiness = 0,
        ["the bonus of 30 is too small"] = claims => claims.Bonus = "30",
        ["reports 2 pins, but shows 1"] = claims => claims.Graph.Figures.Pins = 2,
        ["bipartite graph has odd sets"] = claims => claims.OddSets.Add(new OddSet { Price = "0" }),
    };

    public static TheoryData<string> Faults => [.. GeneralLies.Keys, .. RuleLies.Keys];

    [Theory]
    [MemberData(nameof(Faults))]
    public void True_prices_pass_and_each_lie_is_named(string fault)
    {
        GetCertificateResponse claims = GeneralLies.ContainsKey(fault) ? TriangleWithTail() : StickyStar();
        Verifier.Check(claims);

        (GeneralLies.GetValueOrDefault(fault) ?? RuleLies[fault])(claims);

        Assert.Contains(fault, Assert.Throws<CommandException>(() => Verifier.Check(claims)).Message);
    }

    /// <summary>Set i holds the vertices up to 2i + 2, and edges reach from the innermost vertex to all.</summary>
    [Fact]
    public void Deeply_nested_sets_are_summed_exactly()
    {
        const int Depth = 50_000;
        var claims = new GetCertificateResponse { Bonus = "0" };
        for (int index = 0; index < Depth; index++)
        {
            (string u, string v) = ($"u{index}", $"v{index}");
            claims.OddSets.Add(new OddSet { Index = index, Price = "2", Vertices = { V(u), V(v) } });
            claims.ValuedEdges.Add([Edge(u, v, index + 1), Edge("core", u, index + 1), Edge(v, $"u{index / 2}", 1)]);
            claims.Pairs.Add(new Pair { U = u, V = v });
            if (index > 0)
            {
                claims.OddSets[index].Parent = index - 1;
            }
        }

        claims.ValuedEdges.RemoveAt(2);
        claims.OddSets[^1].Vertices.Add(V("core"));
        claims.Graph = Describe(new() { Objective = Objective.Value }, claims, Depth * (Depth + 1m) / 2);
        Verifier.Check(claims);

        claims.ValuedEdges.Single(edge => edge is { U: "v31416", V: "u15708" }).Value = 15_710;
        Assert.Contains(
            "0 of vertex u15708 and 31418 of odd sets",
            Assert.Throws<CommandException>(() => Verifier.Check(claims)).Message);
    }

    [Fact]
    public void A_witness_speaks_of_the_graph_without_its_pins()
    {
        var claims = new GetCertificateResponse
        {
            Graph = new() { Options = new(), Figures = new() { Edges = 3, Matching = 1, UpperBound = 1, Pins = 1 } },
            Edges = { "ab bc cd".Split(' ').Select(ends => new Edge { U = ends[..1], V = ends[1..] }) },
            Pairs = { new Pair { U = "b", V = "c" } },
            Pins = { new Pair { U = "c", V = "b" } },
        };
        Assert.Contains("hold the pins", Verifier.Check(claims));

        claims.Pins.Clear();
        Assert.Contains("a - b joins two parts", Assert.Throws<CommandException>(() => Verifier.Check(claims)).Message);
    }

    private static Vertex V(string id, Side side = Side.Unspecified) => new() { Id = id, Side = side };

    private static ValuedEdge Edge(string u, string v, double value) => new() { U = u, V = v, Value = value };

    private static VertexPrice Price(string id, int price, Side side = Side.Unspecified) =>
        new() { Vertex = V(id, side), Price = $"{price}" };

    private static Graph Describe(GraphOptions options, GetCertificateResponse claims, decimal total) => new()
    {
        Options = options,
        Figures = new()
        {
            Edges = claims.ValuedEdges.Count,
            Matching = claims.Pairs.Count,
            UpperBound = claims.Pairs.Count,
            Pins = claims.Pins.Count,
            Total = (double)total,
            ExactTotal = $"{total}",
        },
    };

    private static GetCertificateResponse TriangleWithTail()
    {
        var claims = new GetCertificateResponse
        {
            ValuedEdges =
            {
                Edge("a", "b", 0.5), Edge("b", "c", 0.5), Edge("c", "a", 0.5), Edge("c", "x", 0.2), Edge("x", "y", 0.2),
            },
            Pairs = { new Pair { U = "a", V = "b", Value = 0.5 }, new Pair { U = "x", V = "y", Value = 0.2 } },
            Bonus = "0",
            Prices = { Price("x", 4) },
            OddSets = { new OddSet { Price = "10", Vertices = { V("a"), V("b"), V("c") } } },
        };
        claims.Graph = Describe(new() { Objective = Objective.Value, Decimals = 1 }, claims, 0.7m);
        return claims;
    }

    /// <summary>The dear a is pinned, and c keeps its place against the cheaper d only by stickiness.</summary>
    private static GetCertificateResponse StickyStar()
    {
        var claims = new GetCertificateResponse
        {
            ValuedEdges = { Edge("a", "r", 7), Edge("b", "r", 1), Edge("c", "r", 4), Edge("d", "r", 3) },
            Pairs = { "abc".Select(id => new Pair { U = $"{id}", V = "r" }) },
            Pins = { new Pair { U = "a", V = "r" } },
            Capacities = { new VertexCapacity { Vertex = V("r", Side.Right), Capacity = 3 } },
            Bonus = "100",
            Prices = { Price("r", 94, Side.Right) },
        };
        var options = new GraphOptions { Bipartite = true, Objective = Objective.Cost, Stickiness = 2 };
        (options.LeftCapacity, options.RightCapacity) = (1, 1);
        claims.Graph = Describe(options, claims, 12);
        return claims;
    }
}
