namespace MatchingGrpc.Actors;

/// <summary>The bounds of a server. <see cref="Limit.All"/> names and explains each.</summary>
internal sealed record Limits
{
    public int MaxIdBytes { get; init; } = 1024;

    public int MaxBatchUpdates { get; init; } = 1_000_000;

    public int MaxBatchBytes { get; init; } = 32 << 20;

    public int MaxBatchesInFlight { get; init; } = 256;

    public int MaxEdges { get; init; } = 50_000_000;

    public int MaxGraphs { get; init; } = 100_000;

    public int MaxStreams { get; init; } = 10_000;

    /// <summary>By default the heap's limit, which follows a container's, or else the machine's memory.</summary>
    public long MaxMemory { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public MemoryShares Memory => new(MaxMemory);

    public int MaxWriters { get; init; } = 10_000;

    public int HistoryRevisions { get; init; } = 65_536;

    public int HistoryBytes { get; init; } = 32 << 20;

    public int StallSeconds { get; init; } = 30;

    public int IdleSeconds { get; init; } = 600;

    public int JournalBytes { get; init; } = 16 << 20;

    public int MaxStoreMegabytes { get; init; }
}
