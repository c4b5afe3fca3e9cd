using System.Text.Json;
using MatchingGrpc.Core;

namespace MatchingGrpc.Cli.Output;

/// <summary>A graph's figures, in words and as JSON.</summary>
internal static class FiguresReport
{
    /// <summary>The pairs, their total if they have values, and what is proven of them.</summary>
    public static string Headline(MatchingOptions options, int matching, int upperBound, decimal? total)
    {
        string pairs = $"{Terminal.Count(matching, "pair")} with a total";
        string amount = $"{total:#,0.###############}";
        return options.Objective switch
        {
            Objective.Pairs => Headline(matching, upperBound),
            Objective.Value => $"{pairs} value of {amount}; no greater total is possible",
            Objective.Cost => $"{pairs} cost of {amount}; no more are possible, nor as many for less",
            Objective.PairsThenValue => $"{pairs} value of {amount}; no more are possible, nor as many worth more",
        } + (options.Stickiness > 0 ? ", counting the stickiness" : "");
    }

    public static string Headline(MatchingOptions options, GraphFigures figures) =>
        Headline(options, figures.Matching, figures.UpperBound, figures.Total)
        + (figures.Pins > 0 ? $", given {Terminal.Count(figures.Pins, "pin")}" : "");

    public static string Size(GraphFigures figures) =>
        $"{Terminal.Count(figures.Vertices, "vertex", "vertices")} and {Terminal.Count(figures.Edges, "edge")}";

    public static void Write(Utf8JsonWriter json, GraphFigures figures)
    {
        json.WriteNumber("updates", figures.Updates);
        json.WriteNumber("ignored", figures.Ignored);
        json.WriteNumber("vertices", figures.Vertices);
        json.WriteNumber("edges", figures.Edges);
        json.WriteNumber("matching", figures.Matching);
        json.WriteNumber("upper_bound", figures.UpperBound);
        json.WriteNumber("fractional", figures.Fractional);
        json.WriteNumber("sparsifier_edges", figures.SparsifierEdges);
        json.WriteNumber("revision", figures.Revision);
        if (figures.Total is decimal total)
        {
            json.WriteNumber("total", total);
        }

        if (figures.Pins > 0)
        {
            json.WriteNumber("pins", figures.Pins);
        }
    }

    /// <summary>Such as "10,002 pairs; at most 10,031 are possible".</summary>
    private static string Headline(int matching, int upperBound) =>
        Terminal.Count(matching, "pair") + (matching == upperBound
            ? "; no more are possible"
            : $"; at most {upperBound:N0} {(upperBound == 1 ? "is" : "are")} possible");
}
