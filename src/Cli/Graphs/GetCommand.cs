using System.CommandLine;
using MatchingGrpc.Cli.Flags;
using MatchingGrpc.Cli.Output;
using MatchingGrpc.Client;
using MatchingGrpc.Core;
using MatchingGrpc.Formats;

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
            PairsFile.Write(path, got.Pairs.Select(pair => new Pair(pair.U, pair.V)), got.Graph.Options.Bipartite);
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
