using System.Data.Common;
using System.Net.Sockets;

namespace MatchingGrpc.Actors.Storage;

/// <summary>
/// Notes in the store which graphs were found damaged, so that every node can list them without loading any. A mark
/// only informs: a load is still tried, and a mark that cannot be written is left out.
/// </summary>
internal sealed class DamageMarks(SqlStore store)
{
    public const string Table = "matching_damage";

    public Task MarkAsync(string incarnation, string cause) => TryAsync(() => store.WriteAsync(
        $"""
        INSERT INTO {Table} SELECT incarnation, @p1 FROM matching_graphs WHERE incarnation = @p0
        ON CONFLICT (incarnation) DO UPDATE SET cause = excluded.cause
        """,
        incarnation,
        string.Concat(cause.Take(300).Select(c => char.IsControl(c) || char.IsSurrogate(c) ? '?' : c))));

    public Task ClearAsync(string incarnation) => TryAsync(async () =>
    {
        if (await store.QueryAsync($"SELECT 1 FROM {Table} WHERE incarnation = @p0", _ => true, incarnation) is not [])
        {
            await store.WriteAsync($"DELETE FROM {Table} WHERE incarnation = @p0", incarnation);
        }
    });

    public async Task<long> CountAsync() =>
        (await store.QueryAsync($"SELECT count(*) FROM {Table}", row => row.GetInt64(0)))[0];

    /// <summary>Checks every row against its checksum, for a store that is read whole at start anyway.</summary>
    public async Task ScanAsync()
    {
        Dictionary<string, string> found = [];
        await store.QueryAsync(
            $"SELECT persistence_id, {EntrySerializer.Columns} FROM {SqlStore.JournalTable} WHERE NOT deleted",
            row => EntrySerializer.FindFault(row[2] as byte[] ?? [], row[1] as string ?? "") is { } fault
                && found.TryAdd(row.GetString(0), fault));
        foreach ((string incarnation, string fault) in found)
        {
            await MarkAsync(incarnation, fault);
        }
    }

    private static async Task TryAsync(Func<Task> write)
    {
        try
        {
            await write();
        }
        catch (Exception e) when (e is DbException or SocketException or TimeoutException or ObjectDisposedException)
        {
            // The next load of the graph tries again.
        }
    }
}
