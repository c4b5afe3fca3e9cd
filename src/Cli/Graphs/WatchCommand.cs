using System.CommandLine;
using MatchingGrpc.Actors.Wire;
using MatchingGrpc.Cli.Changes;
using MatchingGrpc.Cli.Flags;
using MatchingGrpc.Cli.Output;
using MatchingGrpc.Client;
using MatchingGrpc.V1;

namespace MatchingGrpc.Cli.Graphs;

/// <summary><c>matching watch</c>: a snapshot and then every delta, until it is stopped.</summary>
internal sealed class WatchCommand : GraphCommand
{
    private readonly Option<bool> _json = Flag.Switch("--json", "Print a JSON line for the snapshot and each delta");

    private readonly Option<long?> _until =
        Flag.Number("--until", "REVISION", "End once this revision is reached", 0, long.MaxValue);

    public WatchCommand()
        : base(
            "watch",
            "Follow a graph's pairs as they change.",
            "town --json") => this.AddAll(_until, _json);

    protected override async Task RunAsync(
        MatchingClient client, string graph, ParseResult parsed, CancellationToken cancellation)
    {
        long until = parsed.GetValue(_until) ?? long.MaxValue;
        bool json = parsed.GetValue(_json);
        using Stream output = StandardStreams.OpenOutput();
        using var lines = new DeltaWriter(output);
        using var text = new StreamWriter(output, leaveOpen: true);
        (Core.MatchingOptions options, Core.GraphFigures figures) = (new(), default);
        try
        {
            await foreach (MatchingDelta delta in client.WatchAsync(graph, null, cancellation))
            {
                WarnOfJump(delta);
                if (delta.Graph is { } now)
                {
                    (options, figures) = (now.OptionsNow().ToCore(), now.Figures.ToCore());
                    lines.IsExact = options.ChosenAlgorithm is null;
                }

                if (json)
                {
                    lines.Write(delta);
                    lines.Flush();
                }
                else
                {
                    Print(delta, options, figures, text);
                }

                if (delta.Revision >= until)
                {
                    break;
                }
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // Ctrl-C is how a watch is meant to end.
        }
        catch (IOException fault) when (StandardStreams.IsClosed(fault))
        {
            // So is a reader, such as head, that has seen enough.
        }
    }

    private static void WarnOfJump(MatchingDelta delta)
    {
        if (delta.IsSnapshot && delta.SnapshotCause != SnapshotCause.Start)
        {
            string cause = delta.SnapshotCause == SnapshotCause.FellBehind
                ? "the watch fell behind the server's history"
                : "another graph has taken this name";
            Terminal.Warning($"{cause}; starting again from a snapshot of revision {delta.Revision}");
        }
    }

    private static void Print(
        MatchingDelta delta, Core.MatchingOptions options, Core.GraphFigures atSnapshot, StreamWriter text)
    {
        string kind = delta.IsSnapshot ? "snapshot of revision" : "revision";
        string headline = FiguresReport.Headline(options, new()
        {
            Matching = delta.Matching,
            UpperBound = delta.UpperBound,
            Total = delta.Total,
            Missing = delta.Missing,
            Settled = delta.Settled,
            FavouredVertices = atSnapshot.FavouredVertices,
        });
        string missing = delta.Missing > 0 ? $"; {Terminal.Count(delta.Missing, "mate")} missing" : "";
        text.WriteLine($"{kind} {delta.Revision}: {headline}{missing}");
        ChangeReport.WriteChanges(delta, text);
        text.Flush();
    }
}
