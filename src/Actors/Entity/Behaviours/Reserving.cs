using MatchingGrpc.Actors.Coordination;
using MatchingGrpc.Actors.Storage;

namespace MatchingGrpc.Actors.Entity;

/// <summary>The store is asked to hold the name for a new graph.</summary>
internal sealed class Reserving(GraphScope graph, Call first) : Behaviour(graph)
{
    public override void Enter()
    {
        SnapshotStart start = first.Request.Build.Start.Clone();
        start.Graph.Name = Graph.Name;
        start.Graph.Incarnation = Guid.NewGuid().ToString("N");
        After(Graph.Store.TryReserveAsync(Graph.Name, start.Graph.Incarnation, Graph.Limits.MaxGraphs), reserved =>
        {
            if (!reserved)
            {
                Graph.Calls.Refuse(first, Limit.Graphs.Exceeded(Graph.Limits, "there are too many graphs"));
            }

            Graph.Become(reserved ? new Importing(Graph, start, first) : new Absent(Graph));
        });
    }
}
