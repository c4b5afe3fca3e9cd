using System.Data.Common;
using LinqToDB;
using Microsoft.Data.Sqlite;

namespace MatchingGrpc.Actors.Storage;

/// <summary>One SQLite file in a folder that one server holds.</summary>
internal sealed class SqliteStore : SqlStore
{
    public const string FileName = "matching.db";

    private const int PageBytes = 16_384;

    /// <summary>The last row stays, since <see cref="SqliteOrigin"/> counts commits by it.</summary>
    private const string RemoveSomeRows =
        $"""
        DELETE FROM {JournalTable} WHERE ordering IN (
          SELECT ordering FROM {JournalTable} WHERE persistence_id = @p0
          ORDER BY sequence_number DESC LIMIT 64 OFFSET 1)
        RETURNING 1
        """;

    private readonly FileStream _lock;
    private readonly string _connectionString;
    private readonly long _maxBytes;
    private readonly DiskSpace _disk;
    private SqliteOrigin? _origin;

    private SqliteStore(string path, FileStream folderLock, Limits limits)
    {
        Description = path;
        _lock = folderLock;
        _disk = new DiskSpace(path);
        _maxBytes = limits.MaxStoreMegabytes > 0 ? (long)limits.MaxStoreMegabytes << 20 : long.MaxValue;
        _connectionString = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Mode = SqliteOpenMode.ReadWrite,
            ForeignKeys = true,
            DefaultTimeout = 60,
        }.ToString();
    }

    public override string Description { get; }

    public override bool IsShared => false;

    public override string Generation => _origin!.Generation;

    public override DataOptions JournalConnection => new DataOptions()
        .UseConnectionString(ProviderName.SQLiteMS, _connectionString)
        .UseAfterConnectionOpened(connection => Execute(connection, Pragmas));

    // Without a busy timeout the driver polls a held lock only every 150 ms.
    private string Pragmas => "PRAGMA busy_timeout = 60000; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; "
        + $"PRAGMA wal_autocheckpoint = {_disk.LogBytes / PageBytes}; "
        + $"PRAGMA journal_size_limit = {_disk.LogBytes / 4 * 5}; "
        + $"PRAGMA max_page_count = {Math.Clamp(Math.Min(_maxBytes, _disk.FileBytes) / PageBytes, 1, int.MaxValue)}";

    /// <exception cref="StartupException">
    /// The folder is in use or out of reach, or the store cannot be read or has lost commits.
    /// </exception>
    public static async Task<SqliteStore> OpenAsync(string folder, Limits limits, bool acceptLoss)
    {
        folder = Path.GetFullPath(folder);
        var store = new SqliteStore(Path.Combine(folder, FileName), Lock(folder), limits);
        try
        {
            await store.PrepareAsync(acceptLoss);
            return store;
        }
        catch (Exception e) when (e is StartupException or DbException or IOException or UnauthorizedAccessException)
        {
            await store.DisposeAsync();
            string fault = StoreFaults.IsDamage(e) ? "is damaged; restore a backup" : "cannot be opened";
            throw e as StartupException ?? new StartupException($"the store in {folder} {fault} ({e.Message})", e);
        }
    }

    public override Task RemoveAsync(string name, string incarnation) =>
        _disk.IsShort ? RemoveInStepsAsync(name, incarnation) : base.RemoveAsync(name, incarnation);

    protected override async ValueTask CloseAsync()
    {
        await (_origin?.DisposeAsync() ?? ValueTask.CompletedTask);

        // Closing the last connection folds the write-ahead log into the file.
        using var connection = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(connection);
        await _lock.DisposeAsync();
    }

    protected override Task<DbConnection> ConnectAsync()
    {
        var connection = new SqliteConnection(_connectionString);
        try
        {
            connection.Open();
            Execute(connection, Pragmas);
            return Task.FromResult<DbConnection>(connection);
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private static FileStream Lock(string folder)
    {
        string path = Path.Combine(folder, "matching.lock");
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException e) when (e.HResult is 11 or 35 or unchecked((int)0x80070020))
        {
            // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
            throw new StartupException($"the folder {folder} is in use by another server", e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new StartupException($"the folder {folder} cannot be used ({e.Message})", e);
        }
    }

    private static void Execute(DbConnection connection, string sql)
    {
        using DbCommand command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    /// <summary>The file appears whole, so that one without our tables is known to be damaged and not new.</summary>
    private static void Create(string path)
    {
        string draft = path + ".new";
        File.Delete(draft);
        var settings = new SqliteConnectionStringBuilder { DataSource = draft, Pooling = false };
        using (var connection = new SqliteConnection(settings.ToString()))
        {
            connection.Open();
            Execute(
                connection,
                $"PRAGMA page_size = {PageBytes}; BEGIN; {Schema("TEXT", "INTEGER PRIMARY KEY", "BLOB")} COMMIT;");
        }

        File.Move(draft, path);
    }

    /// <summary>The log may have no room for all rows at once. Once unpublished, the graph is gone.</summary>
    private async Task RemoveInStepsAsync(string name, string incarnation)
    {
        _disk.Release();
        await WriteAsync("UPDATE matching_graphs SET published = FALSE WHERE incarnation = @p0", incarnation);
        do
        {
            await FoldLogAsync();
        }
        while (await WriteAsync(RemoveSomeRows, incarnation));
        await base.RemoveAsync(name, incarnation);
        await FoldLogAsync();
        _disk.Reserve();

        async Task FoldLogAsync() => await ((Task)WriteAsync("PRAGMA wal_checkpoint(TRUNCATE)"))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task PrepareAsync(bool acceptLoss)
    {
        // Starting writes too.
        _disk.Release();
        if (!acceptLoss)
        {
            SqliteOrigin.CheckNothingIsLost(Description);
        }

        if (!File.Exists(Description))
        {
            if (File.Exists(Description + "-wal"))
            {
                throw new StartupException($"the store {Description} is damaged: only its write-ahead log is left");
            }

            Create(Description);
        }

        await CheckFormatAsync();
        List<string> check = await QueryAsync("PRAGMA integrity_check(1)", row => row.GetString(0));
        if (check is not ["ok"])
        {
            throw new StartupException(
                $"the store in {Description} is damaged; restore a backup ({check[0].ReplaceLineEndings(" ")})");
        }

        _origin = SqliteOrigin.Start(Description, acceptLoss);
        Warnings = _origin.IsRestored ? [Restores.Warning] : [];
        await QueryAsync(
            $"PRAGMA max_page_count = {int.MaxValue}; {SideTables("BLOB")} {StoreFormat.SqliteTrigger} {SweepReserved}",
            _ => true);
        await Damage.ScanAsync();
        _disk.Reserve();
    }
}
