using MatchingGrpc.Actors.Coordination;
using MatchingGrpc.Actors.Routing;

namespace MatchingGrpc.Actors.Entity;

/// <summary>A graph in memory finishes the calls before a deletion, and is then removed from the store.</summary>
internal sealed class Deleting(GraphScope graph, Children children, LiveGraph live, Call deletion)
    : InMemory(graph, children, live)
{
    private bool _storeWasAsked;

    public override void Settle()
    {
        if (!_storeWasAsked && Live.IsQuiet)
        {
            _storeWasAsked = true;
            After(Graph.Store.RemoveAsync(Graph.Name, Live.Graph.Incarnation), () =>
            {
                Graph.Calls.Answer(deletion, new Reply());
                Live.Watchers.RefuseAll(RefusalException.NotFound(Graph.Name));
                Children.Stop();
                Graph.Become(new Unloaded(Graph));
            });
        }
    }

    protected override void Fail(Exception cause)
    {
        if (!_storeWasAsked)
        {
            // An earlier write has failed, as on a full disk, and the deletion may be what mends that.
            Graph.HoldFirst(deletion);
        }

        base.Fail(cause);
    }
}
