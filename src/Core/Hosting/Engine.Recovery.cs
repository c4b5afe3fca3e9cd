using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Planning;

namespace MatchingGrpc.Core.Hosting;

// Storing and restoring. Only what was sent and the pairs are stored, and the rest is derived again, so stored data
// outlives any change of algorithm.
internal sealed partial class Engine
{
    private StoredPairs? _storedPairs;

    /// <summary>Whether the pairs are as many as promised. Restored ones from a caller need not be.</summary>
    public bool IsWithinGap => !IsSettled || Graph.PairCount >= (Matcher.View.PromisedShare * UpperBound) - 1e-6;

    /// <summary>The graph as batches that build it again. Read them all before the next batch.</summary>
    public IEnumerable<UpdateBatch> ExportEdges(int updatesPerBatch) => GraphExport.Of(Graph, updatesPerBatch);

    /// <summary>As <see cref="Plan"/>, for updates that build a new graph again.</summary>
    /// <param name="batch">The updates.</param>
    /// <param name="wasAccepted">They come from the graph's own store, so claims and limits were judged then.</param>
    /// <exception cref="InvalidBatchException">The updates are none that a graph could have taken.</exception>
    public Plan PlanRestoring(UpdateBatch batch, bool wasAccepted)
    {
        _editor.ReleaseBareVertices(Restoring().IsPaired);
        return _planner.Plan(batch, MaxEdges, wasAccepted);
    }

    /// <summary>Applies the latest plan of <see cref="PlanRestoring"/>, without choosing pairs.</summary>
    public void RestoreUpdates(Plan plan)
    {
        Edit(plan);
        Graph.Pins.ForgetChanges();
    }

    /// <summary>Applies a stored delta, right after its batch.</summary>
    /// <exception cref="InvalidDataException">The delta does not fit the pairs.</exception>
    public void RestorePairs(IdPairs removed, IdPairs added) => Restoring().Apply(removed, added);

    /// <summary>The first half of going live after restoring; the changes go through the classes as usual.</summary>
    /// <exception cref="InvalidDataException">The restored pairs or weights break a rule of the graph.</exception>
    public IReadOnlyList<ClassChanges> BeginResume(long revision, long updates, long ignored, bool hasDeleted)
    {
        Restoring().HandOver();
        _storedPairs = null;
        (_revision, _updates, _ignored) = (revision, updates, ignored);
        Graph.HasDeleted |= hasDeleted;
        _editor.ReleaseBareVertices();
        return Route();
    }

    /// <summary>Derives the witness or the prices anew. The pairs stay exactly as they were restored.</summary>
    /// <exception cref="InvalidDataException">The pairs of a priced graph are not optimal.</exception>
    public void FinishResume(bool settled = true)
    {
        IsSettled = settled || Options.SolveEvery is null;
        if (IsSettled)
        {
            Matcher.Resume();
        }
        else
        {
            Matcher.Unsettle(new());
        }

        Graph.Derived.DropIdle();
        Graph.Shortfalls.Recount(_changes);
    }

    private StoredPairs Restoring()
    {
        Matcher.Suspend();
        return _storedPairs ??= new StoredPairs(Graph);
    }
}
