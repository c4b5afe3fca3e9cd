using Akka.Hosting;
using Akka.Persistence.Hosting;
using Akka.Persistence.Sql.Config;
using Akka.Persistence.Sql.Hosting;

namespace MatchingGrpc.Actors.Storage;

/// <summary>Points Akka.Persistence.Sql at a store's journal table.</summary>
internal static class JournalSetup
{
    public static void Configure(AkkaConfigurationBuilder akka, SqlStore store) => akka
        .WithCustomSerializer("entry", [typeof(Entry)], system => new EntrySerializer(system))
        .WithSqlPersistence(
            store.JournalConnection, PersistenceMode.Journal, autoInitialize: false, tagStorageMode: TagMode.Csv)
        .AddHocon(Hocon(store), HoconAddMode.Prepend);

    // The replay filter would drop the rows of a node that owns a graph for the second time. The table's unique key
    // does its job. Without parameters, an insert of several rows spells every byte out in the SQL.
    private static string Hocon(SqlStore store) =>
        $$"""
        akka.persistence.journal.sql {
          default.journal.table-name = {{SqlStore.JournalTable}}
          plugin-dispatcher = {{Dispatchers.Journal}}
          materializer-dispatcher = {{Dispatchers.Journal}}
          parallelism = {{(store.IsShared ? 4 : 1)}}
          buffer-size = 100000
          batch-size = 64
          prefer-parameters-on-multirow-insert = true
          use-clone-connection = false
          replay-filter.mode = off
          recovery-event-timeout = 120s
          circuit-breaker {
            call-timeout = 120s
            reset-timeout = 500ms
          }
        }
        akka.persistence.snapshot-store.plugin = akka.persistence.no-snapshot-store
        """;
}
