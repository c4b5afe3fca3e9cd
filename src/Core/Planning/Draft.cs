using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Places;

namespace MatchingGrpc.Core.Planning;

/// <summary>
/// The graph as a batch's updates so far would leave it, held beside the real one, which is only read. Each change to
/// it is recorded as an edit, and counted for the memory that it will need.
/// </summary>
internal sealed partial class Draft
{
    private readonly WholeGraph _graph;
    private readonly DraftLoads? _loads;
    private UpdateBatch _batch = new();
    private Edits _edits = new();
    private int _index;
    private int _mostEdges;
    private int _expectedEdges;
    private long _parkedEdges;
    private long _endBytes;

    public Draft(WholeGraph graph, IEdgeOrigin origin)
    {
        (_graph, Origin) = (graph, origin);
        Vertices = new DraftVertices(graph);
        Edges = new DraftEdges(graph, Vertices);
        Groups = new Groups(graph.Rules.Groups);
        Conflicts = new DraftConflicts(graph.Conflicts, Vertices);
        _loads = graph.Options.Algorithm == Algorithm.Supplied ? new DraftLoads(graph, Vertices) : null;
    }

    /// <summary>For reading. Changes go through the draft.</summary>
    public DraftVertices Vertices { get; }

    /// <summary>For reading. Changes go through the draft.</summary>
    public DraftEdges Edges { get; }

    public IEdgeOrigin Origin { get; }

    /// <summary>The most edges that the graph may store when the batch is solved.</summary>
    public int EdgesAtEnd => Math.Max(Edges.Count, _expectedEdges);

    /// <summary>Only a graph with a space has one.</summary>
    public Geometry Geometry => _graph.Rules.Places!.Geometry;

    /// <summary>Whether the batch is being restored. The graph's pairs are then not there to judge it by.</summary>
    public bool WasAccepted { get; private set; }

    /// <summary>Whether an edge was ever deleted.</summary>
    public bool HasDeleted { get; private set; }

    /// <summary>A set of vertices that an update may use as it likes.</summary>
    public TouchSet Scratch { get; } = new();

    public void Start(UpdateBatch batch, Edits edits, bool wasAccepted)
    {
        (_batch, _edits, WasAccepted, HasDeleted) = (batch, edits, wasAccepted, _graph.HasDeleted);
        (_mostEdges, _expectedEdges, _parkedEdges, _endBytes) = (_graph.EdgeCount, 0, 0, 0);
        edits.Clear();
        Vertices.Clear();
        Edges.Clear();
        _loads?.Clear();
        StartRules();
        StartTime();
    }

    /// <summary>Goes on to the update at a position, and starts loading the ids of a later one.</summary>
    public void MoveTo(int index)
    {
        _index = index;
        int place = 2 * Math.Min(index + Arrays.PrefetchDistance, _batch.Count - 1);
        _graph.Ids.Prefetch(_batch.Ids, place, Side.Left);
        _graph.Ids.Prefetch(_batch.Ids, place + 1, Side.Right);
    }

    /// <summary>The ends of an update's edge. An unknown one is made if asked, and is otherwise negative.</summary>
    public (int U, int V) EndsOf(Update update, bool create) => (
        Vertices.Resolve(update.Batch.Ids, 2 * update.Index, Side.Left, create),
        Vertices.Resolve(update.Batch.Ids, (2 * update.Index) + 1, Side.Right, create));

    /// <summary>As <see cref="EndsOf"/>, for the vertex that an update names.</summary>
    public int VertexOf(Update update, bool create) =>
        Vertices.Resolve(update.Batch.Ids, (2 * update.Index) + (int)update.Side, update.Side, create);

    /// <summary>Whether two vertices were a pair when the batch began.</summary>
    public bool WerePair(int u, int v) => Vertices.Stands(u) && Vertices.Stands(v) && _graph.IsPair(u, v);

    /// <summary>
    /// Inserts an edge, the left end first, unless it is a loop or the graph does not admit it. With a number, a
    /// present edge gets that number.
    /// </summary>
    public void SetEdge(int u, int v, double? number)
    {
        if (u == v || !Vertices.IsAdmitted(u) || !Vertices.IsAdmitted(v))
        {
            return;
        }

        int key = Edges.Insert(u, v, number.GetValueOrDefault(), out bool wasPresent);
        NoteIfHeld(u, v, key, isWanted: true);
        if (!wasPresent)
        {
            Inserted(u, v, number.GetValueOrDefault());
            StartWait(u);
            StartWait(v);
        }
        else if (number is double given && Edges.NumberOf(key) is double former && given != former)
        {
            Edges.SetNumber(key, given);
            Record(EditKind.Revalue, u, v, given);
            _loads?.Reweight(u, v, former, given, _index);
        }
    }

    /// <summary>
    /// Deletes a present edge with its pin, or when its offer ends if it has one. An end on a side with a minimum
    /// stays, to be missed.
    /// </summary>
    public void DeleteEdge(int u, int v, int key)
    {
        if (NoteIfHeld(u, v, key, isWanted: false))
        {
            return;
        }

        if (Edges.IsPinned(key))
        {
            Events.LostPins.Add(PairOf(u, v));
        }

        SetPinned(u, v, key, pinned: false);
        _loads?.Reweight(u, v, Edges.NumberOf(key), 0, _index);
        Edges.Delete(key);
        Record(EditKind.Delete, u, v);
        _endBytes -= Vertices.IdBytesOf(u) + Vertices.IdBytesOf(v);
        HasDeleted = true;
        foreach (int end in Options.HasSideRules ? (ReadOnlySpan<int>)[u, v] : [])
        {
            if (Options.MinimumOf(Vertices.SideOf(end)) > 0)
            {
                Keep(end);
            }
        }
    }

    /// <inheritdoc cref="IEdgeOrigin.Derive"/>
    public void DeriveEdge(int u, int v) => Origin.Derive(this, u, v);

    /// <summary>Inserts an absent edge that nobody will look for.</summary>
    public void InsertUnlisted(int u, int v, double number)
    {
        Edges.CountUnlisted();
        Inserted(u, v, number);
    }

    /// <summary>Gives a present edge a number that nobody will look for.</summary>
    public void RevalueUnlisted(int u, int v, double number) => Record(EditKind.Revalue, u, v, number);

    /// <summary>Counts the memory of as many edges in all, which the matcher may store while it solves.</summary>
    public void ExpectEdges(int most)
    {
        (_expectedEdges, _mostEdges) = (most, Math.Max(_mostEdges, most));
        long longBytes = _graph.Ids.LongBytes + Vertices.NewIds.LongBytes;
        long idBytes = 16 + (longBytes / Math.Max(1, _graph.Ids.Count + Vertices.NewIds.Count));
        _endBytes += 2 * idBytes * Math.Max(0, most - Edges.Count);
    }

    public void SetPinned(int u, int v, int key, bool pinned)
    {
        if (Edges.IsPinned(key) != pinned)
        {
            Edges.TogglePin(key);
            Vertices.AddPins(u, pinned ? 1 : -1);
            Vertices.AddPins(v, pinned ? 1 : -1);
            Groups.CountPin(u, Vertices.RulesOf(u), v, Vertices.RulesOf(v), pinned ? 1 : -1);
            Record(pinned ? EditKind.Pin : EditKind.Unpin, u, v);
            _parkedEdges += pinned ? 1 : 0;
        }
    }

    /// <summary>After the last update. Returns at least what the graph grows by at any moment.</summary>
    /// <exception cref="InvalidBatchException">The graph may not end so.</exception>
    public GraphSize Finish()
    {
        if (!WasAccepted)
        {
            _loads?.Check();
        }

        if (!WasAccepted && Options.HasMaxStickiness)
        {
            CheckMaxStickiness();
        }

        ParkAndOpen();
        long timelineBytes = FinishTime();
        VertexIds newIds = _edits.NewIds = Vertices.NewIds;

        // Only edges beyond the most that there have been need room in the weight classes.
        long further = Math.Max(0, _mostEdges - _graph.SizeWith(default).Edges);
        return new GraphSize(
            newIds.Count,
            _mostEdges - _graph.EdgeCount,
            _parkedEdges,
            DynamicGraph.MostCrowding * further,
            newIds.LongBytes,
            Math.Max(0, _endBytes),
            _mostUse)
        {
            TimelineBytes = timelineBytes,
        };
    }

    private void Inserted(int u, int v, double number)
    {
        Record(EditKind.Insert, u, v, number);
        _loads?.Reweight(u, v, 0, number, _index);
        _mostEdges = Math.Max(_mostEdges, Edges.Count);
        _parkedEdges += IsParked(u) || IsParked(v) || (Conflicts.Exist && Conflicts.Contains(u, v)) ? 1 : 0;
        _endBytes += Vertices.IdBytesOf(u) + Vertices.IdBytesOf(v);
    }

    /// <summary>A vertex moves its edges once at most, however often the batch fills and frees it.</summary>
    private void ParkAndOpen()
    {
        int before = _edits.Steps.Count;
        foreach (int vertex in Vertices.Changed)
        {
            if (IsFilled(vertex) && !IsParked(vertex))
            {
                Record(EditKind.Park, vertex, vertex);
                _parkedEdges += Vertices.Stands(vertex) ? _graph.Open.Degree(vertex) : 0;
            }
        }

        _parkedEdges += _edits.Steps.Count > before ? Edges.NewCount : 0;
        foreach (int vertex in Vertices.Changed)
        {
            if (!IsFilled(vertex) && IsParked(vertex))
            {
                Record(EditKind.Open, vertex, vertex);
            }
        }
    }

    private bool IsFilled(int vertex) => Vertices.PinsAt(vertex) >= Math.Max(1, Vertices.CapacityOf(vertex));

    private bool IsParked(int vertex) => Vertices.Stands(vertex) && _graph.Pins.IsParked(vertex);

    private void Record(EditKind kind, int u, int v, double number = 0)
    {
        _edits.Steps.Add(new Edit(kind, u, v, number));
        _greatestNumber = Math.Max(_greatestNumber, Math.Abs(number));
    }
}
