using MatchingGrpc.Actors.Coordination;
using MatchingGrpc.Actors.Routing;

namespace MatchingGrpc.Actors.Entity;

/// <summary>The store is asked whether the graph exists, on behalf of a first call.</summary>
internal sealed class Finding(GraphScope graph, Call first, bool mayLookAgain) : Behaviour(graph)
{
    public override void Enter() => After(Graph.Store.FindAsync(Graph.Name), incarnation =>
    {
        if (incarnation is not null && first.Request is { Delete: true, Incarnation: var wanted }
            && (wanted is "" || wanted == incarnation))
        {
            // Without loading it, so that a damaged graph can be deleted.
            Graph.Become(new Removing(Graph, incarnation, () =>
            {
                Graph.Calls.Answer(first, new Reply());
                return new Unloaded(Graph);
            }));
            return;
        }

        Graph.HoldFirst(first);
        Graph.Become(incarnation switch
        {
            null => new Absent(Graph),
            _ when Graph.Store.IsDurable => new Loading(Graph, incarnation, mayLookAgain),

            // The graph was only in the memory of an actor that has failed.
            _ => new Removing(Graph, incarnation, () => new Absent(Graph)),
        });
    });
}
