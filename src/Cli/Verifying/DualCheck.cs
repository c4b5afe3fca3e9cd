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
    private readonly Dictionary<ClaimedVertex, BigInteger> _prices = [];
    private readonly Dictionary<string, BigInteger> _poolPrices = [];
    private readonly Dictionary<(ClaimedVertex, string), BigInteger> _labelPrices = [];
    private readonly ClaimedGraph _graph;
    private readonly OddSets _sets;
    private readonly Dictionary<ClaimedVertex, int> _openDegrees;
    private readonly BigInteger _bonus;
    private readonly BigInteger _minimumBonus;
    private readonly BigInteger _stickiness;
    private readonly (long Left, long Right) _balance;

    private DualCheck(ClaimedGraph graph)
    {
        (GetCertificateResponse claims, GraphOptions options) = (graph.Claims, graph.Options);
        _graph = graph;
        _sets = new(graph);
        _openDegrees = graph.OpenEdges.Select(e => e.U).Concat(graph.OpenEdges.Select(e => e.V))
            .CountBy(end => end)
            .ToDictionary();
        _bonus = ParsePrice(graph, claims.Bonus, "the bonus");
        _minimumBonus = claims.MinimumBonus == "" ? 0 : ParsePrice(graph, claims.MinimumBonus, "the minimum's bonus");
        _stickiness = BreaksFewest
            ? ParsePrice(graph, claims.Stickiness, "the stickiness")
            : 2 * graph.ToUnits(options.Stickiness);
        _balance = (2 * graph.ToUnits(options.LeftBalance), 2 * graph.ToUnits(options.RightBalance));
        if (Math.Min(_balance.Left, _balance.Right) < 0 || (!options.Bipartite && _balance != default))
        {
            throw graph.False("it shows a balance that is negative, or in a general graph");
        }
    }

    private bool BreaksFewest => double.IsPositiveInfinity(_graph.Options.Stickiness);

    /// <summary>The vertices whose minimum the open pairs can still help to meet.</summary>
    private IEnumerable<ClaimedVertex> Wanting => _openDegrees.Keys.Where(vertex => vertex.Minimum > vertex.Pins);

    /// <summary>Returns the most open pairs that are possible.</summary>
    public static long Run(ClaimedGraph graph, RuleCheck rules)
    {
        graph.CheckPairsAreEdges();
        var check = new DualCheck(graph);
        List<Link> pairs = [.. graph.OpenEdges.Where(edge => edge.IsPair)];
        check.ReadPrices();
        check.ReadGroupPrices(rules);
        check._sets.CheckFull(pairs);
        check.CheckBonuses(pairs.Count);
        check.CheckVertices();
        check.CheckEdges();
        return graph.Options.Objective == Objective.Value || check.Wanting.Any(vertex => vertex.Pool != "")
            ? check.CountRoom()
            : pairs.Count;
    }

    public static BigInteger ParsePrice(ClaimedGraph graph, string digits, string what, bool mayBeNegative = false) =>
        Int128.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out Int128 price)
            ? price >= 0 || mayBeNegative ? price : throw graph.False($"{what} is negative")
            : throw graph.False($"{what} is no whole number below 2^127");

    private void ReadPrices()
    {
        foreach (VertexPrice claimed in _graph.Claims.Prices)
        {
            ClaimedVertex vertex = _graph.Find(claimed.Vertex);
            BigInteger price = ParsePrice(_graph, claimed.Price, $"the price of vertex {vertex}", vertex.Minimum > 0);
            if (!_prices.TryAdd(vertex, price))
            {
                throw _graph.False($"vertex {vertex} has two prices");
            }

            if (price > 0 && vertex.Mates < vertex.Capacity && BalanceOf(vertex) == 0)
            {
                throw _graph.False($"vertex {vertex} has a price, but room for another mate");
            }
        }
    }

    private void ReadGroupPrices(RuleCheck rules)
    {
        foreach (PoolPrice claimed in _graph.Claims.PoolPrices)
        {
            Read(_poolPrices, claimed.Pool, claimed.Price, $"the pool {claimed.Pool}", rules.IsFull(claimed.Pool));
        }

        foreach (LabelPrice claimed in _graph.Claims.LabelPrices)
        {
            (ClaimedVertex vertex, string label) = (_graph.Find(claimed.Vertex), claimed.Label);
            bool isFull = label != "" && rules.IsFull(vertex, label);
            Read(_labelPrices, (vertex, label), claimed.Price, $"the label {label} at vertex {vertex}", isFull);
        }

        void Read<TKey>(Dictionary<TKey, BigInteger> prices, TKey key, string digits, string what, bool isFull)
            where TKey : notnull
        {
            BigInteger price = ParsePrice(_graph, digits, $"the price of {what}");
            if (!prices.TryAdd(key, price) || (price > 0 && !isFull))
            {
                throw _graph.False($"{what} has {(isFull ? "two prices" : "a price, but room for another mate")}");
            }
        }
    }

    /// <summary>
    /// One alternating path or cycle changes the gains and the balance by no more than their span. So with amounts
    /// above that, optimal pairs serve the aims in their order.
    /// </summary>
    private void CheckBonuses(int pairs)
    {
        bool countsPairs = _graph.Options.Objective != Objective.Value;
        if (!countsPairs && !_bonus.IsZero)
        {
            throw _graph.False($"the bonus is {_bonus}, where only the values may count");
        }

        if (_openDegrees.Count == 0)
        {
            return;
        }

        BigInteger span = SpanOf(Gain);
        if (countsPairs && _bonus <= span)
        {
            throw _graph.False($"the bonus of {_bonus} is too small to prove that no more pairs are possible");
        }

        if (Wanting.Any() && _minimumBonus <= _bonus + span)
        {
            throw _graph.False($"the minimum's bonus of {_minimumBonus} is too small to put minimums first");
        }

        if (BreaksFewest && _stickiness <= SpanOf(edge => PlainGain(edge)))
        {
            throw _graph.False($"the stickiness of {_stickiness} is too small to stand for max");
        }

        BigInteger SpanOf(Func<Link, BigInteger> gain) =>
            (((2 * (BigInteger)pairs) + 1) * BigInteger.Max(
                _graph.OpenEdges.Max(edge => BigInteger.Abs(gain(edge))), _graph.Places?.GreatestUnstoredGain ?? 0))
            + ((BigInteger)(_balance.Left + _balance.Right) * _graph.Claims.Pairs.Count);
    }

    private void CheckVertices()
    {
        foreach (ClaimedVertex vertex in _openDegrees.Keys)
        {
            BigInteger price = _prices.GetValueOrDefault(vertex);
            if (vertex.Mates < vertex.Capacity && price + WorthOfMate(vertex, vertex.Mates + 1) > 0)
            {
                throw _graph.False($"vertex {vertex} has room for another mate, and at its price of {price} wants one");
            }

            if (vertex.Mates > vertex.Pins && price + WorthOfMate(vertex, vertex.Mates) < 0)
            {
                throw _graph.False($"vertex {vertex} has a mate too many for its price of {price}");
            }
        }
    }

    private void CheckEdges()
    {
        IEnumerable<Link> suspects = _graph.Places?.Uncovered(_prices.GetValueOrDefault, _bonus) ?? [];
        foreach (Link edge in _graph.OpenEdges.Concat(suspects))
        {
            (BigInteger u, BigInteger v) = (_prices.GetValueOrDefault(edge.U), _prices.GetValueOrDefault(edge.V));
            BigInteger sets = _sets.Cover(edge);
            BigInteger groups = GroupPricesAt(edge.U, edge.V) + GroupPricesAt(edge.V, edge.U);
            (BigInteger cover, BigInteger worth) = (u + v + sets + groups, _bonus + Gain(edge));
            if (edge.IsPair ? cover > worth : cover < worth)
            {
                throw _graph.False(
                    $"the {(edge.IsPair ? "pair" : "edge")} {edge} is worth {worth} half units, "
                    + $"{(edge.IsPair ? "less" : "more")} than its prices: "
                    + $"{u} of vertex {edge.U}, {v} of vertex {edge.V}"
                    + (_graph.Claims.OddSets.Count == 0 ? "" : $" and {sets} of odd sets")
                    + (groups.IsZero ? "" : $" and {groups} of pools and labels"));
            }
        }
    }

    private BigInteger GroupPricesAt(ClaimedVertex end, ClaimedVertex other) =>
        (end.Pool == "" ? 0 : _poolPrices.GetValueOrDefault(end.Pool))
        + (other.Label == "" ? 0 : _labelPrices.GetValueOrDefault((end, other.Label)));

    private long BalanceOf(ClaimedVertex vertex) => vertex.IsRight ? _balance.Right : _balance.Left;

    /// <summary>What a vertex's k-th mate is worth beside its edge.</summary>
    private BigInteger WorthOfMate(ClaimedVertex vertex, int k) =>
        (k <= vertex.Minimum ? _minimumBonus : 0) - ((k - 1) * (BigInteger)BalanceOf(vertex));

    private long PlainGain(Link edge) =>
        (2 * (_graph.ValuesAreCosts ? -edge.Value : edge.Value))
        + (2 * (edge.U.Priority + edge.V.Priority));

    private BigInteger Gain(Link edge) => edge.IsPair ? PlainGain(edge) + _stickiness : PlainGain(edge);

    /// <summary>No vertex has more open pairs than its room or its open edges, where those are known.</summary>
    private long CountRoom()
    {
        if (_graph is { Places: { } places, Options.Bipartite: true }
            && (places.SomeUnstored.Count > 0 || _graph.Claims.Graph.Figures.UpperBound == places.MostPairs))
        {
            return places.MostPairs - _graph.Claims.Pins.Count;
        }

        var sides = new long[2];
        foreach ((ClaimedVertex vertex, int degree) in _openDegrees)
        {
            sides[vertex.IsRight ? 1 : 0] += Math.Min(vertex.Room, degree);
        }

        return _graph.Options.Bipartite ? sides.Min() : sides[0] / 2;
    }
}
