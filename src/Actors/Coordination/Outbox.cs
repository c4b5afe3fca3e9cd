using System.Diagnostics;
using Akka.Actor;

namespace MatchingGrpc.Actors.Coordination;

/// <summary>
/// Gathers a busy coordinator's outcomes, so that they share one commit and one wake-up. An outcome with nothing
/// queued behind it leaves at once.
/// </summary>
internal sealed class Outbox(IActorContext coordinator)
{
    /// <summary>An outcome waits for this long at most, and then for the end of the batch that is running.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(10);

    private List<Outcome> _outcomes = [];
    private long _since;

    public bool IsEmpty => _outcomes.Count == 0;

    public void Add(Outcome outcome)
    {
        if (_outcomes.Count == 0)
        {
            _since = Stopwatch.GetTimestamp();
        }

        _outcomes.Add(outcome);
    }

    /// <summary>Sends by the time that half of the work is done, so that a writer's window never runs empty.</summary>
    public void SendIfDue(int backlog)
    {
        if (_outcomes.Count >= backlog || Stopwatch.GetElapsedTime(_since) > LongestWait)
        {
            Send();
        }
    }

    public void Send()
    {
        if (_outcomes.Count > 0)
        {
            coordinator.Parent.Tell(_outcomes, coordinator.Self);
            _outcomes = [];
        }
    }
}
