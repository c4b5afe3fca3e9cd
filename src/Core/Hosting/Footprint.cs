using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Rules;

namespace MatchingGrpc.Core.Hosting;

/// <summary>
/// Estimates from above the heap that a graph needs: its arrays, and the copies that a snapshot and a read make.
/// It goes by counts alone, so a graph that is loaded is judged as it was when it took its batches.
/// Arrays do not shrink, so they count by the most vertices and edges that there have been.
/// </summary>
/// <param name="engine">The graph.</param>
/// <param name="heapBytes">The memory that its host has in all.</param>
internal sealed class Footprint(Engine engine, long heapBytes)
{
    /// <summary>Counting anew reads every vertex, so it waits until the sums may be off by this share.</summary>
    private const int Slack = 32;

    private readonly MemoryCosts _costs = MemoryCosts.Of(engine.Options);
    private GraphSize _counted;
    private GraphSize _since;

    /// <summary>The estimate for the graph as it is.</summary>
    public long Bytes => BytesWith(default);

    /// <summary>The part of <see cref="Bytes"/> that only copies need.</summary>
    public long BytesOfCopies => MemoryCosts.BytesOfCopies(_counted + _since);

    private RuledGraph Graph => engine.Graph;

    /// <summary>The least that a graph of these counts is estimated at.</summary>
    public long AtLeast(int vertices, int edges) => _costs.BytesOf(new GraphSize(vertices, edges, 0, 0, 0), heapBytes);

    /// <summary>An estimate for any moment of a batch, in constant time. It takes all that is named for new.</summary>
    public long RoughlyWith(UpdateBatch batch)
    {
        if (_costs.BytesOfShape(_since) > Bytes / Slack)
        {
            Count();
        }

        return BytesWith(RoughGrowth(batch));
    }

    /// <summary>As <see cref="RoughlyWith"/>, but it reads every vertex and looks every update up.</summary>
    public long CloselyWith(UpdateBatch batch)
    {
        Count();
        return BytesWith(GrowthPreview.Of(Graph, batch));
    }

    /// <summary>Must be told of each batch that the engine applies.</summary>
    public void Note(UpdateBatch batch) => _since += RoughGrowth(batch);

    private static GraphSize RoughGrowth(UpdateBatch batch)
    {
        if (!GrowthPreview.MayGrow(batch))
        {
            return default;
        }

        // A vertex with a list stands once in each of its edges.
        long bytes = batch.Ids.ByteCount + batch.Neighbours.ByteCount;
        long repeated = 0;
        for (int index = batch.Has(UpdateKind.SetEdges) ? 0 : batch.Count; index < batch.Count; index++)
        {
            (int start, int end) = batch.Kinds[index] == UpdateKind.SetEdges ? batch.NeighboursOf(index) : default;
            repeated += (long)(end - start) * batch.VertexOf(index).Length;
        }

        return new GraphSize(batch.Size + batch.Count, batch.Size, batch.Size, bytes, bytes + repeated);
    }

    private long BytesWith(GraphSize growth)
    {
        // The edges at pins are in a second graph, where a vertex costs a quarter of an edge.
        long parked = Graph.Pins.Parked.EdgeLimit is > 0 and int limit ? limit + (Graph.Ids.Limit / 4) : 0;
        long edges = Math.Max(Graph.Open.EdgeLimit, Graph.Open.EdgeCount + growth.Edges) + parked;
        GraphSize sums = _counted + _since + growth;
        return _costs.BytesOf(
            sums with
            {
                Vertices = Math.Max(Graph.Ids.Limit, Graph.Ids.Count + growth.Vertices),
                Edges = edges,
                CrowdedEdges = Math.Min(sums.CrowdedEdges, edges),
            },
            heapBytes);
    }

    private void Count()
    {
        (long crowded, long longIds, long ends) = (0, 0, 0);
        VertexIds ids = Graph.Ids;
        for (int vertex = 0; vertex < ids.Limit; vertex++)
        {
            if (ids.Exists(vertex))
            {
                (long length, int degree) = (ids.IdOf(vertex).Length, Graph.Degree(vertex));
                crowded += degree > GraphSize.FewEdges ? degree : 0;
                longIds += Math.Max(0, length - GraphSize.ShortIdBytes);
                ends += length * degree;
            }
        }

        crowded = Math.Max(Math.Min(crowded, Graph.EdgeCount), _counted.CrowdedEdges);
        (_counted, _since) = (new GraphSize(0, 0, crowded, Math.Max(longIds, _counted.LongIdBytes), ends), default);
    }
}
