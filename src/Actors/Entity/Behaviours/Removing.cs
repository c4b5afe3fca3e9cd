namespace MatchingGrpc.Actors.Entity;

/// <summary>A graph that is not in memory is being removed from the store.</summary>
internal sealed class Removing(GraphScope graph, string incarnation, Func<Behaviour> next) : Behaviour(graph)
{
    public override void Enter() => After(Graph.Store.RemoveAsync(Graph.Name, incarnation), () => Graph.Become(next()));
}
