using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Matchers;
using MatchingGrpc.Core.Paper.Fractional;
using MatchingGrpc.Core.Timing;

namespace MatchingGrpc.Core.Editing;

/// <summary>The whole graph: the matcher's open edges and pairs together with those that the pins hold.</summary>
internal sealed class WholeGraph
{
    private GraphSize _greatest;

    /// <param name="options">The options, checked.</param>
    /// <param name="createMatcher">Makes the matcher, from all but <see cref="Pins"/>, and the pinned pairs.</param>
    public WholeGraph(MatchingOptions options, Func<WholeGraph, IPairs, IMatcher> createMatcher)
    {
        Options = options;
        Growth growth = options.IsPriced ? Growth.Tight : Growth.Fast;
        (Ids, Open) = (new VertexIds(options.Bipartite, growth), new DynamicGraph(growth));
        var parked = new DynamicGraph();
        Rules = new VertexRules(options, Ids, new MarkedPairs(parked));
        Derived = new DerivedEdges(this);
        Matcher = createMatcher(this, new MarkedPairs(parked));
        Pins = new Pins(new OpenEdges(Open, Matcher), parked, Rules, Conflicts);
        Shortfalls = new Shortfalls(this);
    }

    /// <summary>As the graph was created. The <see cref="Rules"/> have them as updates have changed them.</summary>
    public MatchingOptions Options { get; }

    /// <summary>Ends a plan, or a read that passes over the graph.</summary>
    public CancellationToken Cancellation { get; init; }

    public VertexIds Ids { get; }

    public VertexRules Rules { get; }

    public DynamicGraph Open { get; }

    public IMatcher Matcher { get; }

    public Pins Pins { get; }

    public Conflicts Conflicts { get; } = new();

    public Shortfalls Shortfalls { get; }

    public Timeline Timeline { get; } = new();

    public DerivedEdges Derived { get; }

    /// <summary>Whether an edge was ever deleted.</summary>
    public bool HasDeleted { get; set; }

    /// <summary>The bytes of the ids at both ends of all edges.</summary>
    public long EndBytes { get; set; }

    /// <summary>Whether no rule has a say in whether an edge may come or go, or in where it lies.</summary>
    public bool IsPlain => Pins.Pairs.Count == 0 && Conflicts.Count == 0 && !Options.DeclaredVertices
        && Options is { Space: null, HasClock: false }
        && Rules.Options is { LeftMinimum: 0, RightMinimum: 0, HasMaxStickiness: false };

    public int EdgeCount => Open.EdgeCount + Pins.Parked.EdgeCount;

    public int PairCount => Matcher.View.Pairs.Count + Pins.Pairs.Count;

    public IEnumerable<int> Vertices => Enumerable.Range(0, Ids.Limit).Where(vertex => Ids.Exists(Polled(vertex)));

    private GraphSize Size =>
        new(Ids.Count, EdgeCount, Pins.Parked.EdgeCount, Open.CrowdedEnds, Ids.LongBytes, EndBytes, Rules.Use)
        {
            TimelineBytes = Timeline.Bytes,
        };

    /// <summary>The size after some growth, with each array at the most that it has had to hold.</summary>
    public GraphSize SizeWith(GraphSize growth) => (Size + growth).After(_greatest);

    /// <summary>After a batch's edits.</summary>
    public void NoteSize() =>
        _greatest = Size.After(_greatest).After(new GraphSize(Ids.Limit, Open.EdgeLimit, Pins.Parked.EdgeLimit));

    /// <summary>The same after a plain batch, which in a steady stream seldom passes an earlier size.</summary>
    public void NoteSizeOfEdges()
    {
        if (Ids.Limit > _greatest.Vertices || Open.EdgeLimit > _greatest.Edges
            || Open.CrowdedEnds > _greatest.CrowdedEdges || Ids.LongBytes > _greatest.LongIdBytes)
        {
            NoteSize();
        }
    }

    public int Degree(int vertex) => Open.Degree(vertex) + Pins.ParkedAt(vertex).Length;

    /// <summary>Whether anything keeps a vertex in the graph: an edge, its own rules or a conflict.</summary>
    public bool IsKept(int vertex) => Degree(vertex) > 0 || Rules.Lasts(vertex) || !Conflicts.At(vertex).IsEmpty;

    public int MateCount(int vertex) => Matcher.View.Pairs.MateCount(vertex) + Pins.Pairs.MateCount(vertex);

    /// <summary>One of a vertex's mates; <paramref name="index"/> is below <see cref="MateCount"/>.</summary>
    public int Mate(int vertex, int index)
    {
        int pinned = Pins.Pairs.MateCount(vertex);
        return index < pinned ? Pins.Pairs.Mate(vertex, index) : Matcher.View.Pairs.Mate(vertex, index - pinned);
    }

    public IEnumerable<int> MatesOf(int vertex) => Enumerable.Range(0, MateCount(vertex)).Select(i => Mate(vertex, i));

    public bool IsPair(int u, int v) => Matcher.View.Pairs.Contains(u, v) || Pins.Pairs.Contains(u, v);

    /// <summary>Two vertices as a delta names them.</summary>
    public Pair PairOf(int u, int v)
    {
        var named = new IdPairs();
        Ids.Append(named, u, v);
        return new DecodedPairs(named)[0];
    }

    /// <summary>An edge's weight as sent, or its value in units, or 0. Null if the edge is absent.</summary>
    public double? NumberOf(int u, int v) =>
        Open.Find(u, v) is int open and not DynamicGraph.NoEdge ? Matcher.View.NumberOf(open)
        : Pins.Parked.Find(u, v) is int parked and not DynamicGraph.NoEdge ? Pins.NumberOf(parked)
        : Rules.Options.StoresOnlyPairs ? Derived.LengthOf(u, v)
        : null;

    /// <summary>The value of an edge, or null if it is absent or the graph has no values.</summary>
    public double? ValueOf(int u, int v) =>
        Options.HasValues && NumberOf(u, v) is double units ? Options.Units.ToValue((long)units) : null;

    /// <summary>The sum of the weights that were sent for a vertex's edges, in <see cref="FixedPoint"/>.</summary>
    public long LoadOf(int vertex)
    {
        long load = Matcher.View.LoadOf(vertex);
        foreach (Neighbour neighbour in Pins.ParkedAt(vertex))
        {
            load += FixedPoint.From(Pins.NumberOf(neighbour.Edge));
        }

        return load;
    }

    /// <summary>All edges with their numbers, the left end first. Read them all before the next batch.</summary>
    public IEnumerable<(int U, int V, double Number)> Edges() =>
        EdgesOf(Open, Matcher.View.NumberOf).Concat(EdgesOf(Pins.Parked, Pins.NumberOf));

    /// <summary>All pairs, the lower vertex number first. Read them all before the next batch.</summary>
    public IEnumerable<(int U, int V)> Pairs()
    {
        for (int vertex = 0; vertex < Ids.Limit; vertex++)
        {
            for (int index = MateCount(Polled(vertex)) - 1; index >= 0; index--)
            {
                if (Mate(vertex, index) is int mate && mate > vertex)
                {
                    yield return (vertex, mate);
                }
            }
        }
    }

    /// <summary>The pins, the left end first.</summary>
    public IEnumerable<(int U, int V)> PinnedPairs() => Enumerable.Range(0, Pins.Parked.EdgeLimit)
        .Where(edge => Pins.Parked.Exists(edge) && Pins.Parked.IsMarked(edge))
        .Select(Pins.Parked.Ends);

    public ILookup<string, int> MembersOfPools() =>
        Vertices.Where(vertex => Rules.PoolOf(vertex) is not null).ToLookup(vertex => Rules.PoolOf(vertex)!);

    /// <summary>The ids of some vertices, in the order of their bytes.</summary>
    public string[] SortedIds(IEnumerable<int> vertices) =>
    [
        .. vertices.Order(Comparer<int>.Create((a, b) => Ids.IdOf(Polled(a)).SequenceCompareTo(Ids.IdOf(b))))
            .Select(vertex => Ids.Decode(Polled(vertex)).Id),
    ];

    /// <summary>Passes a number on, unless the read is cancelled.</summary>
    private int Polled(int number)
    {
        Cancellation.ThrowIfCancellationRequested();
        return number;
    }

    private IEnumerable<(int U, int V, double Number)> EdgesOf(DynamicGraph graph, Func<int, double> numberOf)
    {
        for (int edge = 0; edge < graph.EdgeLimit; edge++)
        {
            if (graph.Exists(Polled(edge)))
            {
                (int u, int v) = graph.Ends(edge);
                yield return (u, v, numberOf(edge));
            }
        }
    }
}
