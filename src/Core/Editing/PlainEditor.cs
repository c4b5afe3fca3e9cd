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

    // Fewer updates have only the first link loaded ahead.
    private const int LeastWorthPrefetching = 4;

    private readonly VertexIds _ids = graph.Ids;
    private readonly DynamicGraph _graph = graph.Open;
    private readonly IMatcher _matcher = graph.Matcher;
    private readonly OpenEdges _open = new(graph.Open, graph.Matcher);
    private readonly ValueUnits _units = graph.Options.Units;

    // The part at hand. For each of its updates: the two vertices, and most likely the edge or else a negative number.
    private int _start;
    private int _count;
    private int[] _ends = [];
    private int[] _edges = [];

    /// <summary>Applies a batch until all its vertices exist, which for most is before the first edge.</summary>
    /// <param name="batch">Its updates are checked.</param>
    /// <param name="ignored">Gets the positions of those that change nothing.</param>
    /// <param name="found">The vertices of its first updates, as they were during the batch before.</param>
    public void Start(UpdateBatch batch, List<int> ignored, ReadOnlySpan<int> found)
    {
        ignored.Clear();
        for (_start = 0; ; _start += PartSize)
        {
            _count = Math.Min(PartSize, batch.Count - _start);
            Arrays.Reserve(ref _ends, 2 * _count);
            Arrays.Reserve(ref _edges, _count);
            Span<int> ends = _ends.AsSpan(0, 2 * _count);
            int known = Math.Min(found.Length, ends.Length);
            TakeOver(batch, found[..known], ends);
            found = found[known..];
            _ids.Find(batch.Ids, (2 * _start) + known, ends[known..]);
            ResolveMissing(batch, ends);
            if (_start + _count == batch.Count)
            {
                return;
            }

            Finish(batch, ignored);
        }
    }

    /// <summary>Applies the updates whose ids were looked up last. It changes no id.</summary>
    public void Finish(UpdateBatch batch, List<int> ignored)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_count < LeastWorthPrefetching)
        {
            LoadVertices((0, _count));
            ApplyGroup((0, _count), batch, ignored);
            return;
        }

        ReadOnlySpan<UpdateKind> kinds = batch.Kinds[_start..];
        for (int at = -3 * GroupSize; at < _count; at += GroupSize)
        {
            LoadVertices(GroupAt(at + (3 * GroupSize)));
            LoadEdges(GroupAt(at + (2 * GroupSize)), kinds);
            LoadPlaces(GroupAt(at + GroupSize));
            ApplyGroup(GroupAt(at), batch, ignored);
        }
    }

    private void TakeOver(UpdateBatch batch, ReadOnlySpan<int> found, Span<int> ends)
    {
        for (int k = 0; k < found.Length; k++)
        {
            ends[k] = found[k];
            if (found[k] < 0 || editor.Released.Contains(found[k]))
            {
                ends[k] = VertexIds.None;
                _ids.Prefetch(batch.Ids, (2 * _start) + k, (Side)(k & 1));
            }
        }
    }

    /// <summary>Looks the unknown ids up again, in order, since an earlier update may have made their vertex.</summary>
    private void ResolveMissing(UpdateBatch batch, Span<int> ends)
    {
        for (int k = 0; k < ends.Length; k++)
        {
            if (ends[k] == VertexIds.None)
            {
                bool create = batch.Kinds[_start + (k >> 1)] != UpdateKind.Delete;
                ends[k] = _ids.Resolve(batch.Ids, (2 * _start) + k, (Side)(k & 1), create);
            }
        }

        editor.ReserveVertices();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int First, int End) GroupAt(int first) =>
        (uint)first < (uint)_count ? (first, Math.Min(first + GroupSize, _count)) : default;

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

    private void LoadEdges((int First, int End) group, ReadOnlySpan<UpdateKind> kinds)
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
            int edge = _edges[i] = kinds[i] == UpdateKind.Insert ? DynamicGraph.NoEdge : _graph.Guess(u, v);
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

    private void ApplyGroup((int First, int End) group, UpdateBatch batch, List<int> ignored)
    {
        ReadOnlySpan<UpdateKind> kinds = batch.Kinds[_start..];
        ReadOnlySpan<int> offsets = batch.Ids.Offsets.AsSpan(2 * _start);
        long endBytes = 0;
        for (int i = group.First; i < group.End; i++)
        {
            int u = _ends[2 * i];
            int v = _ends[(2 * i) + 1];
            int edges = _graph.EdgeCount;
            bool changed = kinds[i] == UpdateKind.Delete
                ? Delete(u, v)
                : Set(u, v, kinds[i] == UpdateKind.SetValue ? _units.ToUnits(batch.Number(_start + i)) : null);
            endBytes += (_graph.EdgeCount - edges) * (offsets[(2 * i) + 2] - offsets[2 * i]);
            if (!changed)
            {
                ignored.Add(_start + i);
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
