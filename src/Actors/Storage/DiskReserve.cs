namespace MatchingGrpc.Actors.Storage;

/// <summary>A file that holds disk space back. Deleting a graph is a write too, and must work on a full disk.</summary>
internal sealed class DiskReserve(string folder)
{
    /// <summary>SQLite's log is folded into its file at 16 MiB, which may grow by as much.</summary>
    private const long MostBytes = 24 << 20;

    private readonly string _path = Path.Combine(folder, "matching.reserve");

    /// <summary>Takes a quarter of the free space at most, and does without if it cannot be had.</summary>
    public void Keep()
    {
        try
        {
            long bytes = Math.Min(MostBytes, new DriveInfo(folder).AvailableFreeSpace / 4);
            using var file = File.OpenHandle(_path, FileMode.CreateNew, FileAccess.Write, preallocationSize: bytes);
            RandomAccess.SetLength(file, bytes);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // It is kept already, or the disk is full.
        }
    }

    public void Release() => File.Delete(_path);
}
