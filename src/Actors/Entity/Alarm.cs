using Akka.Actor;
using MatchingGrpc.Actors.Coordination;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Entity;

/// <summary>
/// Says when a graph with the server's clock needs a batch of its own. It is asked after every message, and a message
/// comes every second, so it sets a timer only for a deadline that is nearer than that.
/// </summary>
internal sealed class Alarm(TimeProvider clock, IActorRef graphActor)
{
    private const double NearSeconds = 1.5;

    /// <summary>The least time since the last batch. In a busy graph the writers' batches do what is due.</summary>
    private const double QuietSeconds = 0.01;

    private Task _timer = Task.CompletedTask;
    private double _timerFor;
    private (double Due, long At) _rung = (double.NaN, 0);

    /// <summary>Whether something is due. The same deadline rings again only after a second.</summary>
    public bool Rings(Graph graph)
    {
        if (graph.Options.Clock != Clock.Server || !graph.Figures.HasNextDue)
        {
            return false;
        }

        double due = Math.Max(graph.Figures.NextDue, graph.Figures.Time + QuietSeconds);
        double wait = due - ServerTime.SecondsOf(clock);
        if (wait <= 0 && (due != _rung.Due || clock.GetElapsedTime(_rung.At).TotalSeconds >= 1))
        {
            _rung = (due, clock.GetTimestamp());
            return true;
        }

        if (wait is > 0 and < NearSeconds && (_timer.IsCompleted || due < _timerFor))
        {
            (_timer, _timerFor) = (Task.Delay(TimeSpan.FromSeconds(wait + 0.001), clock), due);
            _ = _timer.PipeTo(graphActor, ActorRefs.NoSender, success: () => new Wake());
        }

        return false;
    }

    /// <summary>Only makes the actor ask again.</summary>
    private sealed record Wake;
}
