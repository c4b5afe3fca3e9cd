using MatchingGrpc.Server.Calls;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.Extensions.DependencyInjection;

namespace MatchingGrpc.Server.Hosting;

/// <summary>Stops a server within 20 s, whatever its callers and graphs are doing.</summary>
internal static class Shutdown
{
    private static readonly TimeSpan CallsEndBy = TimeSpan.FromSeconds(11);
    private static readonly TimeSpan ActorsEndBy = TimeSpan.FromSeconds(18);
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(1);

    public static async Task RunAsync(WebApplication app)
    {
        using var calls = new CancellationTokenSource(CallsEndBy);
        using var actors = new CancellationTokenSource(ActorsEndBy);
        Task draining = app.Services.GetRequiredService<CallRunner>().DrainAsync(calls.Token);
        app.Lifetime.StopApplication();
        await draining;

        // What is still open holds no batch: reflection, a health watch, or a request that never arrives.
        using var closing = new CancellationTokenSource(ClosingTime);
        await app.Services.GetRequiredService<IServer>().StopAsync(closing.Token);
        try
        {
            await StopActorsAsync(app).WaitAsync(actors.Token);
        }
        catch (OperationCanceledException) when (actors.IsCancellationRequested)
        {
            // A batch cannot be interrupted. Its result goes nowhere, and its thread does not keep the process.
        }
    }

    private static async Task StopActorsAsync(WebApplication app)
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }
}
