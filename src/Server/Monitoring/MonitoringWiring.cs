using System.Diagnostics.Metrics;
using MatchingGrpc.Server.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;

namespace MatchingGrpc.Server.Monitoring;

/// <summary>Adds what the HTTP port serves: metrics, health and the status page.</summary>
internal static class MonitoringWiring
{
    public static void AddMonitoring(this IServiceCollection services)
    {
        services.AddMetrics().AddSingleton<ServerMetrics>().AddSingleton<HealthMetrics>();
        services.AddOpenTelemetry().WithMetrics(metrics => metrics
            .AddMeter(ServerMetrics.MeterName, "System.Runtime")
            .AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0));
        services.ConfigureOpenTelemetryMeterProvider((provider, metrics) =>
        {
            // Meters are found by name throughout the process, which may hold another server.
            IMeterFactory own = provider.GetRequiredService<IMeterFactory>();
            metrics.AddView(each =>
                each.Meter.Scope is { } scope && scope != own ? MetricStreamConfiguration.Drop : null);
        });
    }

    public static void MapMonitoring(this WebApplication app)
    {
        // The provider comes first, or it would miss the zeros with which the counters start.
        app.Services.GetRequiredService<MeterProvider>();
        app.Services.GetRequiredService<ServerMetrics>();
        app.Services.GetRequiredService<HealthMetrics>();
        app.MapPrometheusScrapingEndpoint().WithMetadata(Reads.Declaration);
        app.MapHealthChecks("/healthz").AllowAnonymous();
        PageFiles.Map(app);
        PageData.Map(app);
    }
}
