using System.Diagnostics;
using Akka.Actor;
using Akka.Event;
using MatchingGrpc.Actors.Coordination;
using MatchingGrpc.Actors.Routing;
using MatchingGrpc.Actors.Storage;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Entity;

// Loading, creating, importing, deleting and failing.
internal sealed partial class GraphActor
{
    /// <summary>After the store failed, calls are refused for this long before it is tried again.</summary>
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(250);

    /// <summary>Rises whenever the graph is unloaded, which voids the answers that the store still owes.</summary>
    private int _epoch;

    private Creation? _creation;
    private (RefusalException Refusal, long At)? _failure;

    private void Find()
    {
        if (_failure is var (refusal, at) && Stopwatch.GetElapsedTime(at) < Rest && !_waiting.Peek().Request.Delete)
        {
            _calls.Refuse(_waiting.Dequeue(), refusal);
            return;
        }

        _phase = Phase.Changing;
        After(store.FindAsync(name), incarnation =>
        {
            if (incarnation is null)
            {
                OnAbsent();
            }
            else if (_waiting.Peek().Request is { Delete: true } delete && incarnation == PinnedOr(delete, incarnation))
            {
                // Without loading it, so that a damaged graph can be deleted.
                Delete(_waiting.Dequeue(), incarnation);
            }
            else if (!store.IsDurable)
            {
                // The graph was only in the memory of an actor that has failed.
                After(store.RemoveAsync(name, incarnation), OnAbsent);
            }
            else
            {
                _coordinator = StartCoordinator(imported: false);
                _journal = StartJournal(incarnation, replayTo: _coordinator);
            }
        });

        static string PinnedOr(Request request, string any) => request.Incarnation is "" ? any : request.Incarnation;
    }

    private void OnAbsent()
    {
        while (_waiting.TryDequeue(out Call? call))
        {
            if (call.Request.Build?.Start is not null)
            {
                Create(call);
                return;
            }

            _calls.Refuse(call, call.Request.Build is null ? RefusalException.NotFound(name) : ImportLost());
        }

        _phase = Phase.Unloaded;
    }

    private void Create(Call call)
    {
        SnapshotStart start = call.Request.Build.Start.Clone();
        start.Graph.Name = name;
        start.Graph.Incarnation = Guid.NewGuid().ToString("N");
        After(store.TryReserveAsync(name, start.Graph.Incarnation, limits.MaxGraphs), reserved =>
        {
            if (!reserved)
            {
                _calls.Refuse(call, Limit.Graphs.Exceeded(limits, "there are too many graphs"));
                OnAbsent();
                return;
            }

            _creation = new Creation(start.Graph, call);
            _coordinator = StartCoordinator(imported: true);
            _coordinator.Tell(new Restore([new Record { SnapshotStart = start }]));
            ContinueCreation(call);
        });
    }

    private void ServeWhileImporting(Call call)
    {
        if (call.Request.Build is not { } build)
        {
            _calls.Refuse(call, RefusalException.NotFound(name));
        }
        else if (build.Id != _creation!.Call.Request.Build.Id)
        {
            _calls.Refuse(call, RefusalException.Unavailable($"a graph '{name}' is being imported"));
        }
        else if (build.Abandon)
        {
            Fail(ImportLost());
        }
        else
        {
            ContinueCreation(call);
        }
    }

    private void ContinueCreation(Call call)
    {
        _creation = _creation! with { Call = call, WaitingSince = null };
        Build build = call.Request.Build;
        if (build.Last)
        {
            _phase = Phase.Changing;
            _coordinator.Tell(new Restore([.. build.Records, new Record { SnapshotEnd = true }]));
            _coordinator.Tell(new Resume(_creation.Graph.Figures));
        }
        else
        {
            _coordinator.Tell(new ImportStep(call));
            Enter(Phase.Importing);
        }
    }

    private void DropImportIfStalled()
    {
        if (_creation!.WaitingSince is long since && Stopwatch.GetElapsedTime(since).TotalSeconds > limits.StallSeconds)
        {
            Fail(ImportLost());
        }
    }

    private void OnResumed(Resumed resumed)
    {
        _failure = null;
        if (_creation is not null && store.IsDurable)
        {
            _journal = StartJournal(resumed.Graph.Incarnation, replayTo: null);
        }

        _live = new LiveGraph(resumed, _coordinator!, _journal, store, _calls);
        if (_creation is not { } creation)
        {
            Enter(Phase.Live);
            return;
        }

        if (store.IsDurable)
        {
            _live.TakeSnapshot();
        }

        _whenQuiet = () =>
        {
            // From here on the graph may exist even if the store reports a failure, so it must not be cleared away.
            _creation = null;
            After(store.PublishAsync(resumed.Graph), () =>
            {
                _calls.Answer(creation.Call, new Reply { Graph = resumed.Graph, Created = true });
                Enter(Phase.Live);
            });
        };
    }

    private void Delete(Call call, string incarnation) => After(store.RemoveAsync(name, incarnation), () =>
    {
        _calls.Answer(call, new Reply());
        _live?.Watchers.RefuseAll(RefusalException.NotFound(name));
        _failure = null;
        Unload();
        Enter(Phase.Unloaded);
    });

    private void Fail(Exception cause)
    {
        RefusalException refusal = cause as RefusalException ?? StoreFaults.ToRefusal(name, cause);
        if (cause != refusal)
        {
            if (!refusal.IsWorthRetrying && _failure is null && _live is null && _creation is null)
            {
                // A journal also looks damaged if its former owner trims it during the replay, so look twice.
                _failure = (refusal, 0);
                Unload();
                Enter(Phase.Unloaded);
                return;
            }

            Context.GetLogger().Warning("{0} ({1})", refusal.Message, cause.GetBaseException().Message);
            _failure = (refusal, Stopwatch.GetTimestamp());
        }

        if (_creation is not null)
        {
            _calls.Refuse(_creation.Call, refusal);
        }

        Graph? halfMade = _creation?.Graph;
        _calls.RefuseAll(_creation is null || refusal.IsWorthRetrying ? refusal : ImportLost());
        _waiting.Clear();
        Unload();
        _phase = halfMade is null ? Phase.Unloaded : Phase.Changing;
        if (halfMade is not null)
        {
            After(store.RemoveAsync(name, halfMade.Incarnation), () => Enter(Phase.Unloaded));
        }
    }

    private void Unload()
    {
        foreach (IActorRef child in new[] { _coordinator, _journal }.OfType<IActorRef>())
        {
            Context.Stop(Context.Unwatch(child));
        }

        (_coordinator, _journal, _live, _creation, _whenQuiet) = (null, null, null, null, null);
        loaded.Remove(name);
        _epoch++;
    }

    private IActorRef StartCoordinator(bool imported) => Context.Watch(Context.ActorOf(
        Props.Create<CoordinatorActor>(limits, imported).WithDispatcher(Dispatchers.Graphs), $"coordinator-{_epoch}"));

    private IActorRef StartJournal(string incarnation, IActorRef? replayTo) => Context.Watch(Context.ActorOf(
        Props.Create(() => new JournalActor(incarnation, replayTo, (SqlStore)store, limits)), $"journal-{_epoch}"));

    private void After<T>(Task<T> task, Action<T> next) => After((Task)task, () => next(task.Result));

    /// <summary>Goes on inside the actor when the store has answered.</summary>
    private void After(Task task, Action next)
    {
        int epoch = _epoch;
        task.PipeTo(
            Self,
            success: () => new Continuation(epoch, next),
            failure: cause => new Continuation(epoch, () => Fail(cause)));
    }

    private RefusalException ImportLost() => RefusalException.Unavailable($"the import of '{name}' was broken off");

    private sealed record Continuation(int Epoch, Action Run);

    /// <summary>A graph that is being made, its latest step, and since when the next one is awaited.</summary>
    private sealed record Creation(Graph Graph, Call Call, long? WaitingSince = null);
}
