using Google.Protobuf;
using MatchingGrpc.Actors.Storage;
using MatchingGrpc.Actors.Wire;
using MatchingGrpc.Core;
using MatchingGrpc.Raw;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Coordination;

/// <summary>Writes a graph as the records that <see cref="Restoration"/> reads.</summary>
internal static class SnapshotRecords
{
    /// <summary>The start of a snapshot, its edges and its pairs.</summary>
    public static IEnumerable<Record> Of(Engine engine, V1.Graph graph)
    {
        yield return new Record { SnapshotStart = new SnapshotStart { Graph = graph, HasDeleted = engine.HasDeleted } };
        var writer = new EdgeWriter();
        foreach (UpdateBatch batch in engine.ExportEdges(updatesPerBatch: 4096))
        {
            for (int next = 0; next < batch.Count;)
            {
                next = WriteEdges(batch, next, writer);
                if (writer.Length >= Chunks.ChunkBytes)
                {
                    yield return new Record { Edges = writer.ToByteString() };
                    writer.Clear();
                }
            }
        }

        yield return new Record { Edges = writer.ToByteString() };
        foreach (ByteString pairs in Chunks.OfPairs(engine.GetPairs(), Changes.AddedFieldNumber))
        {
            yield return new Record { Pairs = pairs };
        }
    }

    private static int WriteEdges(UpdateBatch batch, int index, EdgeWriter writer)
    {
        for (; index < batch.Count && writer.Length < Chunks.ChunkBytes; index++)
        {
            if (batch.Kinds[index] == UpdateKind.SetWeight)
            {
                writer.SetWeight(batch.Ids.U(index), batch.Ids.V(index), batch.Weight(index));
            }
            else
            {
                writer.InsertEdge(batch.Ids.U(index), batch.Ids.V(index));
            }
        }

        return index;
    }
}
