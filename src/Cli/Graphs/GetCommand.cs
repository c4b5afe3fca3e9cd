using System.CommandLine;
using MatchingGrpc.Actors.Wire;
using MatchingGrpc.Cli.Flags;
using MatchingGrpc.Cli.Output;
using MatchingGrpc.Client;

namespace MatchingGrpc.Cli.Graphs;

/// <summary><c>matching get</c>: a graph's figures, and its pairs.</summary>
internal sealed class GetCommand : GraphCommand
{
    private readonly Option<string?> _out = Flag.Out();
    private readonly Option<bool> _json = Flag.Json();

    public GetCommand()
        : base(
            "get",
            "Report a graph's matching, and write out its pairs.",
            "town --out pairs.csv") => this.AddAll(_out, _json);

    protected override async Task RunAsync(
        MatchingClient client, string graph, ParseResult parsed, CancellationToken cancellation)
    {
        string? path = parsed.GetValue(_out);
        if (path == StandardStreams.Path && parsed.GetValue(_json))
        {
            throw CommandException.BadUsage("only one of --json and --out - can have standard output");
        }

        OutputPath.Check("--out", path);
        V1.GetMatchingResponse got = await ProgressDisplay.ShowAsync(
            client.GetAsync(graph, path is not null, cancellation), "getting the pairs");
        if (path is not null)
        {
            PairsOutput.Write(path, PairsOutput.Of(got.Pairs), got.Graph.Options.ToCore());
        }

        if (parsed.GetValue(_json))
        {
            JsonLines.Print(json => GraphReport.Write(json, got.Graph));
        }
        else
        {
            GraphReport.Print(got.Graph, path == StandardStreams.Path ? Terminal.Note : Terminal.Result);
        }
    }
}
