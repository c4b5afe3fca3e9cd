using MatchingGrpc.Actors;

namespace MatchingGrpc.Server.Calls;

/// <summary>
/// The bytes in flight through this node, in both directions. Every call may have one small message under way whatever
/// the others do, so a crowd of large ones cannot shut it out.
/// </summary>
internal sealed class Traffic(Limits limits)
{
    public const int SmallBytes = 64 << 10;

    /// <summary>Any request but a batch may be this large, and a batch's other fields fit in it.</summary>
    private const int OtherRequestBytes = 4 << 20;

    public ByteBudget Requests { get; } = new(limits.Memory.Requests);

    public ByteBudget Responses { get; } = new(limits.Memory.Responses);

    public int LargestRequest { get; } =
        (int)Math.Min(limits.MaxBatchBytes + OtherRequestBytes, limits.Memory.LargestRequest);

    public RefusalException RequestTooLarge() => LargestRequest < limits.MaxBatchBytes + OtherRequestBytes
        ? Limit.Memory.Exceeded(limits, $"the request has over {LargestRequest} bytes, a sixteenth of the memory")
        : Limit.BatchBytes.Exceeded(limits, "the request is too large");
}
