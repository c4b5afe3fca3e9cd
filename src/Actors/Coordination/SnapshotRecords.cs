using Google.Protobuf;
using MatchingGrpc.Actors.Storage;
using MatchingGrpc.Actors.Wire;
using MatchingGrpc.Core.Hosting;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Coordination;

/// <summary>Writes a graph as the records that <see cref="Restoration"/> reads.</summary>
internal static class SnapshotRecords
{
    /// <summary>The start of a snapshot, its edges and its pairs.</summary>
    public static IEnumerable<Record> Of(Engine engine, V1.Graph graph)
    {
        yield return new Record { SnapshotStart = new SnapshotStart { Graph = graph, HasDeleted = engine.HasDeleted } };
        foreach (ByteString edges in Chunks.OfUpdates(engine.ExportEdges(updatesPerBatch: 4096)))
        {
            yield return new Record { Edges = edges };
        }

        foreach (ByteString pairs in Chunks.OfPairs(engine.GetPairs(), Changes.AddedFieldNumber))
        {
            yield return new Record { Pairs = pairs };
        }
    }
}
