using System.Net;
using System.Text.Json;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Hosting;
using Akka.Cluster.Sharding;
using Akka.Hosting;
using MatchingGrpc.Actors.Entity;
using MatchingGrpc.Actors.Routing;
using MatchingGrpc.Actors.Storage;

namespace MatchingGrpc.Actors.Clustering;

/// <summary>Spreads the graphs over a cluster with Akka.Cluster.Sharding.</summary>
internal static class ClusterSetup
{
    /// <summary>Every node must agree on this for ever. It suits up to about a hundred nodes.</summary>
    private const int Shards = 1024;

    /// <exception cref="StartupException">An address is malformed, or open to a network without mutual TLS.</exception>
    public static void Validate(ClusterOptions options)
    {
        if (Uri.CheckHostName(options.Host) == UriHostNameType.Unknown || options.Host is "0.0.0.0" or "::")
        {
            throw new StartupException($"the other nodes cannot reach this one under the host '{options.Host}'");
        }

        _ = Seeds(options);
        string host = options.BindHost ?? options.Host;
        bool loopback = host == "localhost" || (IPAddress.TryParse(host, out var ip) && IPAddress.IsLoopback(ip));
        if (NodeCertificates.Load(options) is null && !loopback && !options.Insecure)
        {
            throw new StartupException(
                $"anyone who reaches the cluster port on {host} could read and change every graph; "
                + "give the nodes certificates for mutual TLS, or say --insecure");
        }
    }

    public static void Configure(
        AkkaConfigurationBuilder akka,
        ClusterOptions options,
        Limits limits,
        Func<string, Props> graph,
        GraphGateway gateway,
        PostgresStore store)
    {
        if (NodeCertificates.Load(options) is { } tls)
        {
            akka.AddSetup(tls).AddHocon("akka.remote.dot-netty.tcp.enable-ssl = on", HoconAddMode.Prepend);
        }

        var extractor = HashCodeMessageExtractor.Create(Shards, message => (message as Request)?.Graph);
        akka.WithCustomSerializer("node", NodeSerializer.Types, system => new NodeSerializer(system))
            .WithClustering()
            .AddHocon(Hocon(options, limits), HoconAddMode.Prepend)
            .WithShardRegion<GraphActor>(
                "graphs",
                graph,
                extractor,
                new ShardOptions
                {
                    StateStoreMode = StateStoreMode.DData,
                    HandOffStopMessage = new Drain(),
                    ShouldPassivateIdleEntities = false,
                })
            .AddStartup(async (system, actors) =>
            {
                var cluster = Cluster.Get(system);
                var older = new OlderMembers(cluster, store);
                await older.StartAsync();
                cluster.RegisterOnMemberUp(() => gateway.Open(system, actors.Get<GraphActor>(), older.Find));
                if (options.Join.Count > 1)
                {
                    _ = new OneCluster(cluster, Seeds(options), store).RunAsync();
                }
                else
                {
                    cluster.JoinSeedNodes(options.Join.Count > 0 ? Seeds(options) : [cluster.SelfAddress]);
                }
            });
    }

    /// <summary>
    /// How long the nodes' reachability must stand still before a side is put out. News takes longer to reach more
    /// nodes. These are Akka's advised minima, but for three nodes, which it does not list and gossip reaches at once.
    /// </summary>
    private static int StableAfterSeconds(int nodes) => nodes switch
    {
        <= 3 => 3,
        <= 5 => 7,
        <= 10 => 10,
        <= 20 => 13,
        <= 50 => 17,
        _ => 20,
    };

    private static Address[] Seeds(ClusterOptions options) =>
        [.. options.Join.Select(node => Seed(node, options.CertificateFile is null ? "akka.tcp" : "akka.ssl.tcp"))];

    private static Address Seed(string node, string protocol) =>
        Uri.TryCreate($"tcp://{node}", UriKind.Absolute, out Uri? uri) && uri is { Port: > 0, PathAndQuery: "/" }
            ? new Address(protocol, ClusterOptions.SystemName, uri.Host, uri.Port)
            : throw new StartupException($"a node to join must be given as HOST:PORT, not '{node}'");

    /// <summary>
    /// After this long the first seed founds a cluster, unless the others have all said sooner that there is none. On
    /// a busy machine it must not overlook the one that runs. Any other node only asks again.
    /// </summary>
    private static string SeedTimeout(ClusterOptions options) =>
        Seeds(options) is [var first, ..]
        && first.Port == options.Port
        && options.Host.Equals(first.Host, StringComparison.OrdinalIgnoreCase)
            ? "10s"
            : "2s";

    // A dead node's graphs move after the pause, stable-after and the margin: 7 s among three nodes. The margin can be
    // short, and a minority may stay up when the network is unstable, because the store shuts a former owner out.
    // A hand-off whose message is lost holds its graphs until it times out, so that is no longer than draining needs.
    private static string Hocon(ClusterOptions options, Limits limits) =>
        $$"""
        akka.remote {
          retry-gate-closed-for = 500ms
          log-remote-lifecycle-events = off
          dot-netty.tcp {
            public-hostname = {{JsonSerializer.Serialize(options.Host.ToLowerInvariant())}}
            hostname = {{JsonSerializer.Serialize(options.BindHost ?? options.Host)}}
            port = {{options.Port}}
            maximum-frame-size = {{limits.MaxBatchBytes + (8 << 20)}}b
            send-buffer-size = 4194304b
            receive-buffer-size = 4194304b
            connection-timeout = 3s
            batching.enabled = false
          }
        }
        akka.cluster {
          roles = [{{OlderMembers.StrictRole}}]
          gossip-interval = 250ms
          leader-actions-interval = 250ms
          unreachable-nodes-reaper-interval = 250ms
          periodic-tasks-initial-delay = 250ms
          seed-node-timeout = {{SeedTimeout(options)}}
          retry-unsuccessful-join-after = 3s
          down-removal-margin = 500ms
          failure-detector {
            heartbeat-interval = 500ms
            acceptable-heartbeat-pause = {{(long)options.HeartbeatPause.TotalMilliseconds}}ms
          }
          split-brain-resolver {
            active-strategy = keep-majority
            stable-after = {{StableAfterSeconds(options.Join.Count)}}s
            down-all-when-unstable = off
          }
          singleton.hand-over-retry-interval = 250ms
          sharding {
            retry-interval = 250ms
            handoff-timeout = 16s
            waiting-for-state-timeout = 1s
            updating-state-timeout = 1s
            least-shard-allocation-strategy {
              rebalance-absolute-limit = 20
              rebalance-relative-limit = 0.1
            }
            distributed-data.durable.keys = []
          }
        }
        akka.coordinated-shutdown.phases.cluster-sharding-shutdown-region.timeout = 20s
        """;
}
