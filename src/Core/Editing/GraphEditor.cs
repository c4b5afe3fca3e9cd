using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Editing;

/// <summary>Applies edits to the graph. It decides nothing: what an update means is the planner's matter.</summary>
internal sealed class GraphEditor(WholeGraph graph, CancellationToken cancellation)
{
    private const int EditsPerPoll = 1024;

    private readonly OpenEdges _open = new(graph.Open, graph.Matcher);
    private readonly Pins _pins = graph.Pins;
    private readonly FlatList<int> _created = new();
    private readonly RuleEditor _rules = new(graph);
    private readonly bool _hasCapacities = graph.Options.HasCapacities;

    // The vertices that may have no edge left, and so may have to go.
    private readonly FlatList<int> _maybeBare = new();

    /// <summary>The vertices that the last <see cref="ReleaseBareVertices"/> has freed.</summary>
    public ToggleSet Released { get; } = new();

    /// <param name="edits">The edits.</param>
    /// <param name="undo">Is shown each of them first.</param>
    public void Apply(Edits edits, Undo? undo = null)
    {
        Span<Edit> steps = edits.Steps.Span;
        _created.Clear();
        if (edits.NewIds is { Count: > 0 } newIds)
        {
            CreateVertices(newIds, steps);
        }

        for (int i = 0; i < steps.Length; i++)
        {
            Prefetch(steps[Math.Min(i + Arrays.PrefetchDistance, steps.Length - 1)]);
            undo?.Note(steps[i], edits.DetailOf(steps[i]));
            Apply(steps[i], edits.DetailOf(steps[i]));
            if (i % EditsPerPoll == 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }
        }

        _created.Span.CopyTo(_maybeBare.Extend(_created.Count));
    }

    /// <summary>Makes room for the vertices that the ids have gained.</summary>
    public void ReserveVertices()
    {
        if (graph.Ids.Limit > graph.Open.VertexLimit)
        {
            graph.Open.ReserveVertices(graph.Ids.Limit);
            graph.Matcher.ReserveVertices(graph.Open.VertexLimit);
        }
    }

    /// <summary>Before an edge comes: the matcher learns the capacity of an end that may be new to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Introduce(int vertex)
    {
        if (_hasCapacities && _open.Graph.Degree(vertex) == 0)
        {
            _rules.TellRoom(vertex);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteIfBare(int vertex)
    {
        if (_open.Graph.Degree(vertex) == 0)
        {
            _maybeBare.Add(vertex);
        }
    }

    /// <summary>Frees the numbers of the vertices that no longer exist. Their ids were needed for the delta.</summary>
    /// <param name="isNeeded">While a stored graph is restored: whether a stored pair still names a vertex.</param>
    public void ReleaseBareVertices(Predicate<int>? isNeeded = null)
    {
        Released.Clear();
        foreach (int vertex in _maybeBare.Span)
        {
            if (!graph.IsKept(vertex) && graph.Ids.Exists(vertex) && isNeeded?.Invoke(vertex) != true)
            {
                graph.Ids.Release(vertex);
                if (graph.Options.HasClock)
                {
                    graph.Timeline.SetWait(vertex, null);
                }

                Released.Toggle(vertex);
            }
        }

        _maybeBare.Clear();
    }

    /// <summary>Gives the new ids their numbers in the graph, and puts those into the edits.</summary>
    private void CreateVertices(VertexIds newIds, Span<Edit> steps)
    {
        int first = graph.Ids.Limit;
        Span<int> created = _created.Extend(newIds.Count);
        for (int k = 0; k < created.Length; k++)
        {
            created[k] = graph.Ids.Resolve(newIds.IdOf(k), newIds.SideOf(k), create: true);
        }

        ReserveVertices();
        foreach (ref Edit edit in steps)
        {
            (int u, int v) = (edit.U, edit.V);
            edit = edit with { U = u < first ? u : created[u - first], V = v < first ? v : created[v - first] };
        }
    }

    private void Prefetch(Edit edit)
    {
        _open.Graph.PrefetchLookup(edit.U, edit.V);
        _open.Graph.PrefetchVertex(edit.U);
        _open.Graph.PrefetchVertex(edit.V);
    }

    private void Apply(Edit edit, object? detail)
    {
        (EditKind kind, int u, int v, double number) = edit;
        switch (kind)
        {
            case EditKind.Insert:
                Introduce(u);
                Introduce(v);
                _pins.Insert(u, v, number);
                graph.EndBytes += IdBytesOf(u, v);
                graph.Shortfalls.Touch(u);
                graph.Shortfalls.Touch(v);
                break;
            case EditKind.Delete:
                Delete(u, v);
                break;
            case EditKind.Revalue when _open.Graph.Find(u, v) is int edge and not DynamicGraph.NoEdge:
                _open.Matcher.SetNumber(edge, number);
                break;
            case EditKind.Revalue:
                _pins.Revalue(_pins.Parked.Find(u, v), number);
                break;
            case EditKind.Pin:
                _pins.Pin(u, v);
                _rules.CountPin(u, v, 1);
                break;
            case EditKind.Unpin:
                _pins.Unpin(u, v);
                _rules.CountPin(u, v, -1);
                break;
            case EditKind.Park:
                _pins.Park(u);
                break;
            case EditKind.Open:
                _pins.Open(u);
                break;
            case EditKind.Forbid or EditKind.Allow:
                _rules.SetForbidden(u, v, kind == EditKind.Forbid);
                NoteEnds(u, v);
                break;
            case EditKind.ChangeVertex:
                _rules.ChangeVertex(u, (OwnRules?)detail);
                NoteIfBare(u);
                break;
            case EditKind.ChangePool:
                _rules.ChangePool((Limit)detail!);
                break;
            case EditKind.ChangeLabel:
                _rules.ChangeLabel((Limit)detail!);
                break;
            case EditKind.ChangeOptions:
                _rules.ChangeOptions((MatchingOptions)detail!);
                break;
            case EditKind.ChangeProgress:
                graph.Timeline.Progress = (Progress)detail!;
                break;
            case EditKind.ChangeWait:
                graph.Timeline.SetWait(u, (Wait?)detail);
                break;
            case EditKind.ChangeHold:
                graph.Timeline.SetHold(u, v, (Hold?)detail);
                break;
            case EditKind.ChangeConflictEnd:
                graph.Timeline.SetConflictEnd(u, v, (long?)detail);
                break;
        }
    }

    private void Delete(int u, int v)
    {
        if (!_open.Delete(u, v))
        {
            _pins.Parked.Delete(u, v);
        }

        graph.EndBytes -= IdBytesOf(u, v);
        graph.HasDeleted = true;
        NoteEnds(u, v);
    }

    /// <summary>Two vertices may have come or gone with an edge or a conflict.</summary>
    private void NoteEnds(int u, int v)
    {
        graph.Shortfalls.Touch(u);
        graph.Shortfalls.Touch(v);
        NoteIfBare(u);
        NoteIfBare(v);
    }

    private int IdBytesOf(int u, int v) => graph.Ids.IdOf(u).Length + graph.Ids.IdOf(v).Length;
}
