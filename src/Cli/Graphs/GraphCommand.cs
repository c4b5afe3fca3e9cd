using System.CommandLine;
using MatchingGrpc.Cli.Flags;
using MatchingGrpc.Cli.Help;
using MatchingGrpc.Client;

namespace MatchingGrpc.Cli.Graphs;

/// <summary>A command on one graph of a running server.</summary>
internal abstract class GraphCommand : ToolCommand
{
    protected GraphCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        Argument<string> graph = GraphArgument();
        Add(graph);
        var server = new ServerFlags(this);
        SetAction(async (parsed, cancellation) =>
        {
            using MatchingClient client = server.Connect(parsed);
            await RunAsync(client, parsed.GetRequiredValue(graph), parsed, cancellation);
        });
    }

    public static Argument<string> GraphArgument() => new("GRAPH") { Description = "The graph's name" };

    protected abstract Task RunAsync(
        MatchingClient client, string graph, ParseResult parsed, CancellationToken cancellation);
}
