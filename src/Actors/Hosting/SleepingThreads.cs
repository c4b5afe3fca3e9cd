using Akka.Configuration;
using Akka.Dispatch;

namespace MatchingGrpc.Actors.Hosting;

/// <summary>
/// Threads for a dispatcher that sleep as soon as they have no work. Akka's own dedicated threads spin first, which
/// took a quarter of a lightly loaded server's processor time. A busy actor keeps its thread, and the thread that slept
/// last is woken first, so that a graph stays in one core's cache.
/// </summary>
internal sealed class SleepingThreads(string id, int maxThreads) : ExecutorService(id)
{
    [ThreadStatic]
    private static IRunnable? t_running;

    private readonly Lock _gate = new();

    // Holds each actor's mailbox once at most.
    private readonly Queue<IRunnable> _work = [];
    private readonly Stack<ManualResetEventSlim> _sleepers = [];
    private int _threads;
    private bool _shutDown;

    public override void Execute(IRunnable run)
    {
        ManualResetEventSlim? sleeper;
        lock (_gate)
        {
            if (_shutDown)
            {
                throw new RejectedExecutionException($"{Id} has shut down.");
            }

            _work.Enqueue(run);

            // A mailbox that ends its turn with messages left asks for another, and its thread is about to be free.
            if (ReferenceEquals(run, t_running))
            {
                return;
            }

            if (!_sleepers.TryPop(out sleeper) && _threads < maxThreads)
            {
                _threads++;
                new Thread(Work) { IsBackground = true, Name = Id }.UnsafeStart();
            }
        }

        sleeper?.Set();
    }

    public override void Shutdown()
    {
        lock (_gate)
        {
            _shutDown = true;
            while (_sleepers.TryPop(out ManualResetEventSlim? sleeper))
            {
                sleeper.Set();
            }
        }
    }

    private void Work()
    {
        var alarm = new ManualResetEventSlim(initialState: false, spinCount: 0);
        while (RunNext(alarm))
        {
        }
    }

    private bool RunNext(ManualResetEventSlim alarm)
    {
        lock (_gate)
        {
            if (!_work.TryDequeue(out t_running))
            {
                if (_shutDown)
                {
                    return false;
                }

                alarm.Reset();
                _sleepers.Push(alarm);
            }
        }

        if (t_running is null)
        {
            alarm.Wait();
        }
        else
        {
            t_running.Run();
        }

        return true;
    }

    /// <summary>Akka makes this by the name in <see cref="DispatcherSetup.Hocon"/>.</summary>
    internal sealed class Factory(Config config, IDispatcherPrerequisites prerequisites)
        : ExecutorServiceConfigurator(config, prerequisites)
    {
        public override ExecutorService Produce(string id) => new SleepingThreads(id, Config.GetInt("threads"));
    }
}
