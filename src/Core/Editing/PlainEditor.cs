using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Matchers;

namespace MatchingGrpc.Core.Editing;

/// <summary>
/// The fast path, for a batch in which each update is its own edit: it only inserts, revalues and deletes edges, and
/// no rule of the graph has a say. An update is a chain of three cache misses. So while a few updates are applied, the
/// last link is being loaded for the next few, the second for those after them, and the first for still later ones.
/// </summary>
internal sealed class PlainEditor(WholeGraph graph, GraphEditor editor, CancellationToken cancellation)
{
    // The updates whose ids are looked up together.
    private const int PartSize = 1024;

    // The updates that take each step together. More would ask for more lines than a core can load at once.
    private const int GroupSize = 8;

    private const int LeastWorthPrefetching = 4;

    private readonly VertexIds _ids = graph.Ids;
    private readonly DynamicGraph _graph = graph.Open;
    private readonly IMatcher _matcher = graph.Matcher;
    private readonly OpenEdges _open = new(graph.Open, graph.Matcher);
    private readonly ValueUnits _units = graph.Options.Units;

    // For each update of a part: its two vertices, and most likely its edge or else a negative number.
    private int[] _ends = [];
    private int[] _edges = [];

    /// <param name="batch">Its updates are checked.</param>
    /// <param name="ignored">Gets the positions of those that change nothing.</param>
    /// <param name="found">What was looked up for it while the batch before was matched, if anything.</param>
    public void Apply(UpdateBatch batch, List<int> ignored, Lookups? found)
    {
        ignored.Clear();
        for (int start = 0; start < batch.Count; start += PartSize)
        {
            int count = Math.Min(PartSize, batch.Count - start);
            int known = Math.Clamp((found?.Count ?? 0) - start, 0, count);
            Arrays.Reserve(ref _ends, 2 * count);
            Arrays.Reserve(ref _edges, count);
            if (known > 0)
            {
                TakeOver(found!, batch, start, known);
            }

            _ids.Find(batch.Ids, 2 * (start + known), _ends.AsSpan((2 * known)..(2 * count)));
            ResolveMissing(batch, start, _ends.AsSpan(0, 2 * count));
            if (count < LeastWorthPrefetching)
            {
                ApplyGroup((0, count), batch, start, ignored);
            }
            else
            {
                ApplyPart(batch, start, count, known, ignored);
            }

            cancellation.ThrowIfCancellationRequested();
        }
    }

    private void TakeOver(Lookups found, UpdateBatch batch, int start, int count)
    {
        found.Edges.Slice(start, count).CopyTo(_edges);
        ReadOnlySpan<int> ends = found.Ends.Slice(2 * start, 2 * count);
        for (int k = 0; k < ends.Length; k++)
        {
            _ends[k] = ends[k] < 0 || editor.Released.Contains(ends[k]) ? VertexIds.None : ends[k];
            if (_ends[k] < 0)
            {
                _ids.Prefetch(batch.Ids, (2 * start) + k, (Side)(k & 1));
            }
        }
    }

    /// <summary>Looks the unknown ids up again, in order, since an earlier update may have made their vertex.</summary>
    private void ResolveMissing(UpdateBatch batch, int start, Span<int> ends)
    {
        for (int k = 0; k < ends.Length; k++)
        {
            if (ends[k] == VertexIds.None)
            {
                bool create = batch.Kinds[start + (k >> 1)] != UpdateKind.Delete;
                ends[k] = _ids.Resolve(batch.Ids, (2 * start) + k, (Side)(k & 1), create);
            }
        }

        editor.ReserveVertices();
    }

    private void ApplyPart(UpdateBatch batch, int start, int count, int known, List<int> ignored)
    {
        ReadOnlySpan<UpdateKind> kinds = batch.Kinds.Slice(start, count);
        for (int at = -3 * GroupSize; at < count; at += GroupSize)
        {
            LoadVertices(Group(at + (3 * GroupSize), count));
            LoadEdges(Group(at + (2 * GroupSize), count), kinds, known);
            LoadPlaces(Group(at + GroupSize, count));
            ApplyGroup(Group(at, count), batch, start, ignored);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int First, int End) Group(int first, int count) =>
        (uint)first < (uint)count ? (first, Math.Min(first + GroupSize, count)) : default;

    private void LoadVertices((int First, int End) group)
    {
        ReadOnlySpan<int> ends = _ends.AsSpan((2 * group.First)..(2 * group.End));
        _matcher.Prefetch(ends);
        for (int k = 1; k < ends.Length; k += 2)
        {
            _graph.PrefetchVertex(ends[k - 1]);
            _graph.PrefetchVertex(ends[k]);
            _graph.PrefetchLookup(ends[k - 1], ends[k]);
        }
    }

    private void LoadEdges((int First, int End) group, ReadOnlySpan<UpdateKind> kinds, int known)
    {
        for (int i = group.First; i < group.End; i++)
        {
            (int u, int v) = (_ends[2 * i], _ends[(2 * i) + 1]);
            if ((u | v) < 0)
            {
                _edges[i] = DynamicGraph.NoEdge;
                continue;
            }

            _graph.PrefetchLastNeighbour(u);
            _graph.PrefetchLastNeighbour(v);
            int edge = _edges[i] = i < known ? _edges[i]
                : kinds[i] == UpdateKind.Insert ? DynamicGraph.NoEdge
                : _graph.Guess(u, v);
            if (edge >= 0)
            {
                _graph.PrefetchEnds(edge);
                _matcher.Prefetch(edge, u);
            }
        }
    }

    private void LoadPlaces((int First, int End) group)
    {
        foreach (int edge in _edges.AsSpan(group.First..group.End))
        {
            if (edge >= 0 && _graph.Exists(edge))
            {
                _graph.PrefetchPlaces(edge);
            }
        }
    }

    private void ApplyGroup((int First, int End) group, UpdateBatch batch, int start, List<int> ignored)
    {
        ReadOnlySpan<UpdateKind> kinds = batch.Kinds[start..];
        ReadOnlySpan<int> offsets = batch.Ids.Offsets.AsSpan(2 * start);
        long endBytes = 0;
        for (int i = group.First; i < group.End; i++)
        {
            int u = _ends[2 * i];
            int v = _ends[(2 * i) + 1];
            int edges = _graph.EdgeCount;
            bool changed = kinds[i] == UpdateKind.Delete
                ? Delete(u, v)
                : Set(u, v, kinds[i] == UpdateKind.SetValue ? _units.ToUnits(batch.Number(start + i)) : null);
            endBytes += (_graph.EdgeCount - edges) * (offsets[(2 * i) + 2] - offsets[2 * i]);
            if (!changed)
            {
                ignored.Add(start + i);
            }
        }

        graph.EndBytes += endBytes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Set(int u, int v, double? number)
    {
        if (u == v)
        {
            editor.NoteIfBare(u);
            return false;
        }

        editor.Introduce(u);
        editor.Introduce(v);
        return _open.Insert(u, v, number.GetValueOrDefault())
            || (number is double given && _matcher.SetNumber(_graph.Find(u, v), given));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Delete(int u, int v)
    {
        if ((u | v) < 0 || !_open.Delete(u, v))
        {
            return false;
        }

        graph.HasDeleted = true;
        editor.NoteIfBare(u);
        editor.NoteIfBare(v);
        return true;
    }
}
