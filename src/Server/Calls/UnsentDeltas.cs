using MatchingGrpc.Actors.Routing;

namespace MatchingGrpc.Server.Calls;

/// <summary>The deltas that wait for one call to send them. They count against the call and against the node.</summary>
internal sealed class UnsentDeltas : IDisposable
{
    private const int BytesPerCall = 32 << 20;

    private readonly ByteBudget _own = new(BytesPerCall);
    private readonly ByteBudget.Lease _ofCall;
    private readonly ByteBudget.Lease _ofNode;

    public UnsentDeltas(Traffic traffic) => (_ofCall, _ofNode) = (_own.Take(0), traffic.Responses.Take(0));

    public ValueTask WaitForRoomAsync(CancellationToken cancel) => _own.WaitForRoomAsync(cancel);

    public void Add(Reply reply) => Change(reply.DeltaBytes);

    public void Remove(Reply reply) => Change(-reply.DeltaBytes);

    public void Dispose()
    {
        _ofCall.Dispose();
        _ofNode.Dispose();
    }

    private void Change(long bytes)
    {
        _ofCall.Add(bytes);
        _ofNode.Add(bytes);
    }
}
