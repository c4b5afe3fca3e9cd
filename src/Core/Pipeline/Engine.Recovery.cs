using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Fractional;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Rounding;

namespace MatchingGrpc.Core;

// Storing and restoring. Only edges and pairs are stored and the rest is derived again, so stored data outlives
// any change of algorithm.
internal sealed partial class Engine
{
    /// <summary>All edges, as batches that build the graph again. Read them all before the next batch.</summary>
    public IEnumerable<UpdateBatch> ExportEdges(int updatesPerBatch)
    {
        var batch = new UpdateBatch();
        for (int edge = 0; edge < Stages.Graph.EdgeLimit; edge++)
        {
            if (Stages.Graph.Exists(edge))
            {
                (int u, int v) = Stages.Graph.Ends(edge);
                _ = Stages.Source is Supplied supplied
                    ? batch.SetWeight(Stages.Ids.IdOf(u), Stages.Ids.IdOf(v), supplied.SentWeightOf(edge))
                    : batch.Insert(Stages.Ids.IdOf(u), Stages.Ids.IdOf(v));
            }

            if (batch.Count == updatesPerBatch)
            {
                yield return batch;
                batch = new UpdateBatch();
            }
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }

    /// <summary>Judges a batch as <see cref="Begin"/> would, for restoring from a source that is not trusted.</summary>
    public void Check(UpdateBatch batch) => _checker.Check(batch, MaxEdges, hasDeleted: false);

    /// <summary>Applies stored updates to the edges alone.</summary>
    /// <exception cref="InvalidBatchException">The updates are none that a graph could have taken.</exception>
    public void RestoreUpdates(UpdateBatch batch)
    {
        _checker.CheckUpdates(batch);
        _applier.ReleaseBareVertices();
        _applier.Apply(batch, matching: false);
    }

    /// <summary>Applies a stored delta, right after its batch.</summary>
    /// <exception cref="InvalidDataException">The delta does not fit the pairs.</exception>
    public void RestorePairs(IdPairs removed, IdPairs added)
    {
        Pairs pairs = Stages.Matcher.Pairs;
        for (int i = 0; i < removed.Count; i++)
        {
            (int u, int v) = FindStored(removed, i);
            RequireStored(pairs[u] == v, "a removed pair did not stand");
            pairs.Unmatch(u, v);
        }

        for (int i = 0; i < added.Count; i++)
        {
            (int u, int v) = FindStored(added, i);
            RequireStored(u != v && pairs[u] == Pairs.Free && pairs[v] == Pairs.Free, "a vertex is in two pairs");
            pairs.Match(u, v);
        }

        pairs.Commit();
    }

    /// <summary>The first half of going live after restoring; the changes go through the classes as usual.</summary>
    /// <exception cref="InvalidDataException">A restored pair is no edge, or a vertex is overloaded.</exception>
    public IReadOnlyList<ClassChanges> BeginResume(long revision, long updates, long ignored, bool hasDeleted)
    {
        for (int vertex = 0; vertex < Stages.Ids.Limit; vertex++)
        {
            int mate = Stages.Matcher.Pairs[vertex];
            RequireStored(mate < vertex || Stages.Graph.Find(vertex, mate) != DynamicGraph.NoEdge, "a pair is no edge");
            if (Stages.Source is Supplied supplied && supplied.LoadOf(vertex) > Supplied.MaxLoad)
            {
                throw new InvalidDataException("the stored weights of a vertex sum to more than 1");
            }
        }

        (_revision, _updates, _ignored) = (revision, updates, ignored);
        _applier.HasDeleted |= hasDeleted;
        _applier.ReleaseBareVertices();
        Stages.Source.Settle();
        return Stages.Sparsifier.Route();
    }

    /// <summary>Derives the witness anew. The pairs stay exactly as they were restored.</summary>
    public void FinishResume()
    {
        Stages.Sparsifier.Merge();
        Stages.Matcher.Resume(Stages.Ids.Limit);
    }

    private static void RequireStored(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidDataException($"the stored pairs do not fit the stored graph: {fault}");
        }
    }

    private (int U, int V) FindStored(IdPairs pairs, int index)
    {
        int u = Stages.Ids.Find(pairs.U(index), Side.Left);
        int v = Stages.Ids.Find(pairs.V(index), Side.Right);
        RequireStored(u != VertexIds.None && v != VertexIds.None, "a pair names an unknown vertex");
        return (u, v);
    }
}
