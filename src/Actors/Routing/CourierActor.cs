using Akka.Actor;
using MatchingGrpc.Actors.Wire;

namespace MatchingGrpc.Actors.Routing;

/// <summary>
/// Takes a large reply to another node one piece at a time. A whole one might not fit a frame, and would keep the
/// heartbeats waiting that share the connection.
/// </summary>
internal sealed class CourierActor(IActorRef gateway, Queue<Reply> pieces) : UntypedActor
{
    private const int LargeBytes = 4 << 20;

    public static void Deliver(Reply reply, IActorRef gateway, IActorContext context)
    {
        if (gateway.Path.Address.HasLocalScope || reply.DeltaBytes + reply.ChunkBytes <= LargeBytes)
        {
            gateway.Tell(reply, ActorRefs.NoSender);
            return;
        }

        Queue<Reply> pieces = new(
        [
            .. reply.Deltas.SelectMany(DeltaParts.Of).Select(part => new Reply { Id = reply.Id, Deltas = { part } }),
            .. reply.Chunks.Select(chunk => new Reply { Id = reply.Id, Chunks = { chunk } }),
        ]);
        reply.Deltas.Clear();
        reply.Chunks.Clear();
        reply.More = true;

#pragma warning disable AK1008 // The graph's actor has the graph's name in its path, where ".." means another place.
        IActorRef courier = context.System.ActorOf(Props.Create<CourierActor>(gateway, pieces));
#pragma warning restore AK1008

        // The head is sent from here, so that no answer to a probe can overtake it.
        gateway.Tell(reply, courier);
    }

    protected override void PreStart() => Context.SetReceiveTimeout(PendingRequests.LongestSilence);

    protected override void OnReceive(object message)
    {
        if (message is NextPiece && pieces.TryDequeue(out Reply? piece))
        {
            piece.More = pieces.Count > 0;
            gateway.Tell(piece);
        }

        if (message is ReceiveTimeout || pieces.Count == 0)
        {
            Context.Stop(Self);
        }
    }
}
