using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using MatchingGrpc.Core.Rounding;

namespace MatchingGrpc.Actors.Coordination;

/// <summary>
/// Runs a weight-class actor on another of the graphs' threads if it has much to do, and otherwise at once on the
/// sender's: waking a thread takes longer than a few hundred changes do.
/// </summary>
internal sealed class ClassDispatcher(MessageDispatcherConfigurator configurator) : MessageDispatcher(configurator)
{
    private const int ChangesWorthAThread = 2048;

    /// <summary>Set while this thread sends changes that are worth a thread.</summary>
    [ThreadStatic]
    private static MessageDispatcher? t_elsewhere;

    public static void Send(ClassChanges changes, IActorRef actor, IActorContext coordinator)
    {
        bool much = changes.Insertions.Count + changes.Deletions.Count >= ChangesWorthAThread;
        t_elsewhere = much ? coordinator.Dispatcher : null;
        actor.Tell(changes, coordinator.Self);
        t_elsewhere = null;
    }

    protected override void ExecuteTask(IRunnable run)
    {
        if (t_elsewhere is { } threads)
        {
            threads.Schedule(run);
        }
        else
        {
            run.Run();
        }
    }

    protected override void Shutdown()
    {
    }

    /// <summary>Akka makes this by its name in the configuration.</summary>
    internal sealed class Factory(Config config, IDispatcherPrerequisites prerequisites)
        : MessageDispatcherConfigurator(config, prerequisites)
    {
        public override MessageDispatcher Dispatcher() => new ClassDispatcher(this) { Throughput = 1 };
    }
}
