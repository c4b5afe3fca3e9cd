using MatchingGrpc.V1;

namespace MatchingGrpc.Benchmarks.Faults;

/// <summary>All that the clients of one graph were told. Each client's entries are in the order it got them.</summary>
internal sealed record History(Graph Graph)
{
    public IReadOnlyList<Answer> Answers { get; init; } = [];

    public IReadOnlyList<IReadOnlyList<WatchMatchingResponse>> Watches { get; init; } = [];

    public IReadOnlyList<Reading> Readings { get; init; } = [];

    /// <summary>The whole graph through each node, once all batches were answered.</summary>
    public IReadOnlyList<GetCertificateResponse> Ends { get; init; } = [];
}

/// <summary>A batch and the delta that acknowledged it. A batch that was resent may have several.</summary>
internal sealed record Answer(string Writer, long Sequence, Batch Batch, Delta Delta);

/// <summary>The pairs that a read gave, and the highest revision that any client had seen before it began.</summary>
internal sealed record Reading(long SeenBefore, GetMatchingResponse Response);
