namespace MatchingGrpc.Actors.Storage;

/// <summary>
/// Keeps a SQLite store able to delete a graph on a full disk, for that is a write too. A log that cannot be folded
/// into its file takes no write ever again, so the file stops growing while there is still room for that. Against
/// other programs that fill the disk, as much again is held back in a file of its own.
/// </summary>
internal sealed class DiskSpace
{
    private const long MostReserveBytes = 24 << 20;

    private readonly string _database;
    private readonly string _reserve;
    private readonly long _reserveBytes;

    public DiskSpace(string database)
    {
        (_database, _reserve) = (database, Path.ChangeExtension(database, "reserve"));
        _reserveBytes = Measure(drive => drive.TotalSize) is > 0 and long total
            ? Math.Min(MostReserveBytes, total / 8)
            : 0;
    }

    /// <summary>The size at which the log is folded into the file. On all but a tiny disk it is 16 MiB.</summary>
    public long LogBytes => (_reserveBytes > 0 ? _reserveBytes : MostReserveBytes) / 3 * 2;

    public bool IsShort => FreeBytes < 2 * _reserveBytes;

    /// <summary>How large the file may become.</summary>
    public long FileBytes => (new FileInfo(_database) is { Exists: true } file ? file.Length : 0)
        + FreeBytes - _reserveBytes;

    /// <summary>A file system that tells no size is taken to have room.</summary>
    private long FreeBytes => (_reserveBytes > 0 ? Measure(drive => drive.AvailableFreeSpace) : null) ?? 1L << 50;

    public void Reserve()
    {
        try
        {
            long bytes = Math.Min(_reserveBytes, FreeBytes / 2);
            using var file = File.OpenHandle(_reserve, FileMode.CreateNew, FileAccess.Write, preallocationSize: bytes);
            RandomAccess.SetLength(file, bytes);
        }
        catch (IOException)
        {
            // It is held already, or the disk is full.
        }
    }

    public void Release() => File.Delete(_reserve);

    private long? Measure(Func<DriveInfo, long> size)
    {
        try
        {
            return size(new DriveInfo(Path.GetDirectoryName(_database)!));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}
