namespace MatchingGrpc.Actors.Storage;

/// <summary>The bytes of a journal from the start of a snapshot on.</summary>
internal sealed class JournalSize
{
    /// <summary>What a row costs on disk and in recovery beside its entry.</summary>
    private const int RowBytes = 512;

    private long _snapshotBytes;
    private long _allBytes;

    public static bool EndsSnapshot(Entry entry) => entry.Records is [.., { SnapshotEnd: true }];

    /// <summary>Snapshots then take no more writing than batches do.</summary>
    public bool SnapshotIsDue(Limits limits) =>
        _allBytes - _snapshotBytes > Math.Max(limits.JournalBytes, _snapshotBytes);

    /// <param name="entry">An entry of the journal.</param>
    /// <param name="ofSnapshot">Whether a chunk here is of the snapshot that the journal starts with, or will.</param>
    public void Add(Entry entry, bool ofSnapshot)
    {
        long bytes = entry.CalculateSize() + RowBytes;
        _allBytes += bytes;
        _snapshotBytes += ofSnapshot && entry.Records is [{ Applied: null }, ..] ? bytes : 0;
    }
}
