using System.Threading.RateLimiting;
using MatchingGrpc.Actors.Routing;

namespace MatchingGrpc.Server.Calls;

/// <summary>
/// Bounds what the callers of this node can make one graph hold. Past a bound they wait, first come first served,
/// and other graphs do not.
/// </summary>
internal sealed class Admission(Traffic traffic) : IDisposable
{
    private const int KibibytesInFlight = 16 << 10;
    private const int WholeReads = 16;

    private readonly PartitionedRateLimiter<string> _batches = PerGraph(KibibytesInFlight);
    private readonly PartitionedRateLimiter<string> _reads = PerGraph(WholeReads);
    private readonly PartitionedRateLimiter<string> _copying = PerGraph(1);
    private readonly PartitionedRateLimiter<string> _firstCopies = PerGraph(1);

    /// <summary>For a batch, until it is answered. One above the bound goes alone.</summary>
    public ValueTask<RateLimitLease> AdmitBatchAsync(string graph, int bytes, CancellationToken cancel) =>
        _batches.AcquireAsync(graph, Math.Min((bytes >> 10) + 1, KibibytesInFlight), cancel);

    /// <summary>
    /// Has a copy of a graph's pairs or edges made, and holds its room until it is sent. The graph's own share of the
    /// memory has room for one. Further ones count as responses, and are made one by one since their size is unknown.
    /// </summary>
    public async Task<Reply> WithCopyAsync(
        string graph, Func<Task<Reply>> copy, Func<Reply, Task> send, CancellationToken cancel)
    {
        using RateLimitLease read = await _reads.AcquireAsync(graph, 1, cancel);
        using RateLimitLease copying = await _copying.AcquireAsync(graph, 1, cancel);
        using RateLimitLease first = _firstCopies.AttemptAcquire(graph);
        if (!first.IsAcquired)
        {
            await traffic.Responses.WaitForRoomAsync(cancel);
        }

        // Not cancelled: the leases must last as long as the graph works on the copy.
        Reply reply = await copy();
        using ByteBudget.Lease room = traffic.Responses.Take(first.IsAcquired ? 0 : reply.ChunkBytes);
        copying.Dispose();
        await send(reply);
        return reply;
    }

    public void Dispose()
    {
        _batches.Dispose();
        _reads.Dispose();
        _copying.Dispose();
        _firstCopies.Dispose();
    }

    // A call waits for one lease at a time, so the limit on calls bounds the queues.
    private static PartitionedRateLimiter<string> PerGraph(int permits)
    {
        Func<string, ConcurrencyLimiterOptions> options =
            _ => new() { PermitLimit = permits, QueueLimit = int.MaxValue };
        return PartitionedRateLimiter.Create<string, string>(g => RateLimitPartition.GetConcurrencyLimiter(g, options));
    }
}
