using MatchingGrpc.Core.Fractional;
using MatchingGrpc.Core.Pipeline;
using MatchingGrpc.Core.Rounding;

namespace MatchingGrpc.Core;

/// <summary>
/// One graph's pipeline, in two halves: <see cref="Begin"/> turns a batch into changes per weight class, and
/// <see cref="Finish"/> turns the classes' answers into a delta. In between, the caller passes each change through
/// its class's <see cref="UniformSparsifier"/>, in a loop or by messages. Not thread-safe.
/// </summary>
internal sealed partial class Engine
{
    private readonly BatchChecker _checker;
    private readonly UpdateApplier _applier;
    private long _revision;
    private long _updates;
    private long _ignored;
    private int _batchUpdates;
    private int _batchIgnored;

    /// <exception cref="ArgumentException">The options cannot be used.</exception>
    public Engine(MatchingOptions options)
    {
        Stages = new Stages(options);
        _checker = new BatchChecker(Stages);
        _applier = new UpdateApplier(Stages);
    }

    public Stages Stages { get; }

    /// <summary>A batch that would take the graph above this many edges is refused.</summary>
    public int MaxEdges { get; set => field = Math.Min(value, FixedPoint.MaxEdges); } = FixedPoint.MaxEdges;

    /// <summary>Whether an edge was ever deleted, after which a decremental graph takes no insertion.</summary>
    public bool HasDeleted => _applier.HasDeleted;

    /// <summary>Applies a batch and returns the changes of each weight class that has any, in class order.</summary>
    /// <exception cref="InvalidBatchException">The batch was refused, and nothing has changed.</exception>
    public IReadOnlyList<ClassChanges> Begin(UpdateBatch batch)
    {
        _checker.Check(batch, MaxEdges, HasDeleted);
        _batchUpdates = batch.Count;
        _batchIgnored = _applier.Apply(batch, matching: true);
        Stages.Source.Settle();
        return Stages.Sparsifier.Route();
    }

    /// <summary>
    /// Between the halves: all edges of a class whose sparsifier was lost, for a new one. The result replaces
    /// that class's changes, which are never read again.
    /// </summary>
    public ClassChanges Restart(int classKey) => Stages.Sparsifier.Restart(classKey);

    /// <summary>Merges the answers of the classes, restores the gap, and fills the delta.</summary>
    public void Finish(Delta delta)
    {
        Stages.Sparsifier.Merge();
        Stages.Matcher.Repair(Stages.Sparsifier.Joined.Span, Stages.Sparsifier.Left.Span);
        Stages.Backstop.KeepRatio(_batchUpdates);
        Stages.Matcher.Pairs.WriteChanges(Stages.Ids, delta.RemovedIds, delta.AddedIds);
        Stages.Matcher.Pairs.Commit();
        _applier.ReleaseBareVertices();
        _updates += _batchUpdates;
        _ignored += _batchIgnored;
        delta.Revision = ++_revision;
        delta.Updates = _batchUpdates;
        delta.Ignored = _batchIgnored;
        delta.Matching = Stages.Matcher.Pairs.Count;
        delta.UpperBound = UpperBound;
    }
}
