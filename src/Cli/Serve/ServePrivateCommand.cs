using MatchingGrpc.Actors.Entity;
using MatchingGrpc.Cli.Help;
using MatchingGrpc.Cli.Output;
using Microsoft.Extensions.DependencyInjection;

namespace MatchingGrpc.Cli.Serve;

/// <summary>
/// <c>matching serve-private</c>: a server for the program that started it. That program holds the other end of
/// standard input, which the system closes however the program ends.
/// </summary>
internal sealed class ServePrivateCommand : ToolCommand
{
    public ServePrivateCommand()
        : base("serve-private", "Run a server in memory for one program, until standard input ends.", "") =>
        SetAction((_, stop) => RunAsync(stop));

    private static async Task<int> RunAsync(CancellationToken stop)
    {
        // It is not disposed of: nothing is stored, and a batch that is being solved must not delay the end.
        PrivateServer own = await PrivateServer.StartAsync(batchesInFlight: 1, CancellationToken.None);
        await using Timer idle = IdleMemory.Watch(own.Server.Services.GetRequiredService<LoadedGraphs>());
        Terminal.Result($"gRPC: {own.Server.Address.GetLeftPart(UriPartial.Authority)}");
        Terminal.Result($"Token: {own.Token}");
        Terminal.Result("Ready");
        await Task.Run(() => Console.OpenStandardInput().CopyTo(Stream.Null), stop)
            .WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitStatus.Done;
    }
}
