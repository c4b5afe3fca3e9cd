using System.Globalization;
using System.Numerics;
using MatchingGrpc.V1;

namespace MatchingGrpc.Cli.Verifying;

/// <summary>
/// Checks that prices prove the open pairs optimal, by complementary slackness. All amounts are whole numbers of half
/// units, of any size, so nothing rounds or overflows.
/// </summary>
internal sealed class DualCheck
{
    private readonly Dictionary<Node, BigInteger> _prices = [];
    private readonly ClaimedGraph _graph;
    private readonly OddSets _sets;
    private readonly BigInteger _bonus;
    private readonly long _stickiness;

    private DualCheck(ClaimedGraph graph)
    {
        _graph = graph;
        _sets = new(graph);
        _bonus = ParsePrice(graph, graph.Claims.Bonus, "the bonus");
        _stickiness = graph.ToUnits(graph.Options.Stickiness);
    }

    /// <summary>Returns the most open pairs that are possible.</summary>
    public static long Run(ClaimedGraph graph)
    {
        graph.CheckPairsAreEdges();
        var check = new DualCheck(graph);
        List<Link> pairs = [.. graph.OpenEdges.Where(edge => edge.IsPair)];
        check.ReadPrices();
        check._sets.CheckFull(pairs);
        check.CheckBonus(pairs.Count);
        check.CheckEdges();
        return graph.Options.Objective == Objective.Value ? check.CountRoom() : pairs.Count;
    }

    public static BigInteger ParsePrice(ClaimedGraph graph, string digits, string what) =>
        Int128.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out Int128 price)
            ? price >= 0 ? price : throw graph.False($"{what} is negative")
            : throw graph.False($"{what} is no whole number below 2^127");

    private void ReadPrices()
    {
        foreach (VertexPrice claimed in _graph.Claims.Prices)
        {
            Node node = _graph.Find(claimed.Vertex);
            BigInteger price = ParsePrice(_graph, claimed.Price, $"the price of vertex {node}");
            if (!_prices.TryAdd(node, price))
            {
                throw _graph.False($"vertex {node} has two prices");
            }

            if (!price.IsZero && node.Mates < node.Capacity)
            {
                throw _graph.False($"vertex {node} has a price, but room for another mate");
            }
        }
    }

    /// <summary>One more pair changes the gains by less than a true bonus, so optimal pairs are the most.</summary>
    private void CheckBonus(int pairs)
    {
        if (_graph.Options.Objective == Objective.Value)
        {
            if (!_bonus.IsZero)
            {
                throw _graph.False($"the bonus is {_bonus}, where only the values may count");
            }
        }
        else if (_graph.OpenEdges.Max(edge => (long?)Math.Abs(Gain(edge))) is long greatest
            && _bonus <= ((2 * (BigInteger)pairs) + 1) * greatest)
        {
            throw _graph.False($"the bonus of {_bonus} is too small to prove that no more pairs are possible");
        }
    }

    private void CheckEdges()
    {
        foreach (Link edge in _graph.OpenEdges)
        {
            (BigInteger u, BigInteger v) = (_prices.GetValueOrDefault(edge.U), _prices.GetValueOrDefault(edge.V));
            BigInteger sets = _sets.Cover(edge);
            BigInteger worth = _bonus + Gain(edge);
            if (edge.IsPair ? u + v + sets > worth : u + v + sets < worth)
            {
                throw _graph.False(
                    $"the {(edge.IsPair ? "pair" : "edge")} {edge} is worth {worth} half units, "
                    + $"{(edge.IsPair ? "less" : "more")} than its prices: "
                    + $"{u} of vertex {edge.U}, {v} of vertex {edge.V}"
                    + (_graph.Claims.OddSets.Count == 0 ? "" : $" and {sets} of odd sets"));
            }
        }
    }

    private long Gain(Link edge) =>
        2 * ((_graph.Options.Objective == Objective.Cost ? -edge.Value : edge.Value) + (edge.IsPair ? _stickiness : 0));

    /// <summary>No vertex has more open pairs than its room or its open edges.</summary>
    private long CountRoom()
    {
        var sides = new long[2];
        IEnumerable<Node> ends = _graph.OpenEdges.Select(edge => edge.U).Concat(_graph.OpenEdges.Select(e => e.V));
        foreach ((Node node, int degree) in ends.CountBy(end => end))
        {
            sides[node.IsRight ? 1 : 0] += Math.Min(node.Room, degree);
        }

        return _graph.Options.Bipartite ? sides.Min() : sides[0] / 2;
    }
}
