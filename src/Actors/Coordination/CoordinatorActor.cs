using Akka.Actor;
using Google.Protobuf;
using MatchingGrpc.Actors.Routing;
using MatchingGrpc.Actors.Storage;
using MatchingGrpc.Actors.Wire;
using MatchingGrpc.Core;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Coordination;

/// <summary>
/// Owns a graph's engine and joins its two halves through the weight-class actors. It is first built from records.
/// Then it takes calls one at a time and hands each one's <see cref="Outcome"/> to its parent, which stores it.
/// </summary>
internal sealed class CoordinatorActor(Limits limits, bool imported, Room room) : UntypedActor
{
    /// <summary>A larger batch, like any read, may take long, so no earlier outcome waits for it.</summary>
    private const int SmallBatchBytes = 128 << 10;

    private readonly Outbox _outbox = new(Context);

    // Bounded by the writers' back-pressure and by the limit on calls.
    private readonly Queue<object> _waiting = [];

    private IGraphBuilder? _builder = new Restoration(limits, imported, room);
    private GraphState? _state;
    private WeightClassRound? _round;
    private IActorRef? _planner;
    private Action? _afterRound;
    private bool _turnIsComing;
    private bool _hurrying;

    private GraphState State => _state ?? _builder!.State;

    private bool AwaitsClasses => _round is { IsComplete: false };

    /// <summary>A failed child is stopped, and replaced when its death is reported.</summary>
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Stop);

    protected override void PostStop() => room.Close();

    protected override void OnReceive(object message)
    {
        try
        {
            if (!room.IsClosing)
            {
                Take(message);
            }
        }
        catch (Exception e) when (room.IsClosing && e.GetBaseException() is OperationCanceledException)
        {
            // The engine is of no more use, and the parent is stopping this actor.
        }
    }

    private void Take(object message)
    {
        switch (message)
        {
            case ClassChanges answer:
                _round?.Gather(answer);
                break;
            case Terminated dead when dead.ActorRef.Equals(_planner):
                _planner = null;
                break;
            case Terminated dead:
                _round?.Replace(dead.ActorRef);
                break;
            case Hurry:
                _hurrying = true;
                break;
            case Turn:
                _turnIsComing = false;
                TakeTurn();
                break;
            default:
                _waiting.Enqueue(message);
                break;
        }

        while (!AwaitsClasses && _afterRound is { } step)
        {
            _afterRound = null;
            step();
        }

        if (_afterRound is null && !_turnIsComing && (_waiting.Count > 0 || !_outbox.IsEmpty))
        {
            _turnIsComing = true;
            Self.Tell(Turn.Instance);
        }
    }

    private void TakeTurn()
    {
        _outbox.SendIfDue(backlog: _waiting.Count);
        if (_waiting.TryDequeue(out object? next))
        {
            if (next is not Call { Request.Submit.Batch.Length: < SmallBatchBytes })
            {
                _outbox.Send();
            }

            Start(next);
        }
    }

    private void Start(object message)
    {
        switch (message)
        {
            case Call call when _hurrying:
                Report(call, RefusalException.Unavailable("the graph is moving or stopping").ToReply());
                break;
            case Call { IsWithdrawn: true } call:
                Report(call, RefusalException.Unavailable("the caller has gone").ToReply());
                break;
            case Call { IsCatchUp: true } call when State.Time.CatchUp(call.Settles) is { } batch:
                call.Request.Submit.Batch = batch;
                Serve(call);
                break;
            case Call { IsCatchUp: true } call:
                Report(call, new Reply());
                break;
            case Call call:
                Serve(call);
                break;
            case TakeSnapshot:
                _outbox.Add(new Outcome(State.Describe()) { Snapshot = State.TakeSnapshot() });
                break;
            case CountClasses:
                Context.Parent.Tell(new ClassCounts(State.Read(Read.Figures).Classes));
                break;
            case StartFirstRevision start:
                WhileBuilding(_ => _builder = new FirstRevision(new GraphState(start.Graph, limits, room), limits));
                break;
            case Restore restore:
                WhileBuilding(builder =>
                {
                    Add(builder, restore.Records);
                    restore.ReplyTo?.Tell(new Restored());
                });
                break;
            case ImportStep step:
                WhileBuilding(builder =>
                {
                    Add(builder, step.Call.Request.Build.Records);
                    Context.Parent.Tell(new ImportStepDone(step.Call));
                });
                break;
            case Resume resume:
                WhileBuilding(builder => BeginResume(builder, resume.Expected));
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void Serve(Call call)
    {
        try
        {
            switch (call.Request)
            {
                case { Submit: { } submit } when State.Sequencer.IsRepeat(submit):
                    State.Sequencer.Pass(submit);
                    Report(call, new Reply { Repeat = true });
                    break;
                case { Submit: ({ Preview: true } or { PreviewToken: not "" }) and var submit }:
                    Applied previewed = State.Take(submit);
                    IEnumerator<IReadOnlyList<ClassChanges>> rounds =
                        State.RunPreviewed(submit, previewed).GetEnumerator();
                    _afterRound = () => NextRound(call, previewed, rounds);
                    break;
                case { Submit: { } submit }:
                    // The classes may still be at work on the last batch while this one is applied.
                    Applied applied = State.Begin(submit, PlanNext());
                    _afterRound = () => Route(call, applied);
                    break;
                case var read when read.NeedsProof && !State.Engine.IsSettled:
                    throw RefusalException.Unavailable("the graph could not be settled just now");
                case { Mates: { } mates }:
                    Report(call, State.GetMates(mates));
                    break;
                case { List: { } list }:
                    Report(call, State.List(list));
                    break;
                case { Explain: { } explain }:
                    Report(call, State.Explain(explain));
                    break;
                default:
                    Report(call, State.Read(call.Request.Read));
                    break;
            }
        }
        catch (RefusalException refusal)
        {
            Report(call, refusal.ToReply());
        }
        catch (OutOfMemoryException) when (call.Request.Submit is null)
        {
            Report(call, Limit.Memory.Exceeded(limits, "the node has no memory for this read just now").ToReply());
        }
    }

    /// <summary>Hands the engine's job to the planner actor. Null if no batch waits that it could prepare.</summary>
    private Action<Action<UpdateBatch>>? PlanNext() =>
        _waiting.TryPeek(out object? waiting)
        && waiting is Call { Request.Submit: { Batch.Length: < SmallBatchBytes } next }
            ? job => (_planner ??= Context.Watch(Context.ActorOf(PlannerActor.Props, "planner")))
                .Tell(State.LookAhead(next, job))
            : null;

    private void Route(Call call, Applied applied)
    {
        Scatter(State.Engine.Route());
        if (State.Engine.WeightClasses is { AwaitsAnswers: true })
        {
            _afterRound = () => Finish(call, applied);
        }
        else
        {
            Finish(call, applied);
        }
    }

    private void Scatter(IReadOnlyList<ClassChanges> work)
    {
        if (State.Engine.WeightClasses is { } classes)
        {
            (_round ??= new WeightClassRound(Context, classes)).Scatter(work);
        }
    }

    private void Finish(Call call, Applied applied)
    {
        if (State.Engine.MakeOffers())
        {
            _afterRound = () => Route(call, applied);
        }
        else
        {
            State.Finish(applied);
            Acknowledge(call, applied);
        }
    }

    private void NextRound(Call call, Applied applied, IEnumerator<IReadOnlyList<ClassChanges>> rounds)
    {
        try
        {
            if (rounds.MoveNext())
            {
                Scatter(rounds.Current);
                _afterRound = () => NextRound(call, applied, rounds);
            }
            else
            {
                Acknowledge(call, applied);
            }
        }
        catch (RefusalException refusal)
        {
            Report(call, refusal.ToReply());
        }
    }

    private void Acknowledge(Call call, Applied applied)
    {
        State.Sequencer.Pass(call.Request.Submit);
        Report(call, new Reply { Deltas = { applied.Delta } }, call.Request.Submit.Preview ? null : applied);
    }

    private void Report(Call call, Reply reply, Applied? applied = null) =>
        _outbox.Add(new Outcome(State.Describe()) { Call = call, Reply = reply, Applied = applied });

    private static void Add(IGraphBuilder builder, IEnumerable<Record> records)
    {
        foreach (Record record in records)
        {
            builder.Add(record);
        }
    }

    private void BeginResume(IGraphBuilder builder, Figures expected)
    {
        Scatter(builder.BeginResume(expected));
        _afterRound = () => WhileBuilding(_ =>
        {
            builder.FinishResume(expected);
            (_state, _builder) = (builder.State, null);
            _state.Memory.Settle();
            room.GoLive();
            Context.Parent.Tell(new Resumed(_state.Describe(), builder.History));
        });
    }

    private void WhileBuilding(Action<IGraphBuilder> step)
    {
        try
        {
            if (_builder is not null)
            {
                step(_builder);
            }
        }
        catch (Exception e) when (e is InvalidDataException or InvalidBatchException or InvalidProtocolBufferException
            or RefusalException or OutOfMemoryException)
        {
            _builder = null;
            Context.Parent.Tell(new Failed(e switch
            {
                OutOfMemoryException => Limit.Memory.Exceeded(limits, "the graph does not fit into the node's heap"),
                RefusalException why when why.IsWorthRetrying || why.Detail.Limit == Limit.Memory.Name => e,
                InvalidBatchException bad when imported => bad.ToRefusal(limits),
                RefusalException when imported => e,
                _ when imported => RefusalException.BadRequest($"the graph cannot be imported: {e.Message}"),
                _ => new InvalidDataException(e.Message, e),
            }));
        }
    }

    /// <summary>Comes behind all that is in the mailbox, so that the whole backlog is known at each turn.</summary>
    private sealed record Turn
    {
        public static Turn Instance { get; } = new();
    }
}
