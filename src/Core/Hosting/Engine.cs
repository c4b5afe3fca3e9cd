using System.Runtime.InteropServices;
using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Matchers;
using MatchingGrpc.Core.Paper;
using MatchingGrpc.Core.Paper.Fractional;
using MatchingGrpc.Core.Planning;
using MatchingGrpc.Core.Priced;

namespace MatchingGrpc.Core.Hosting;

/// <summary>
/// One graph as its host sees it, whichever matcher it has. A batch is first planned, which changes nothing. Then it
/// takes two halves: <see cref="Begin"/> edits the graph and returns changes per weight class, and
/// <see cref="Finish"/> turns the classes' answers into a delta. In between, the host passes each change through its
/// class's <see cref="ClassWorker"/>, in a loop or by messages. Not thread-safe.
/// </summary>
internal sealed partial class Engine
{
    /// <summary>A smaller batch is matched before another thread has woken.</summary>
    public const int LeastToOverlap = 256;

    private readonly Planner _planner;
    private readonly GraphEditor _editor;
    private readonly PlainEditor _plainEditor;
    private readonly PairChanges _changes = new();
    private List<int> _batchIgnored = [];
    private long _revision;
    private long _updates;
    private long _ignored;
    private int _batchUpdates;
    private long _partUpdates;
    private long _partIgnored;

    /// <param name="options">How the graph is matched.</param>
    /// <param name="cancellation">Ends long work with an exception, after which the engine is of no use.</param>
    /// <exception cref="ArgumentException">The options cannot be used.</exception>
    public Engine(MatchingOptions options, CancellationToken cancellation = default)
    {
        options.Validate();
        Graph = new WholeGraph(options, (graph, pins) => options.IsPriced
            ? new PricedMatcher(graph.Rules, graph.Ids, graph.Open, graph.Derived.IfPlaced, cancellation)
            : new RoundingMatcher(new Stages(options, graph.Ids, graph.Open, cancellation), pins))
        {
            Cancellation = cancellation,
        };
        WeightClasses = Graph.Matcher as IWeightClasses;
        _planner = new Planner(Graph);

        // A host with a budget sets a limit of its own.
        MaxEdges = _planner.Origin.Multiplies ? MemoryCosts.Of(options).EdgesInMemory : MaxEdges;
        _editor = new GraphEditor(Graph, cancellation);
        _plainEditor = new PlainEditor(Graph, _editor, cancellation);
    }

    public MatchingOptions Options => Graph.Options;

    /// <summary>The options with the changes that updates have made.</summary>
    public MatchingOptions CurrentOptions => Graph.Rules.Options;

    /// <summary>A batch that would take the graph above this many edges is refused.</summary>
    public int MaxEdges { get; set => field = Math.Min(value, FixedPoint.MaxEdges); } = FixedPoint.MaxEdges;

    /// <summary>Whether an edge was ever deleted, after which a decremental graph takes no insertion.</summary>
    public bool HasDeleted => Graph.HasDeleted;

    /// <inheritdoc cref="Planner.AdmitPlan"/>
    public Action<long>? AdmitPlan { get => _planner.AdmitPlan; set => _planner.AdmitPlan = value; }

    /// <inheritdoc cref="IEdgeOrigin.Advice"/>
    public string MemoryAdvice => _planner.Origin.Advice;

    /// <summary>Null if the matcher has none.</summary>
    public IWeightClasses? WeightClasses { get; }

    /// <summary>For Core's own tests and benchmarks. It is no part of what a host may use.</summary>
    internal WholeGraph Graph { get; }

    private IMatcher Matcher => Graph.Matcher;

    /// <summary>Judges a batch and finds what it would do. The plan holds until the next one is made.</summary>
    /// <exception cref="InvalidBatchException">The batch is refused.</exception>
    public Plan Plan(UpdateBatch batch) =>
        batch.Has(UpdateKind.RestoreProgress) || batch.Has(UpdateKind.RestoreWait) || batch.Has(UpdateKind.RestoreOffer)
            ? throw new InvalidBatchException(BatchFault.BadUpdate, null, "only an import restores time and offers")
            : _planner.Plan(batch, MaxEdges, wasAccepted: false);

    /// <summary>Has the latest plan look every update up, if it has only estimated the growth.</summary>
    public void Refine(Plan plan) => _planner.Refine(plan);

    /// <summary>After a refusal: frees the memory of a large plan.</summary>
    public void DropPlan() => _planner.ReleaseMemory();

    /// <summary>
    /// Applies the latest plan as a part of the next batch, which may thus be of any size. Nothing may be read until
    /// that batch is finished, and it is not taken back if a later part is refused. So this is for a new graph.
    /// </summary>
    public void AddPart(Plan plan)
    {
        if (plan.Batch.Has(UpdateKind.Offer))
        {
            throw new InvalidBatchException(BatchFault.BadUpdate, null, "a graph makes no offers while it is built");
        }

        _partUpdates += plan.Batch.Count;
        Edit(plan);
        _partIgnored += plan.Ignored.Count;
    }

    /// <summary>Applies the latest plan. Returns the changes of each weight class that has any, in order.</summary>
    public IReadOnlyList<ClassChanges> Begin(Plan plan)
    {
        Apply(plan);
        return Route();
    }

    /// <summary>
    /// <see cref="Begin"/> without the routing, for a host whose classes may still be at work on the last batch.
    /// </summary>
    /// <param name="plan">The latest plan.</param>
    /// <param name="undo">Collects the edits that take it back.</param>
    /// <param name="overlap">
    /// Where it is likely to pay, this is given a job that another thread may run on the next batch, which must not
    /// change until this one is finished. See <see cref="Lookahead"/>.
    /// </param>
    public void Apply(Plan plan, Undo? undo = null, Action<Action<UpdateBatch>>? overlap = null)
    {
        (_batchUpdates, _batchIgnored) = (plan.Batch.Count, plan.Ignored);
        Foresee(plan);
        Edit(plan, undo, _batchUpdates >= LeastToOverlap && Environment.ProcessorCount > 1 ? overlap : null);
        Graph.Pins.Report(_changes);
    }

    /// <summary>The changes of each weight class that has any, in order. Earlier ones must be answered.</summary>
    public IReadOnlyList<ClassChanges> Route() => WeightClasses?.Route() ?? [];

    /// <summary>Has the matcher choose the pairs, and fills the delta.</summary>
    public void Finish(Delta delta)
    {
        if (_mayDefer && Matcher.TryDefer(_changes))
        {
            IsSettled = false;
            Graph.Shortfalls.Recount(_changes);
        }
        else
        {
            Choose();
        }

        Describe(delta);
        Commit();

        // Without a gap the bound may count vertices, of which some have only now gone.
        delta.UpperBound = UpperBound;
    }

    private void Edit(Plan plan, Undo? undo = null, Action<Action<UpdateBatch>>? overlap = null)
    {
        _planner.Lookahead.Forget();
        if (plan.IsPlain && undo is null)
        {
            _plainEditor.Start(plan.Batch, plan.Ignored, plan.FoundEnds.Span);
            if (overlap is not null && _planner.Lookahead.Open() is { } job)
            {
                overlap(job);
            }

            _plainEditor.Finish(plan.Batch, plan.Ignored);
            Graph.NoteSizeOfEdges();
        }
        else
        {
            _editor.Apply(plan.Edits, undo);
            Graph.NoteSize();
        }

        _planner.ReleaseMemory();
    }

    private void Choose()
    {
        int addedBefore = _changes.Added.Count;
        Matcher.Finish(int.CreateSaturating(_partUpdates + _batchUpdates), _changes);
        OfferQueue.Add(_changes.Added.Span[addedBefore..]);
        IsSettled = true;
        Graph.Shortfalls.Recount(_changes);
    }

    private void Describe(Delta delta)
    {
        _changes.MoveTo(Graph.Ids, delta.RemovedIds, delta.AddedIds);
        delta.Revision = _revision + 1;
        delta.Updates = _batchUpdates;
        delta.Ignored = _batchIgnored.Count;
        delta.IgnoredPositions.Clear();
        delta.IgnoredPositions.AddRange(CollectionsMarshal.AsSpan(_batchIgnored));
        delta.Matching = Graph.PairCount;
        delta.UpperBound = UpperBound;
        delta.Total = Total;
        delta.Missing = Graph.Shortfalls.Missing;
        delta.Token = null;
        (delta.Time, delta.Settled, delta.Events) = (Time, IsSettled, _events ?? Events.None);
    }

    private void Commit()
    {
        _planner.Lookahead.Close();
        Graph.Derived.DropIdle();
        _editor.ReleaseBareVertices();
        _updates += _partUpdates + _batchUpdates;
        _ignored += _partIgnored + _batchIgnored.Count;
        (_partUpdates, _partIgnored) = (0, 0);
        _revision++;
        _previews = null;
    }
}
