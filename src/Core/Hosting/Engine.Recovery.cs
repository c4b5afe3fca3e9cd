using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Rules;

namespace MatchingGrpc.Core.Hosting;

// Storing and restoring. Only what was sent and the pairs are stored, and the rest is derived again, so stored data
// outlives any change of algorithm.
internal sealed partial class Engine
{
    private StoredPairs? _storedPairs;

    /// <summary>The graph as batches that build it again. Read them all before the next batch.</summary>
    public IEnumerable<UpdateBatch> ExportEdges(int updatesPerBatch) => GraphExport.Of(Graph, updatesPerBatch);

    /// <summary>Judges a batch as <see cref="Begin"/> would, for restoring from a source that is not trusted.</summary>
    public void Check(UpdateBatch batch) => _checker.Check(batch, MaxEdges, hasDeleted: false);

    /// <summary>Applies stored updates to a new graph, without choosing pairs.</summary>
    /// <exception cref="InvalidBatchException">The updates are none that a graph could have taken.</exception>
    public void RestoreUpdates(UpdateBatch batch)
    {
        _checker.Updates.Check(batch);
        _editor.ReleaseBareVertices(Restoring().Name);
        _applier.Apply(batch);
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
        _editor.HasDeleted |= hasDeleted;
        _editor.ReleaseBareVertices();
        return Matcher.Begin();
    }

    /// <summary>Derives the witness or the prices anew. The pairs stay exactly as they were restored.</summary>
    /// <exception cref="InvalidDataException">The pairs of a priced graph are not optimal.</exception>
    public void FinishResume() => Matcher.Resume();

    private StoredPairs Restoring()
    {
        Matcher.Suspend();
        return _storedPairs ??= new StoredPairs(Graph);
    }
}
