namespace MatchingGrpc.Actors;

/// <summary>
/// How a node divides <see cref="Limits.MaxMemory"/>. What is left over is for the runtime, the connections' buffers,
/// and the copies that a batch goes through on its way to the store.
/// </summary>
internal readonly record struct MemoryShares(long Whole)
{
    /// <summary>The graphs in memory, each with room for one encoded copy of itself.</summary>
    public long Graphs => Whole / 8 * 5;

    /// <summary>The recent deltas of all graphs.</summary>
    public long Histories => Whole / 16;

    /// <summary>Requests that are being read or served. One more may begin for as long as any of this is left.</summary>
    public long Requests => Whole / 32;

    /// <summary>Responses that their callers have yet to read.</summary>
    public long Responses => Whole / 16;

    public long LargestRequest => Whole / 16;

    /// <summary>What a caller may send on a stream that is not being read.</summary>
    public int StreamWindow => (int)Math.Clamp(Whole / 2048, 64 << 10, 1 << 20);
}
