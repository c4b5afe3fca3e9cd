using MatchingGrpc.Actors.Coordination;
using MatchingGrpc.Actors.Storage;

namespace MatchingGrpc.Actors.Entity;

/// <summary>The journal is being replayed to a new coordinator.</summary>
internal sealed class Loading(GraphScope graph, string incarnation, bool mayLookAgain)
    : WithChildren(graph, graph.StartChildren(imported: false))
{
    public override void Enter() => Children.StartJournal(incarnation, replayTo: Children.Coordinator);

    protected override void OnChildMessage(object message)
    {
        if (message is Resumed resumed)
        {
            Graph.Become(new Serving(Graph, Children, new LiveGraph(resumed, Children, Graph)));
        }
    }

    protected override void Fail(Exception cause)
    {
        if (mayLookAgain && StoreFaults.IsDamage(cause))
        {
            // A journal also looks damaged if its former owner trims it during the replay.
            Children.Stop();
            Graph.Become(new Unloaded(Graph, secondLook: true));
        }
        else
        {
            base.Fail(cause);
        }
    }
}
