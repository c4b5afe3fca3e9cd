using System.Diagnostics;
using MatchingGrpc.Actors.Coordination;

namespace MatchingGrpc.Actors.Entity;

/// <summary>Nothing is in memory, and the store must say whether the graph exists.</summary>
internal sealed class Unloaded(GraphScope graph, Failure? failure = null, bool secondLook = false) : Behaviour(graph)
{
    public override TimeSpan LongestIdle => TimeSpan.FromSeconds(2);

    public override void Serve(Call call)
    {
        if (failure is { IsFresh: true } && !call.Request.Delete)
        {
            Graph.Calls.Refuse(call, failure.Refusal);
        }
        else
        {
            Graph.Become(new Finding(Graph, call, mayLookAgain: failure is null && !secondLook));
        }
    }
}

/// <summary>Why a graph last left memory against its will.</summary>
internal sealed class Failure(RefusalException refusal)
{
    /// <summary>Calls are refused for this long before the store is tried again.</summary>
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(250);

    private readonly long _at = Stopwatch.GetTimestamp();

    public RefusalException Refusal => refusal;

    public bool IsFresh => Stopwatch.GetElapsedTime(_at) < Rest;
}
