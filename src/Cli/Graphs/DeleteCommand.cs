using System.CommandLine;
using MatchingGrpc.Cli.Output;
using MatchingGrpc.Client;

namespace MatchingGrpc.Cli.Graphs;

/// <summary><c>matching delete</c>.</summary>
internal sealed class DeleteCommand() : GraphCommand("delete", "Delete a graph and all that is stored of it.", "town")
{
    protected override async Task RunAsync(
        MatchingClient client, string graph, ParseResult parsed, CancellationToken cancellation)
    {
        await client.DeleteGraphAsync(graph, cancellation);
        Terminal.Result($"Deleted {graph}.");
    }
}
