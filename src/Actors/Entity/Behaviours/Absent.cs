using MatchingGrpc.Actors.Coordination;

namespace MatchingGrpc.Actors.Entity;

/// <summary>The store has just said that there is no such graph. That holds for the calls that waited.</summary>
internal sealed class Absent(GraphScope graph) : Behaviour(graph)
{
    public override void Serve(Call call)
    {
        if (call.Request.Build?.Start is not null)
        {
            Graph.Become(new Reserving(Graph, call));
        }
        else
        {
            Graph.Calls.Refuse(call, call.Request.Build is null ? RefusalException.NotFound(Graph.Name) : ImportLost());
        }
    }

    public override void Settle() => Graph.Become(new Unloaded(Graph));
}
