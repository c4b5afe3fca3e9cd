using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Editing;

/// <summary>
/// The vertices and edges that the first updates of a batch name, as they were found before its turn came. Finding
/// them only reads the ids and the edge table, so another thread may do it while the matcher works.
/// </summary>
internal sealed class Lookups(VertexIds ids, DynamicGraph graph)
{
    private const int GroupSize = 64;

    private int[] _ends = [];
    private int[] _edges = [];

    /// <summary>The number of updates that were looked up, in whole groups but for the batch's last.</summary>
    public int Count { get; private set; }

    /// <summary>Two vertices for each update. One that was unknown is negative.</summary>
    public ReadOnlySpan<int> Ends => _ends;

    /// <summary>For each update, most likely its edge or else a negative number: good enough to prefetch by.</summary>
    public ReadOnlySpan<int> Edges => _edges;

    public void Clear() => Count = 0;

    /// <summary>Looks up the next group of a batch's updates.</summary>
    public void Extend(UpdateBatch batch)
    {
        int count = Math.Min(GroupSize, batch.Count - Count);
        Arrays.ReserveUnset(ref _ends, 2 * (Count + count));
        Arrays.ReserveUnset(ref _edges, Count + count);
        Span<int> ends = _ends.AsSpan(2 * Count, 2 * count);
        ids.Find(batch.Ids, 2 * Count, ends);
        for (int k = 0; k < ends.Length; k += 2)
        {
            graph.PrefetchLookup(ends[k], ends[k + 1]);
        }

        for (int i = 0; i < count; i++)
        {
            (int u, int v) = (ends[2 * i], ends[(2 * i) + 1]);
            _edges[Count + i] = (u | v) < 0 || batch.Kinds[Count + i] == UpdateKind.Insert ? -1 : graph.Guess(u, v);
        }

        Count += count;
    }
}
