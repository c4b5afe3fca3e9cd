using MatchingGrpc.Actors.Wire;
using MatchingGrpc.Cli.Flags;
using MatchingGrpc.Cli.Output;
using MatchingGrpc.Client;

namespace MatchingGrpc.Cli.Changes;

/// <summary>Says what one batch did to a stored graph, or would do.</summary>
internal static class ChangeReport
{
    public static void Print(StoredGraph graph, MatchingDelta delta, bool asJson)
    {
        if (asJson)
        {
            using var line = new DeltaWriter(Console.OpenStandardOutput(), listsIgnored: true) { IsExact = true };
            line.Write(delta);
            line.Flush();
            return;
        }

        string name = graph.Graph.Name;
        Terminal.Result(delta.Token is null
            ? $"Applied to {name} as revision {delta.Revision}: {Moves(delta)}"
            : $"Dry run on {name} at revision {delta.Revision - 1}: {Moves(delta)}");
        PrintEffect(graph, delta);
        if (delta.Token is not null)
        {
            Terminal.Result($"To apply exactly this, give --token {delta.Token} in place of --dry-run.");
        }

        if (delta.Ignored == delta.Updates)
        {
            Terminal.Warning("this changes nothing in the graph");
        }
    }

    /// <summary>Such as "2 pairs would end and 1 begin".</summary>
    public static string Moves(MatchingDelta delta)
    {
        (int ended, int begun, bool would) = (delta.Removed.Count, delta.Added.Count, delta.Token is not null);
        return ended + begun == 0 ? $"no pair {(would ? "would change" : "changed")}"
            : $"{Terminal.Count(ended, "pair")} {(would ? "would end" : "ended")} "
                + $"and {begun:N0} {(would ? "begin" : "began")}";
    }

    /// <summary>The pairs that change, and the figures before and after.</summary>
    public static void PrintEffect(StoredGraph graph, MatchingDelta delta)
    {
        WriteChanges(delta, Console.Out);
        Core.GraphFigures before = graph.Graph.Figures.ToCore();

        // Another writer may have come in between.
        if (before.Revision == delta.Revision - 1)
        {
            Print("Before:", before.Matching, before.Total, before.Missing);
        }

        Print("After:", delta.Matching, delta.Total, delta.Missing);

        void Print(string title, int matching, decimal? total, long missing) => Terminal.Result(
            $"{title,-9}{FiguresReport.Pairs(graph.Options, matching, total)}"
            + (before.Missing + delta.Missing > 0 ? $"; {Terminal.Count(missing, "mate")} missing" : ""));
    }

    /// <summary>A line for each pair that ends or begins, and for what else the delta lists.</summary>
    public static void WriteChanges(MatchingDelta delta, TextWriter text)
    {
        IEnumerable<string> lines = delta.Removed.Select(pair => $"- {Ends(pair.U, pair.V)}")
            .Concat(delta.Added.Select(pair => $"+ {Ends(pair.U, pair.V)}"))
            .Concat(delta.LostPins.Select(pin => $"lost pin: {Ends(pin.U, pin.V)}"))
            .Concat(delta.EndedOffers.Select(ended => Line(ended.Offer, Flag.Word(ended.Cause))))
            .Concat(delta.Expired.Select(vertex => $"expired: {Terminal.Safe(vertex.Id)}"))
            .Concat(delta.Offers.Select(offer => Line(offer, "open")));
        foreach (string line in lines)
        {
            text.WriteLine($"  {line}");
        }

        static string Line(V1.Offer offer, string state) => $"offer {offer.Number} {state}: {Ends(offer.U, offer.V)}";

        static string Ends(string u, string v) => $"{Terminal.Safe(u)}\t{Terminal.Safe(v)}";
    }
}
