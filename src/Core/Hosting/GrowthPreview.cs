using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Rules;

namespace MatchingGrpc.Core.Hosting;

/// <summary>
/// Finds the most that a graph grows by at any moment of a batch. It runs when memory is short, so it keeps little:
/// a new edge that is sent twice counts twice, and only deleting an edge that stood before the batch makes room.
/// </summary>
internal sealed class GrowthPreview(RuledGraph graph)
{
    /// <summary>A pin moves edges to a graph of their own.</summary>
    private static readonly UpdateKind[] Growing =
        [UpdateKind.Pin, UpdateKind.PinIfPaired, .. Enum.GetValues<UpdateKind>().Where(UpdateKinds.CreatesVertices)];

    private readonly VertexIds _newIds = new(graph.Ids.Bipartite);
    private readonly HashSet<(int, int)> _deleted = [];
    private long _idBytes;
    private long _endBytes;
    private long _edges;
    private long _mostEdges;

    public static bool MayGrow(UpdateBatch batch) => Array.Exists(Growing, batch.Has);

    public static GraphSize Of(RuledGraph graph, UpdateBatch batch)
    {
        var preview = new GrowthPreview(graph);
        for (int index = MayGrow(batch) ? 0 : batch.Count; index < batch.Count; index++)
        {
            preview.Take(batch, index);
        }

        // Only edges beyond the most that there have been need room in the weight classes.
        long further = Math.Max(0, graph.Open.EdgeCount + preview._mostEdges - graph.Open.EdgeLimit);
        return new GraphSize(preview._newIds.Count, preview._mostEdges, further, preview._idBytes, preview._endBytes);
    }

    private void Take(UpdateBatch batch, int index)
    {
        UpdateKind kind = batch.Kinds[index];
        ReadOnlySpan<byte> u = batch.Ids.U(index), v = batch.Ids.V(index);
        if (kind == UpdateKind.Delete)
        {
            Delete(graph.Ids.Find(u, Side.Left), graph.Ids.Find(v, Side.Right), u.Length + v.Length);
        }
        else if (kind is UpdateKind.Pin or UpdateKind.PinIfPaired)
        {
            _mostEdges = Math.Max(_mostEdges, ++_edges);
        }
        else if (kind.CreatesVertices() && !kind.NamesVertex())
        {
            int left = Name(batch.Ids, 2 * index, Side.Left, u.Length);
            Insert(left, Name(batch.Ids, (2 * index) + 1, Side.Right, v.Length), u.Length + v.Length);
        }
        else if (kind.CreatesVertices())
        {
            (Side side, int length) = (batch.SideOf(index), u.Length + v.Length);
            int vertex = Name(batch.Ids, (2 * index) + (int)side, side, length);
            (int start, int end) = kind == UpdateKind.SetEdges ? batch.NeighboursOf(index) : default;
            for (int listed = start; listed < end; listed++)
            {
                int other = batch.Neighbours.U(listed).Length;
                Insert(vertex, Name(batch.Neighbours, 2 * listed, side.Opposite(), other), length + other);
            }
        }
    }

    /// <summary>The vertex of an id, or <see cref="VertexIds.None"/> for a new one, which is counted once.</summary>
    private int Name(IdPairs ids, int place, Side side, int length)
    {
        int vertex = graph.Ids.Resolve(ids, place, side, create: false);
        if (vertex == VertexIds.None)
        {
            int before = _newIds.Count;
            _newIds.Resolve(ids, place, side, create: true);
            _idBytes += (_newIds.Count - before) * Math.Max(0, length - GraphSize.ShortIdBytes);
        }

        return vertex;
    }

    private void Insert(int u, int v, int bytes)
    {
        if (!Stood(u, v) || _deleted.Remove(Key(u, v)))
        {
            _mostEdges = Math.Max(_mostEdges, ++_edges);
            _endBytes += bytes;
        }
    }

    private void Delete(int u, int v, int bytes)
    {
        if (Stood(u, v) && _deleted.Add(Key(u, v)))
        {
            _edges--;
            _endBytes -= bytes;
        }
    }

    private bool Stood(int u, int v) => u != VertexIds.None && v != VertexIds.None && graph.NumberOf(u, v) is not null;

    private static (int, int) Key(int u, int v) => (Math.Min(u, v), Math.Max(u, v));
}
