using System.CommandLine;
using MatchingGrpc.Cli.Flags;
using MatchingGrpc.Cli.Output;
using MatchingGrpc.Client;
using MatchingGrpc.V1;

namespace MatchingGrpc.Cli.Graphs;

/// <summary><c>matching verify</c>: checks the server's claims on this side.</summary>
internal sealed class VerifyCommand : GraphCommand
{
    private readonly Option<bool> _json = Flag.Json();

    public VerifyCommand()
        : base(
            "verify",
            "Check a graph's pairs and the proof of its bound or optimum against its edges.",
            "town") => Add(_json);

    protected override async Task RunAsync(
        MatchingClient client, string graph, ParseResult parsed, CancellationToken cancellation)
    {
        GetCertificateResponse claims = await ProgressDisplay.ShowAsync(
            client.GetCertificateAsync(graph, withEdgesAndPairs: true, cancellation), "getting the proof");
        string shown =
            await ProgressDisplay.ShowAsync(Task.Run(() => Verifier.Check(claims), cancellation), "checking");
        if (parsed.GetValue(_json))
        {
            JsonLines.Print(json =>
            {
                GraphReport.Write(json, claims.Graph);
                json.WriteBoolean("verified", true);
            });
        }
        else
        {
            GraphReport.Print(claims.Graph, Terminal.Result);
            Terminal.Result($"Verified: {shown}");
        }
    }
}
