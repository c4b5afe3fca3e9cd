using Akka.Actor;
using Akka.Hosting;
using MatchingGrpc.Actors.Clustering;
using MatchingGrpc.Actors.Coordination;
using MatchingGrpc.Actors.Entity;
using MatchingGrpc.Actors.Routing;
using MatchingGrpc.Actors.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace MatchingGrpc.Actors.Hosting;

/// <summary>Adds the actors to a host. They are the same in memory, on SQLite and in a cluster.</summary>
internal static class ActorSetup
{
    // Whoever embeds the server handles signals, and nothing may fall back to JSON with .NET type names.
    private const string Hocon =
        """
        akka {
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          logger-startup-timeout = 60s
          stdout-logger-class = "MatchingGrpc.Actors.Hosting.SilentLogger, MatchingGrpc.Actors"
          coordinated-shutdown.run-by-clr-shutdown-hook = off
          actor.serialization-settings.allow-unregistered-types = off
        }
        """;

    public static void AddGraphs(
        this IServiceCollection services, IGraphStore store, Limits limits, ClusterOptions? cluster, TimeProvider clock)
    {
        var gateway = new GraphGateway(store);
        var loaded = new LoadedGraphs();
        var memory = new NodeMemory(limits, clock);
        Func<string, Props> graph = name => Props.Create<GraphActor>(name, store, limits, loaded, memory, clock);
        services.AddSingleton(gateway).AddSingleton(loaded).AddSingleton(memory);
        services.AddAkka(ClusterOptions.SystemName, akka =>
        {
            akka.ConfigureLoggers(loggers => loggers.AddLoggerFactory().ClearLoggers().AddLogger<ActorLog>())
                .AddHocon($"{Hocon}\n{DispatcherSetup.Hocon}", HoconAddMode.Prepend);
            if (store is SqlStore sql)
            {
                JournalSetup.Configure(akka, sql);
                akka.AddStartup((system, _) => system.ActorOf<JournalWarmUp>("journal-warm-up").WatchAsync());
            }

            if (cluster is null)
            {
                akka.WithActors((system, _) =>
                    gateway.Open(system, system.ActorOf(Props.Create<LocalRegionActor>(graph), "graphs")));
            }
            else
            {
                ClusterSetup.Configure(akka, cluster, limits, graph, gateway, (PostgresStore)store);
            }
        });
    }
}
