using System.Globalization;
using MatchingGrpc.Cli.Verifying;
using MatchingGrpc.V1;

namespace MatchingGrpc.Cli.Graphs;

/// <summary>
/// Checks a server's pairs, figures and certificate against its edges, in near-linear time. It shares no code with
/// Core, so that a fault there cannot hide itself here.
/// </summary>
internal static class Verifier
{
    /// <summary>Returns what has been shown, in words.</summary>
    /// <exception cref="CommandException">A claim is false.</exception>
    public static string Check(GetCertificateResponse claims)
    {
        var graph = new ClaimedGraph(claims);
        if (!Enum.IsDefined(graph.Options.Objective))
        {
            throw new CommandException($"this tool is too old for the objective of graph {claims.Graph.Name}");
        }

        graph.Places = PlaceCheck.Run(graph);
        (bool priced, RuleCheck rules) = (graph.IsExact, new RuleCheck(graph));
        long mostOpenPairs = priced ? DualCheck.Run(graph, rules) : WitnessCheck.Run(graph);
        CheckFigures(graph, rules, claims.Pins.Count + mostOpenPairs);
        if (graph.HasValues)
        {
            CheckTotal(graph);
        }

        return $"the pairs are edges {(graph.HasCapacities ? "within the capacities" : "that share no vertex")}, "
            + (graph.Options.Space is null ? "" : "every edge within reach was checked, ")
            + (claims.Pins.Count > 0 ? "they hold the pins, " : "")
            + (claims.Vertices.Count + claims.Forbidden.Count > 0 ? "they keep the rules, " : "")
            + (priced ? "and the prices prove that no others are better." : "and the proof of the bound holds.");
    }

    private static void CheckFigures(ClaimedGraph graph, RuleCheck rules, long bound)
    {
        Figures figures = graph.Claims.Graph.Figures;
        Compare("edges", figures.Edges, graph.Edges.Count);
        Compare("pairs", figures.Matching, graph.Claims.Pairs.Count);
        Compare("pins", figures.Pins, graph.Claims.Pins.Count);
        Compare("conflicts", figures.Forbidden, graph.Claims.Forbidden.Count);
        Compare("mates as missing", figures.Missing, rules.Missing);
        Compare("vertices as short", figures.ShortVertices, rules.ShortVertices);
        Compare("as the upper bound", figures.UpperBound, bound);
        if (!graph.IsExact && !graph.Options.GapNone && figures.Matching < ((1 - graph.Options.Gap) * bound) - 1e-9)
        {
            throw graph.False($"{figures.Matching} pairs are not within a gap of {graph.Options.Gap} of {bound}");
        }

        void Compare(string what, long claimed, long found)
        {
            if (claimed != found)
            {
                throw graph.False($"the server reports {claimed} {what}, but shows {found}");
            }
        }
    }

    /// <summary>A decimal holds 28 digits, and 2^31 values of 10^15 units need 25.</summary>
    private static void CheckTotal(ClaimedGraph graph)
    {
        Figures figures = graph.Claims.Graph.Figures;
        decimal total = graph.Edges.Where(edge => edge.IsPair).Sum(edge => (decimal)edge.Value)
            * new decimal(1, 0, 0, isNegative: false, scale: (byte)Math.Clamp(graph.Options.Decimals, 0, 15));
        bool exact = decimal.TryParse(figures.ExactTotal, CultureInfo.InvariantCulture, out decimal told)
            && told == total;
        if (!exact || !(Math.Abs(figures.Total - (double)total) <= 1e-15 * Math.Abs((double)total)))
        {
            string reported = exact ? $"{figures.Total}" : figures.ExactTotal;
            throw graph.False($"the server reports a total of {reported}, but shows {total}");
        }
    }
}
