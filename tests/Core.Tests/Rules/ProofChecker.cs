using Edge = (MatchingGrpc.Core.Vertex U, MatchingGrpc.Core.Vertex V);

namespace MatchingGrpc.Core.Tests.Rules;

/// <summary>Checks certificates and explanations against the model, by what their documentation says.</summary>
internal sealed class ProofChecker(RuleModel model, HashSet<Edge> pairs, List<Edge[]> matchings)
{
    private readonly Edge[] _open = [.. model.Open];

    /// <summary>The connected components of some edges.</summary>
    public static List<HashSet<Vertex>> Groups(IEnumerable<Vertex> vertices, IEnumerable<Edge> edges)
    {
        List<HashSet<Vertex>> groups = [.. vertices.Distinct().Select(vertex => new HashSet<Vertex> { vertex })];
        foreach (Edge edge in edges)
        {
            HashSet<Vertex> joined =
                [.. groups.Where(group => group.Overlaps(RuleModel.Ends(edge))).SelectMany(g => g)];
            groups = [.. groups.Where(group => !group.Overlaps(joined)), joined];
        }

        return groups;
    }

    public void Check(Certificate certificate)
    {
        Assert.True(model.Pins.SetEquals(certificate.Pins.Select(model.EdgeOf)));
        Assert.InRange(matchings.Max(matching => matching.Length), 0, certificate.UpperBound);
        if (model.Options.IsPriced)
        {
            CheckPrices(certificate);
            return;
        }

        Assert.Equal(
            model.Pins.Count + certificate.Separator.Count + certificate.Parts.Sum(part => part.Count / 2),
            certificate.UpperBound);
        Assert.All(_open, edge => Assert.True(
            certificate.Separator.Intersect(RuleModel.Ends(edge)).Any()
            || certificate.Parts.Any(part => part.Contains(edge.U) && part.Contains(edge.V))));
    }

    public void Check(Vertex vertex, Explanation explanation)
    {
        Vertex[] mates = RuleModel.Others(pairs, vertex);
        Assert.Equal(mates.Select(mate => mate.Id).Order(StringComparer.Ordinal), explanation.Mates);

        // Matchings in which the vertex has another mate, and nobody has fewer.
        bool canGain = matchings.Any(other => MatesIn(other, vertex) > mates.Length
            && model.Vertices.All(each => MatesIn(other, each) >= MatesIn(pairs, each)));
        ExplanationReason expected = !model.Vertices.Contains(vertex) ? ExplanationReason.Unknown
            : mates.Length == model.CapacityOf(vertex) ? ExplanationReason.Full
            : mates.Length == RuleModel.Others(model.Edges.Keys, vertex).Length ? ExplanationReason.TooFewEdges
            : !canGain ? ExplanationReason.Outnumbered
            : model.Options.Objective == Objective.Value ? ExplanationReason.NotWorthIt
            : ExplanationReason.WithinGap;
        Assert.Equal(expected, explanation.Reason);
        Assert.True(expected != ExplanationReason.WithinGap || model.Options.Gap != 0);
        if (expected == ExplanationReason.Outnumbered)
        {
            CheckOutnumbered(vertex, explanation);
        }

        if (expected == ExplanationReason.NotWorthIt || explanation.Shortfall is not null)
        {
            Edge best = RuleModel.Join(vertex, new Vertex(explanation.BestNeighbour!, Across(vertex)));
            Assert.Equal(model.Edges[best], explanation.BestValue);
            Assert.Equal(LossWith([best]), explanation.Shortfall);
            Assert.Equal(
                LossWith([.. _open.Except(pairs).Where(e => e.U == vertex || e.V == vertex)]), explanation.Shortfall);
        }
    }

    private static int MatesIn(IEnumerable<Edge> matching, Vertex vertex) =>
        matching.Count(edge => edge.U == vertex || edge.V == vertex);

    private Side Across(Vertex vertex) => model.Options.Bipartite ? vertex.Side.Opposite() : Side.Left;

    private double LossWith(Edge[] anyOf) => model.Score(pairs, pairs).Gain
        - matchings.Where(other => other.Intersect(anyOf).Any()).Max(other => model.Score(other, pairs).Gain);

    private void CheckOutnumbered(Vertex vertex, Explanation explanation)
    {
        Assert.Equal(vertex.Id, explanation.Competitors[0]);
        HashSet<Vertex> competitors = [.. explanation.Competitors.Select(id => new Vertex(id, vertex.Side))];
        HashSet<Vertex> contested = [.. explanation.Contested.Select(id => new Vertex(id, Across(vertex)))];
        HashSet<Vertex> pinned = [.. explanation.Pinned.Select(id => new Vertex(id, Across(vertex)))];
        Assert.All(pinned, each => Assert.True(model.IsFilled(each)));
        Assert.All(contested, each => Assert.Equal(
            model.RoomOf(each), RuleModel.Others(pairs.Except(model.Pins), each).Count(competitors.Contains)));
        Edge[] rest =
        [
            .. model.Edges.Keys.Where(edge => competitors.Overlaps(RuleModel.Ends(edge))
                && !contested.Overlaps(RuleModel.Ends(edge)) && !pinned.Overlaps(RuleModel.Ends(edge))),
        ];
        if (model.Options.Bipartite)
        {
            Assert.Subset(pairs, rest.ToHashSet());
            return;
        }

        Assert.Subset(competitors, rest.SelectMany(RuleModel.Ends).ToHashSet());
        Assert.Equal(Enumerable.Repeat(1, contested.Count + 1), Groups(competitors, rest).Select(g => g.Count % 2));
    }

    private void CheckPrices(Certificate certificate)
    {
        Dictionary<Vertex, Int128> prices =
            certificate.Prices.ToDictionary(price => price.Vertex, price => price.Price);
        HashSet<Vertex>[] sets = [.. certificate.OddSets.Select(set => set.Vertices.ToHashSet())];
        foreach ((int index, OddSet set) in certificate.OddSets.Index().Reverse())
        {
            Assert.True(set.Price >= 0 && sets[index].Count % 2 == 1);
            Assert.True(set.Price == 0
                || pairs.Count(e => sets[index].IsSupersetOf(RuleModel.Ends(e))) == sets[index].Count / 2);
            sets[set.Parent ?? index].UnionWith(sets[index].ToArray());
        }

        Assert.All(prices, price =>
            Assert.True(price.Value > 0 && MatesIn(pairs, price.Key) == model.CapacityOf(price.Key)));
        foreach (Edge edge in _open)
        {
            Int128 cover =
                Enumerable.Range(0, sets.Length).Where(index => sets[index].IsSupersetOf(RuleModel.Ends(edge)))
                .Aggregate(
                    prices.GetValueOrDefault(edge.U) + prices.GetValueOrDefault(edge.V),
                    (sum, index) => sum + certificate.OddSets[index].Price);
            Int128 worth = certificate.Bonus + (2 * model.GainOf(edge, pairs));
            Assert.True(pairs.Contains(edge) ? cover <= worth : cover >= worth);
            Assert.True(model.Options.Objective == Objective.Value
                ? certificate.Bonus == 0
                : certificate.Bonus
                    > 2 * ((2 * (pairs.Count - model.Pins.Count)) + 1) * Math.Abs(model.GainOf(edge, pairs)));
        }
    }
}
