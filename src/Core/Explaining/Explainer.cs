using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Explaining;

/// <summary>Says why a vertex has room left. It changes nothing, so no later delta depends on who asked.</summary>
internal sealed class Explainer(WholeGraph graph, int vertex)
{
    private readonly RuleSearch? _rules = graph.Rules.NeedsNetwork ? new RuleSearch(graph) : null;

    public static Explanation Explain(WholeGraph graph, int vertex) =>
        vertex == VertexIds.None ? new Explanation(ExplanationReason.Unknown) : new Explainer(graph, vertex).Explain();

    private static IEnumerable<int> Ends(ReadOnlySpan<Neighbour> edges) => edges.ToArray().Select(edge => edge.Vertex);

    private Explanation Explain()
    {
        var known = new Explanation(ExplanationReason.Full)
        {
            Capacity = graph.Rules.CapacityOf(vertex),
            Minimum = graph.Rules.MinimumOf(vertex),
            Mates = graph.SortedIds(graph.MatesOf(vertex)),
            Forbidden = graph.SortedIds(Ends(graph.Conflicts.At(vertex))),
        };
        return known.Mates.Count == known.Capacity ? known
            : graph.Rules.Options.StoresOnlyPairs ? SearchPlaces(known)
            : LookAround(known) ?? Search(WithShortfall(known));
    }

    private Explanation SearchPlaces(Explanation known)
    {
        var tree = new SpatialTree(graph);
        if (tree.Grow(vertex))
        {
            return CouldGain(WithShortfall(known));
        }

        ILookup<bool, int> byParked = tree.Neighbours.ToLookup(graph.Pins.IsParked);
        if (byParked.Count == 0)
        {
            return tree.HasMetConflict ? known with { Reason = ExplanationReason.Forbidden } : WithoutEdges(known);
        }

        known = Outnumbered(WithShortfall(known), tree.Outer, byParked[false]);
        return known with { Pinned = graph.SortedIds(byParked[true]) };
    }

    private Explanation WithoutEdges(Explanation known) => PlaceExplainer.Explain(graph, vertex, known) ?? known with
    {
        Reason = known.Forbidden.Count > 0 ? ExplanationReason.Forbidden : ExplanationReason.TooFewEdges,
    };

    /// <summary>A reason that shows at the vertex and its neighbours, if there is one.</summary>
    private Explanation? LookAround(Explanation known)
    {
        int[] others =
        [
            .. Ends(graph.Open.Neighbours(vertex)).Where(other => !graph.IsPair(vertex, other)),
            .. FilledNeighbours(vertex),
        ];
        if (others.Length == 0)
        {
            return WithoutEdges(known);
        }

        if (_rules is null)
        {
            return null;
        }

        if (graph.Rules.PoolOf(vertex) is string pool && _rules.IsFull(pool))
        {
            return known with { Reason = ExplanationReason.PoolFull, Pools = [pool] };
        }

        (int Vertex, string? Label)[] bars =
        [
            .. others.Select(other => _rules.FullLabelAt(vertex, other) is string own
                ? (vertex, own)
                : (other, _rules.FullLabelAt(other, vertex))),
        ];
        return bars.Any(bar => bar.Label is null) ? null : known with
        {
            Reason = ExplanationReason.LabelFull,
            Labels = Sorted(bars.Select(bar => (bar.Vertex, bar.Label!))),
        };
    }

    private Explanation WithShortfall(Explanation known) =>
        graph.Matcher.View.FindShortfall(vertex) is not (int neighbour, long lack) ? known : known with
        {
            BestNeighbour = graph.Ids.Decode(neighbour).Id,
            BestValue = graph.ValueOf(vertex, neighbour),
            Shortfall = graph.Options.Units.ToValue(lack),
        };

    private Explanation Search(Explanation known)
    {
        if (_rules is null)
        {
            var tree = new AlternatingTree(graph.Open, graph.Matcher.View.Pairs, graph.Pins.RoomOf);
            return tree.Grow(vertex, graph.Cancellation)
                ? CouldGain(known)
                : Outnumbered(known, tree.Outer, tree.Inner);
        }

        known = _rules.Grow(vertex)
            ? CouldGain(known)
            : Outnumbered(known, _rules.Competitors, _rules.Contested) with { Labels = Sorted(_rules.Labels) };
        return known.Reason == ExplanationReason.NotWorthIt
            ? known
            : known with { Pools = [.. _rules.Pools.Order(StringComparer.Ordinal)] };
    }

    private Explanation CouldGain(Explanation known) => known with
    {
        Reason = !graph.Options.IsPriced ? ExplanationReason.WithinGap
            : graph.Options.Objective != Objective.Value ? ExplanationReason.MinimumsFirst
            : known.Shortfall is null && !graph.Rules.Options.HasMaxStickiness ? ExplanationReason.MinimumsFirst
            : ExplanationReason.NotWorthIt,
    };

    private Explanation Outnumbered(Explanation known, IEnumerable<int> outer, IEnumerable<int> inner) => known with
    {
        Reason = ExplanationReason.Outnumbered,
        Competitors = [graph.Ids.Decode(vertex).Id, .. graph.SortedIds(outer.Where(other => other != vertex))],
        Contested = graph.SortedIds(inner),
        Pinned = graph.SortedIds(outer.SelectMany(FilledNeighbours).Distinct()),
    };

    /// <summary>
    /// The neighbours of a vertex with room that pins have filled, but for its own pins and conflicts.
    /// </summary>
    private IEnumerable<int> FilledNeighbours(int of) =>
        Ends(graph.Pins.ParkedAt(of)[graph.Pins.Pairs.MateCount(of)..])
            .Where(other => !graph.Conflicts.Contains(of, other));

    private FullLabel[] Sorted(IEnumerable<(int Vertex, string Label)> labels) =>
    [
        .. labels.Distinct().Select(label => new FullLabel(graph.Ids.Decode(label.Vertex), label.Label))
            .OrderBy(label => label.Vertex.Side)
            .ThenBy(label => label.Vertex.Id, StringComparer.Ordinal)
            .ThenBy(label => label.Label, StringComparer.Ordinal),
    ];
}
