using System.Security.Cryptography;
using MatchingGrpc.Actors;
using MatchingGrpc.Client;
using MatchingGrpc.Server;

namespace MatchingGrpc.Cli;

/// <summary>A server inside this process, in memory and on a free loopback port, with a client of it.</summary>
internal sealed class PrivateServer(MatchingServer server, string? token, MatchingClient client) : IAsyncDisposable
{
    public MatchingServer Server => server;

    /// <summary>Null if it has a page.</summary>
    public string? Token => token;

    public MatchingClient Client => client;

    public Uri? Page => server.HttpAddress;

    /// <summary>
    /// For a status page, it is as open on loopback as <c>serve</c> is by default, and has its limits.
    /// </summary>
    public static async Task<PrivateServer> StartWithPageAsync(
        int port, int batchesInFlight, CancellationToken cancellation)
    {
        try
        {
            return await StartAsync(new() { HttpPort = port }, token: null, batchesInFlight, cancellation);
        }
        catch (StartupException refusal)
        {
            throw new CommandException(refusal.Message);
        }
    }

    public static Task<PrivateServer> StartAsync(int batchesInFlight, CancellationToken cancellation)
    {
        // Other users of the machine can reach a loopback port.
        string token = RandomNumberGenerator.GetHexString(32);
        var options = new ServerOptions
        {
            Access = new() { WriteTokens = [token] },

            // Limits shield a server's users from each other, and this one has a single user.
            Limits = new[] { Limit.IdBytes, Limit.BatchUpdates, Limit.BatchBytes, Limit.Edges, Limit.Memory }
                .Aggregate(new Limits(), (limits, limit) => limit.With(limits, limit.Most)),
        };
        return StartAsync(options, token, batchesInFlight, cancellation);
    }

    public ValueTask DisposeAsync()
    {
        client.Dispose();
        return server.DisposeAsync();
    }

    private static async Task<PrivateServer> StartAsync(
        ServerOptions options, string? token, int batchesInFlight, CancellationToken cancellation)
    {
        MatchingServer server = await MatchingServer.StartAsync(options, cancellation);
        return new(server, token, new(new MatchingClientOptions
        {
            Addresses = [server.Address],
            Token = token,
            MaxBatchesInFlight = batchesInFlight,
        }));
    }
}
