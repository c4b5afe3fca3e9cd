using System.Runtime.InteropServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Matchers;
using MatchingGrpc.Core.Rules;

namespace MatchingGrpc.Core.Updates;

/// <summary>
/// Looks up the ids of checked updates and has the editor apply them. An update is a chain of cache misses, so
/// updates go in groups, and each link of the chain is prefetched for the whole group before it is needed.
/// </summary>
internal sealed class UpdateApplier(RuledGraph graph, GraphEditor editor)
{
    private const int GroupSize = 64;
    private const int LeastWorthPrefetching = 4;

    private readonly VertexIds _ids = graph.Ids;
    private readonly DynamicGraph _graph = graph.Open;
    private readonly IMatcher _matcher = graph.Matcher;
    private readonly ValueUnits _units = graph.Options.Units;
    private readonly ulong[] _keys = new ulong[2 * GroupSize];
    private readonly int[] _ends = new int[2 * GroupSize];
    private readonly FlatList<int> _doomed = new();
    private readonly List<(int Vertex, double? Number)> _neighbours = [];

    /// <summary>The positions of the last batch's updates that changed nothing.</summary>
    public List<int> Ignored { get; } = [];

    public void Apply(UpdateBatch batch)
    {
        Ignored.Clear();
        for (int start = 0, count; start < batch.Count; start += count)
        {
            count = Math.Min(GroupSize, batch.Count - start);
            if (batch.Has(UpdateKind.SetEdges) && batch.Kinds.Slice(start, count).IndexOf(UpdateKind.SetEdges) is
                int list and >= 0)
            {
                // Its neighbours become vertices only as it is applied, so the updates after it are looked up later.
                count = list + 1;
            }

            Resolve(batch, start, count);
            if (count >= LeastWorthPrefetching)
            {
                Prefetch(batch.Kinds.Slice(start, count));
            }

            ApplyGroup(batch, start, count);
        }
    }

    private void Resolve(UpdateBatch batch, int start, int count)
    {
        byte[] bytes = batch.Ids.Bytes;
        ReadOnlySpan<int> offsets = batch.Ids.Offsets.AsSpan(2 * start, (2 * count) + 1);
        ReadOnlySpan<UpdateKind> kinds = batch.Kinds.Slice(start, count);
        Span<ulong> keys = _keys.AsSpan(0, 2 * count);
        Span<int> ends = _ends;
        for (int k = 0; k < keys.Length; k++)
        {
            keys[k] = _ids.KeyOf(bytes, offsets[k], offsets[k + 1] - offsets[k], (Side)(k & 1));
            _ids.Prefetch(keys[k]);
        }

        for (int k = 0; k < keys.Length; k++)
        {
            ReadOnlySpan<byte> id = bytes.AsSpan(offsets[k], offsets[k + 1] - offsets[k]);
            ends[k] = _ids.Resolve(keys[k], id, create: kinds[k >> 1].CreatesVertices() && !id.IsEmpty);
            _graph.PrefetchVertex(ends[k]);
            if ((k & 1) != 0)
            {
                _graph.PrefetchLookup(ends[k - 1], ends[k]);
            }
        }

        ReserveVertices();
    }

    private void ReserveVertices()
    {
        if (_ids.Limit > _graph.VertexLimit)
        {
            _graph.ReserveVertices(_ids.Limit);
            _matcher.ReserveVertices(_graph.VertexLimit);
        }
    }

    private void Prefetch(ReadOnlySpan<UpdateKind> kinds)
    {
        _matcher.Prefetch(_ends.AsSpan(0, 2 * kinds.Length));
        _doomed.Clear();
        for (int i = 0; i < kinds.Length; i++)
        {
            int u = _ends[2 * i];
            int v = _ends[(2 * i) + 1];
            if ((u | v) < 0)
            {
                continue;
            }

            _graph.PrefetchLastNeighbour(u);
            _graph.PrefetchLastNeighbour(v);
            if (kinds[i] != UpdateKind.Insert && _graph.Guess(u, v) is int edge and >= 0)
            {
                _graph.PrefetchEnds(edge);
                _matcher.Prefetch(edge, u);
                _doomed.Add(edge);
            }
        }

        foreach (int edge in _doomed.Span)
        {
            _graph.PrefetchPlaces(edge);
        }
    }

    private void ApplyGroup(UpdateBatch batch, int start, int count)
    {
        ReadOnlySpan<UpdateKind> kinds = batch.Kinds.Slice(start, count);
        for (int i = 0; i < kinds.Length; i++)
        {
            int u = _ends[2 * i];
            int v = _ends[(2 * i) + 1];
            int index = start + i;
            bool changed = kinds[i] switch
            {
                UpdateKind.Insert => editor.Set(u, v, null),
                UpdateKind.Delete => editor.Delete(u, v),
                UpdateKind.RemoveVertex => editor.RemoveVertex(Math.Max(u, v)),
                UpdateKind.SetWeight => editor.Set(u, v, batch.Number(index)),
                UpdateKind.SetValue => editor.Set(u, v, _units.ToUnits(batch.Number(index))),
                UpdateKind.Pin or UpdateKind.PinIfPaired => editor.Pin(u, v),
                UpdateKind.Unpin => editor.Unpin(u, v),
                UpdateKind.SetCapacity => editor.SetCapacity(Math.Max(u, v), (int)batch.Number(index)),
                UpdateKind.SetEdges => SetEdges(Math.Max(u, v), batch, index),
                UpdateKind.AddVertex => editor.AddVertex(Math.Max(u, v)),
            };
            if (!changed)
            {
                Ignored.Add(index);
            }
        }
    }

    private bool SetEdges(int vertex, UpdateBatch batch, int index)
    {
        Side side = batch.SideOf(index);
        (int start, int end) = batch.NeighboursOf(index);
        _neighbours.Clear();
        for (int k = start; k < end; k++)
        {
            int other = _ids.Resolve(batch.Neighbours, 2 * k, side.Opposite(), create: true);
            _neighbours.Add((other, batch.NeighbourValue(k) is double value ? _units.ToUnits(value) : null));
        }

        ReserveVertices();
        return editor.SetEdges(vertex, side, CollectionsMarshal.AsSpan(_neighbours));
    }
}
