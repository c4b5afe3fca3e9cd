using System.Diagnostics.Metrics;
using MatchingGrpc.Actors;
using MatchingGrpc.Actors.Coordination;
using MatchingGrpc.Actors.Routing;

namespace MatchingGrpc.Server.Monitoring;

/// <summary>The instruments that say how full a node is, and whether its store is whole.</summary>
internal sealed class HealthMetrics
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public HealthMetrics(IMeterFactory meters, GraphGateway gateway, NodeMemory memory, Limits limits)
    {
        Meter meter = meters.Create(ServerMetrics.MeterName);
        meter.CreateObservableGauge(
            "matching.memory.graphs", () => memory.GraphBytes, "By", "Estimate for the graphs in this node's memory");
        meter.CreateObservableGauge(
            "matching.memory.graphs_limit", () => limits.Memory.Graphs, "By", "The graphs' share of max-memory");
        meter.CreateObservableGauge(
            "matching.damaged_graphs", () => CountDamaged(gateway), null, "Stored graphs that were found damaged");
    }

    /// <summary>A scrape cannot await. While the store is away, the series is left out.</summary>
    private static Measurement<long>[] CountDamaged(GraphGateway gateway)
    {
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            return [new(gateway.CountDamagedAsync(patience.Token).GetAwaiter().GetResult())];
        }
        catch (Exception e) when (e is RefusalException or OperationCanceledException)
        {
            return [];
        }
    }
}
