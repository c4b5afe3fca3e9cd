using Akka.Actor;
using MatchingGrpc.Actors.Coordination;
using MatchingGrpc.Actors.Storage;

namespace MatchingGrpc.Actors.Entity;

/// <summary>A behaviour in which the graph's coordinator runs. It fails when a child does.</summary>
internal abstract class WithChildren(GraphScope graph, Children children) : Behaviour(graph)
{
    protected Children Children => children;

    public sealed override void Receive(object message, IActorRef sender)
    {
        switch (message)
        {
            case var _ when !children.Include(sender):
                base.Receive(message, sender);
                break;
            case Failed failed:
                Fail(failed.Cause);
                break;
            case Terminated:
                Fail(RefusalException.Unavailable($"the graph '{Graph.Name}' failed; see the server's log"));
                break;
            default:
                OnChildMessage(message);
                break;
        }
    }

    protected abstract void OnChildMessage(object message);

    protected override void Fail(Exception cause)
    {
        children.Stop();
        Graph.RefuseAll(Explain(cause, out Failure? failure), spareDeletions: true);
        Graph.Become(new Unloaded(Graph, failure));
    }

    /// <summary>Fails a graph that was never published, and clears its name and its rows away.</summary>
    protected void Abandon(Exception cause, Call step, string incarnation)
    {
        RefusalException refusal = Explain(cause, out Failure? failure);
        Graph.Calls.Refuse(step, refusal);
        Graph.RefuseAll(refusal.IsWorthRetrying ? refusal : ImportLost());
        children.Stop();
        Graph.Become(new Removing(Graph, incarnation, () => new Unloaded(Graph, failure)));
    }
}
