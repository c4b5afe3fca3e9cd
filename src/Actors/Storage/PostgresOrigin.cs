using Npgsql;

namespace MatchingGrpc.Actors.Storage;

/// <summary>
/// Knows whether a PostgreSQL store is the one that was served last, and has all that it had. Its one row names the
/// very table that it was written to, which a restore makes anew. The row also has a count that servers raise after
/// their commits and remember, so one of them finds it lower if the database goes back in time.
/// </summary>
/// <param name="description">The store's.</param>
internal sealed class PostgresOrigin(string description)
{
    private const string Here =
        """
        concat_ws('/', (SELECT system_identifier FROM pg_control_system()),
          (SELECT oid FROM pg_database WHERE datname = current_database()), 'matching_origin'::regclass::oid)
        """;

    /// <summary>
    /// For a store from before the table. Its trigger was made in one transaction with the format's row and no graph,
    /// unless it has been through a dump.
    /// </summary>
    private const string WasNeverDumped =
        $"""
        EXISTS (SELECT FROM pg_trigger t, matching_format f
          WHERE t.tgname = 'matching_fence' AND t.tgrelid = '{SqlStore.JournalTable}'::regclass AND t.xmin = f.xmin
            AND NOT EXISTS (SELECT FROM matching_graphs g WHERE g.xmin = t.xmin))
        """;

    private const string Columns = $"generation, commits, lost, origin = {Here}";

    private long _commits;
    private int _unmarked;

    /// <inheritdoc cref="IGraphStore.Generation"/>
    public string Generation { get; private set; } = "";

    /// <summary>Reads the row, and begins a generation if it must. Returns whether it did.</summary>
    /// <exception cref="StartupException">The store has lost commits.</exception>
    public async Task<bool> StartAsync(NpgsqlConnection connection, string takeTurns, bool acceptLoss)
    {
        string fresh = Restores.NewGeneration();
        (Generation, _commits, bool lost, _) = await ReadAsync(
            connection,
            $"""
            {takeTurns}
            DO $origin$ BEGIN IF to_regclass('matching_origin') IS NULL THEN
              CREATE TABLE matching_origin (
                origin TEXT PRIMARY KEY, generation TEXT NOT NULL, commits BIGINT NOT NULL, lost BOOLEAN NOT NULL);
              INSERT INTO matching_origin SELECT CASE WHEN {WasNeverDumped} THEN {Here} ELSE '' END, '', 0, FALSE;
            END IF; END $origin$;
            INSERT INTO matching_origin SELECT '', '', 0, FALSE WHERE NOT EXISTS (SELECT FROM matching_origin);
            UPDATE matching_origin SET origin = {Here}, generation = '{fresh}', lost = FALSE
            WHERE origin <> {Here} OR {acceptLoss};
            SELECT {Columns} FROM matching_origin
            """);
        return lost ? throw Lost() : Generation == fresh;
    }

    public void OnCommit() => Volatile.Write(ref _unmarked, 1);

    /// <summary>Raises the count if this server has committed since it last did, and checks the row.</summary>
    /// <exception cref="StartupException">The store is no longer the one that this server has served.</exception>
    public async Task MarkAsync(NpgsqlConnection connection)
    {
        await CheckAsync(connection);
        if (Interlocked.Exchange(ref _unmarked, 0) == 1)
        {
            Remember((await ReadAsync(
                connection, $"UPDATE matching_origin SET commits = commits + 1 RETURNING {Columns}")).Commits);
        }
    }

    /// <exception cref="StartupException">The store is no longer the one that this server has served.</exception>
    public async Task CheckAsync(NpgsqlConnection connection)
    {
        long seen = Volatile.Read(ref _commits);
        (string generation, long commits, bool lost, bool here) =
            await ReadAsync(connection, $"SELECT {Columns} FROM matching_origin");
        if (!here || generation != Generation)
        {
            throw new StartupException($"the {description} was restored while this server ran; start it again");
        }

        if (lost || commits < seen)
        {
            // No other server may know, and this one is about to forget.
            await ReadAsync(connection, $"UPDATE matching_origin SET lost = TRUE RETURNING {Columns}");
            throw Lost();
        }

        Remember(commits);
    }

    private static async Task<(string Generation, long Commits, bool Lost, bool Here)> ReadAsync(
        NpgsqlConnection connection, string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        await using NpgsqlDataReader row = await command.ExecuteReaderAsync();
        return await row.ReadAsync()
            ? (row.GetString(0), row.GetInt64(1), row.GetBoolean(2), row.GetBoolean(3))
            : ("", 0, false, false);
    }

    /// <summary>Of two checks at once the older may win, which only claims less.</summary>
    private void Remember(long commits) => Volatile.Write(ref _commits, commits);

    private StartupException Lost() => Restores.Lost(
        $"the {description} has lost commits, as after a fail-over to a replica that was behind");
}
