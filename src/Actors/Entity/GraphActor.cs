using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster.Sharding;
using MatchingGrpc.Actors.Coordination;
using MatchingGrpc.Actors.Routing;
using MatchingGrpc.Actors.Storage;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Entity;

/// <summary>
/// The entity of one graph name, and the parent of that graph's coordinator and journal. It does no long work and
/// never blocks, so it answers watchers and probes during any rebuild or write. This file routes its messages.
/// </summary>
internal sealed partial class GraphActor(string name, IGraphStore store, Limits limits, LoadedGraphs loaded)
    : UntypedActor, IWithTimers
{
    private readonly OpenCalls _calls = new(Context);

    // The calls that wait for the phase to change. The limit on calls bounds them.
    private readonly Queue<Call> _waiting = [];

    private Phase _phase;
    private IActorRef? _coordinator;
    private IActorRef? _journal;
    private LiveGraph? _live;
    private Action? _whenQuiet;
    private long _lastCall = Stopwatch.GetTimestamp();
    private bool _draining;

    private enum Phase
    {
        /// <summary>Nothing is in memory, and the store must say whether the graph exists.</summary>
        Unloaded,

        /// <summary>The graph is being loaded, created or deleted.</summary>
        Changing,

        /// <summary>The next step of an import is awaited or being applied.</summary>
        Importing,

        Live,
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.FromSeconds(1));

    protected override void PostStop()
    {
        loaded.Remove(name);
        _calls.RefuseAll(Moving());
    }

    /// <summary>A failed child is stopped. The graph is then loaded anew from the store.</summary>
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Stop);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Request { Probe: { } probe }:
                Sender.Tell(_calls.Check(probe, Sender));
                break;
            case Request { Peek: true } peek:
                _calls.Answer(_calls.Open(peek, Sender), _phase == Phase.Live ? _live!.Peek() : new Reply());
                break;
            case Request request when _draining:
                _calls.Refuse(_calls.Open(request, Sender), Moving());
                break;
            case Request request:
                _lastCall = Stopwatch.GetTimestamp();
                Route(_calls.Open(request, Sender));
                break;
            case Continuation continuation when continuation.Epoch == _epoch:
                continuation.Run();
                break;
            case Tick:
                OnTick();
                break;
            case Drain:
                _draining = true;
                break;
            case var _ when Sender.Equals(_coordinator) || Sender.Equals(_journal):
                OnChildMessage(message);
                break;
        }

        if (_whenQuiet is { } next && _live is { IsQuiet: true })
        {
            _whenQuiet = null;
            next();
        }

        if (_draining)
        {
            _live?.Watchers.WakeAll();
            if (_calls.Count == 0 && _live is null or { IsQuiet: true })
            {
                Context.Stop(Self);
            }
        }
    }

    private void OnChildMessage(object message)
    {
        switch (message)
        {
            case List<Outcome> outcomes:
                _live!.OnOutcomes(outcomes);
                break;
            case Stored stored:
                _live!.OnStored(stored);
                break;
            case Trimmed:
                _live!.OnTrimmed();
                break;
            case ClassCounts counts:
                _live!.OnClassCounts(counts);
                break;
            case ImportStepDone restored:
                _creation = _creation! with { WaitingSince = Stopwatch.GetTimestamp() };
                _calls.Answer(restored.Call, new Reply());
                break;
            case Resumed resumed:
                OnResumed(resumed);
                break;
            case Failed failed:
                Fail(failed.Cause);
                break;
            case Terminated:
                Fail(RefusalException.Unavailable($"the graph '{name}' failed; see the server's log"));
                break;
        }
    }

    private void Route(Call call)
    {
        if (_phase == Phase.Live)
        {
            Serve(call, _live!);
        }
        else if (_phase == Phase.Importing)
        {
            ServeWhileImporting(call);
        }
        else
        {
            _waiting.Enqueue(call);
            if (_phase == Phase.Unloaded)
            {
                Find();
            }
        }
    }

    private void Serve(Call call, LiveGraph live)
    {
        Request request = call.Request;
        if (request.Poll is not null)
        {
            live.Watchers.Poll(call);
        }
        else if (request.Incarnation.Length > 0 && request.Incarnation != live.Graph.Incarnation)
        {
            _calls.Refuse(call, RefusalException.Replaced(name));
        }
        else if (request.Build is { } build)
        {
            _calls.Answer(call, build.Start is null ? ImportLost().ToReply() : Existing(build, live.Graph));
        }
        else if (request.Delete)
        {
            _phase = Phase.Changing;
            _whenQuiet = () => Delete(call, live.Graph.Incarnation);
        }
        else
        {
            live.Serve(call);
        }
    }

    private Reply Existing(Build build, Graph graph) =>
        !build.AllowExisting ? new RefusalException(ErrorReason.GraphExists, $"the graph '{name}' exists").ToReply()
        : graph.Options.Equals(build.Start.Graph.Options) ? new Reply { Graph = graph }
        : new RefusalException(ErrorReason.OptionsDiffer, $"the graph '{name}' has the options {graph.Options}")
            .ToReply();

    private void Enter(Phase phase)
    {
        _phase = phase;
        Call[] waiting = [.. _waiting];
        _waiting.Clear();
        Array.ForEach(waiting, Route);
    }

    private void OnTick()
    {
        if (_calls.Count > 0)
        {
            _lastCall = Stopwatch.GetTimestamp();
        }

        if (_live is not null)
        {
            _live.Watchers.WakeOverdue();
            _live.CountClasses();
            loaded.Set(_live.Graph);
        }

        double idleSeconds = Stopwatch.GetElapsedTime(_lastCall).TotalSeconds;
        if (_phase == Phase.Importing)
        {
            DropImportIfStalled();
        }
        else if (_phase == Phase.Unloaded ? idleSeconds > 2 : store.IsDurable && idleSeconds > limits.IdleSeconds)
        {
            // The parent holds later requests back, and gives them to a new actor.
            Context.Parent.Tell(new Passivate(new Drain()));
        }
    }

    private RefusalException Moving() => RefusalException.Unavailable($"the graph '{name}' is moving or stopping");

    private sealed record Tick;
}
