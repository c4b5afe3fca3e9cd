using System.Globalization;
using System.Text.Json;
using MatchingGrpc.V1;

namespace MatchingGrpc.Server.Monitoring;

/// <summary>An explanation for people, as the status page and the tool give it.</summary>
internal static class ExplanationWords
{
    private const int NamesInSentence = 3;

    /// <summary>Such as <c>too_few_edges</c>.</summary>
    public static string Key(ExplainReason reason) => JsonNamingPolicy.SnakeCaseLower.ConvertName(reason.ToString());

    /// <summary>A sentence or two that follow the vertex's id, and speak of the <see cref="Lists"/>.</summary>
    public static string Sentence(ExplainResponse why, bool bipartite, bool hasPlaces) => why.Reason switch
    {
        ExplainReason.Unknown => bipartite ? "does not exist on this side." : "does not exist in this graph.",
        ExplainReason.Full when why.Capacity == 0 => "may have no mate: its capacity is 0.",
        ExplainReason.Full => why.Capacity == 1 ? "is paired." : $"is full, with {Number(why.Capacity)} mates.",
        ExplainReason.TooFewEdges => $"{Has(why)}: it has no {(Count(why.Mates) == 0 ? "" : "other ")}edge.",
        ExplainReason.Outnumbered => $"{Has(why)}: {Outnumbered(why, bipartite)}.{Shortfall(why, hasPlaces)}",
        ExplainReason.NotWorthIt when hasPlaces =>
            $"{Has(why)}: the priorities would not make up for the distance.{Shortfall(why, hasPlaces)}",
        ExplainReason.NotWorthIt => $"{Has(why)}: another pair would not raise the total.{Shortfall(why, hasPlaces)}",
        ExplainReason.WithinGap => $"{Has(why)}: it could be paired, but the gap allows that it is not.",
        ExplainReason.Forbidden =>
            $"{Has(why)}: it has conflicts, and no {(Count(why.Mates) == 0 ? "" : "other ")}edge that it may use.",
        ExplainReason.PoolFull => $"{Has(why)}: its pool {Names(why.Pools?.Ids)} is full.",
        ExplainReason.LabelFull =>
            $"{Has(why)}: each neighbour that it could use is barred by the limit on {LabelsOf(why)}.",
        ExplainReason.MinimumsFirst =>
            $"{Has(why)}: its mate would take room in {PoolsOf(why)}, which others need for their minimums.",
        ExplainReason.NobodyWithinReach => $"{Has(why)}: nobody else is within reach.{Nearest(why)}",
        ExplainReason.NoTagsFit => $"{Has(why)}: others are within reach, but no tags fit.{Nearest(why)}",
        _ => $"{Has(why)}, for a reason that this release does not know.",
    };

    /// <summary>The lists of ids that are not empty, with their titles.</summary>
    public static IEnumerable<(string Title, IdList List)> Lists(ExplainResponse why)
    {
        (string Title, IdList? List)[] lists =
        [
            ("Mates", why.Mates),
            ("Competitors", why.Competitors),
            ("Contested", why.Contested),
            ("Pinned", why.Pinned),
            ("Conflicts", why.Forbidden),
            ("Nearest", why.Nearest is null ? null : new() { Ids = { why.Nearest.Id }, Count = 1 }),
            ("Best edge to", why.BestEdge is null ? null : new() { Ids = { why.BestEdge.Id }, Count = 1 }),
        ];
        return lists.Where(each => Count(each.List) > 0).Select(each => (each.Title, each.List!));
    }

    /// <summary>The rules that stand in the way, a line each. Their names are no ids of vertices.</summary>
    public static IEnumerable<(string Title, string Text)> Rules(ExplainResponse why) =>
    [
        .. from pool in why.Pools?.Ids ?? [] select ("Full pool", pool),
        .. from full in why.Labels
           select ("Full label", $"{full.Vertex.Id} has all the mates labelled {full.Label} that it may"),
    ];

    private static string Nearest(ExplainResponse why) => why.Nearest is { } nearest
        ? string.Create(CultureInfo.InvariantCulture, $" The nearest is at a distance of {nearest.Value}.")
        : "";

    private static string Has(ExplainResponse why) =>
        (why.Capacity == 1 ? "has no mate" : $"has {Number(Count(why.Mates))} of {Number(why.Capacity)} mates")
        + (why.Minimum - Count(why.Mates) is > 0 and int missing ? $", and is {Number(missing)} short" : "");

    private static string PoolsOf(ExplainResponse why) =>
        $"the full pool{(Count(why.Pools) == 1 ? "" : "s")} {Names(why.Pools?.Ids)}";

    private static string LabelsOf(ExplainResponse why)
    {
        string[] labels = [.. why.Labels.Select(full => full.Label).Distinct()];
        return $"the label{(labels.Length == 1 ? "" : "s")} {Names(labels)}";
    }

    private static string Names(IReadOnlyList<string>? names) =>
        string.Join(", ", (names ?? []).Take(NamesInSentence).Select(name => $"\"{name}\""))
        + (names?.Count > NamesInSentence ? " and more" : "");

    private static string Shortfall(ExplainResponse why, bool hasPlaces) =>
        why.BestEdge is not { } best ? ""
        : !hasPlaces ? string.Create(
            CultureInfo.InvariantCulture,
            $" Its best edge is worth {best.Value}, and becomes a pair once that rises by more than {why.Shortfall}.")
        : string.Create(
            CultureInfo.InvariantCulture,
            $" Its best edge is {best.Value} long, and as a pair it would lose {why.Shortfall}.");

    private static string Outnumbered(ExplainResponse why, bool bipartite)
    {
        (int competitors, int contested, int pinned) =
            (Count(why.Competitors), Count(why.Contested), Count(why.Pinned));
        string?[] bars =
        [
            Count(why.Pools) > 0 ? PoolsOf(why) : null,
            why.Labels.Count > 0 ? $"the limit on {LabelsOf(why)}" : null,
        ];
        string rules = string.Join(", and by ", bars.OfType<string>());
        string they = competitors == 1 ? "it" : $"these {Number(competitors)} competitors";
        if (contested == 0 && rules.Length > 0)
        {
            string pins = pinned > 0 ? "pins, and by " : "";
            return $"{they} {(competitors == 1 ? "is" : "are")} held back by {pins}{rules}";
        }

        if (competitors == 1 && contested == 0)
        {
            return "pins have filled all the neighbours that it could use";
        }

        string these = contested == 1
            ? "this 1 contested vertex, which is full"
            : $"these {Number(contested)} contested vertices, which are full";
        string cause = (bipartite, contested) switch
        {
            (true, _) => $"{they} can {(why.Capacity == 1 ? "use only" : "get more mates only from")} {these}",
            (false, 0) => $"{they} can pair only with each other, and their number is odd",
            _ when competitors == contested + 1 => $"{they} can use only {these}",
            _ => $"{they} fall into {Number(contested + 1)} groups of odd size, which can use only {these}",
        };
        cause += rules.Length == 0 ? "" : $"; other edges are barred by {rules}";
        return pinned == 0 ? cause : $"{cause}; pins have filled {Number(pinned)} more";
    }

    private static int Count(IdList? list) => list?.Count ?? 0;

    private static string Number(int number) => number.ToString("N0", CultureInfo.InvariantCulture);
}
