using MatchingGrpc.Server.Access;
using MatchingGrpc.Server.Monitoring;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace MatchingGrpc.Server.Hosting;

/// <summary>The ports of a server, and who may use them.</summary>
internal static class Listeners
{
    /// <summary>Runs before the store is opened. The gRPC port must be the first listener.</summary>
    public static void Add(WebApplicationBuilder builder, ServerOptions options)
    {
        builder.Services.AddAccess(options.Access);
        if (options.Access.Tls is not null)
        {
            builder.WebHost.UseKestrelHttpsConfiguration();
        }

        // Without TLS there is no handshake in which to choose a protocol, so each needs a port of its own.
        Listen(options.Port, HttpProtocols.Http2);
        if (options.HttpPort is int httpPort)
        {
            Listen(httpPort, HttpProtocols.Http1);
            builder.Services.AddMonitoring();
        }

        void Listen(int port, HttpProtocols protocol) => builder.WebHost.ConfigureKestrel(kestrel =>
            kestrel.Listen(options.Host, port, listen =>
            {
                listen.Protocols = protocol;
                listen.UseTls(options.Access);
            }));
    }

    /// <summary>Runs before the gRPC endpoints are mapped.</summary>
    public static void Use(WebApplication app, ServerOptions options)
    {
        app.UseEarlyRefusals();
        app.UseRouting().UseAccess(options.Access, options.Host);
        if (options.HttpPort is not null)
        {
            app.MapMonitoring();
        }
    }
}
