using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Places;

namespace MatchingGrpc.Core.Planning;

/// <summary>
/// The edges that places make. Two vertices have one if the geometry says so, or while they are pinned.
/// </summary>
internal sealed class EdgesOfPlaces(WholeGraph graph, PlaceIndex standing) : IEdgeOrigin
{
    /// <summary>A batch that inserts more edges has all of them counted and admitted before it goes on.</summary>
    private const int UncountedEdges = 1 << 15;

    /// <summary>
    /// Where capacities allow more pairs for each place, the edges within reach are the better bound.
    /// </summary>
    private const int MostPairsPerPlace = 64;

    private readonly Geometry _geometry = standing.Geometry;
    private readonly MovedPlaces _moved = new(graph, standing);
    private bool _storesAll;

    // By vertex: one more than the length of the edge that the vertex at hand should have to it, or else 0.
    private long[] _wanted = [];

    public uint PlainKinds => 0;

    public bool Multiplies => true;

    public string Advice =>
        _storesAll || !graph.Rules.Options.StoresOnlyPairs ? "; to store fewer edges, lower the reach" : "";

    public string Condition => ": both must be placed, within reach, with tags that fit";

    public string? FaultOf(UpdateKind kind) =>
        kind is UpdateKind.Insert or UpdateKind.Delete or UpdateKind.SetWeight or UpdateKind.SetValue
            or UpdateKind.SetEdges
            ? "a graph with places derives its edges and takes no update of one; place the vertices, or forbid a pair"
            : null;

    public string TooMany(long edges, int limit) => _storesAll
        ? $"at least {edges} edges would be within reach, and there is room for {limit}; lower the reach"
        : $"the places could make {edges} pairs, and there is room for {limit} edges";

    public void Derive(Draft draft, int u, int v)
    {
        int key = draft.Edges.Find(u, v);
        if (u < 0 || v < 0 || (key != DraftEdges.None && draft.Edges.IsPinned(key)))
        {
            return;
        }

        if ((draft.Vertices.PlaceOf(u), draft.Vertices.PlaceOf(v)) is (Place a, Place b)
            && _geometry.EdgeOf(a, b) is long length and not Geometry.NoEdge)
        {
            draft.SetEdge(u, v, NumberFor(length));
        }
        else if (key != DraftEdges.None)
        {
            draft.DeleteEdge(u, v, key);
        }
    }

    public void DeriveAll(Draft draft, long maxEdges, Action<long> admit)
    {
        bool storedOnlyPairs = graph.Rules.Options.StoresOnlyPairs;
        PlaceCounts counts = _moved.Find(draft.Vertices);
        int pairs = counts.MostPairs(draft.Options);
        _storesAll = !storedOnlyPairs || !draft.Options.StoresOnlyPairs || draft.HasGroups
            || (!draft.WasAccepted && pairs > MostPairsPerPlace * (long)(counts.Left.Places + counts.Right.Places));
        if (!_storesAll)
        {
            RenewStored(draft);
            draft.ExpectEdges(draft.WasAccepted ? 0 : pairs);
            return;
        }

        if (storedOnlyPairs || draft.Options.StoresOnlyPairs)
        {
            draft.SetOptions(draft.Options with { StoresAllEdges = true });
        }

        _moved.Index(draft.Vertices, all: storedOnlyPairs);
        RewireMoved(draft, maxEdges, admit);
    }

    private double NumberFor(long length) => graph.Options.HasValues ? length : 0;

    /// <summary>Where only pairs are stored, the matcher finds new edges, and the stored ones must be true.</summary>
    private void RenewStored(Draft draft)
    {
        draft.Scratch.Clear();
        foreach (int vertex in _moved.Vertices)
        {
            draft.Scratch.Add(vertex);
            foreach ((int other, int key) in draft.Edges.At(vertex))
            {
                if (!draft.Scratch.Contains(other))
                {
                    long length = _geometry.EdgeOf(draft.Vertices.PlaceOf(vertex)!, draft.Vertices.PlaceOf(other)!);
                    bool isLeft = draft.Vertices.SideOf(vertex) == Side.Left;
                    Renew(draft, isLeft ? (vertex, other) : (other, vertex), key, length);
                }
            }
        }
    }

    /// <summary>Nothing looks at an edge after this, so the draft only counts the new ones.</summary>
    private void RewireMoved(Draft draft, long maxEdges, Action<long> admit)
    {
        Arrays.Reserve(ref _wanted, graph.Ids.Limit + draft.Vertices.NewIds.Count);
        (TouchSet done, int countFrom) = (draft.Scratch, draft.Edges.NewCount + UncountedEdges);
        done.Clear();
        foreach (int vertex in _moved.Vertices)
        {
            graph.Cancellation.ThrowIfCancellationRequested();
            if (draft.Edges.NewCount > countFrom)
            {
                countFrom = int.MaxValue;
                admit(_moved.CountEdges(draft.Vertices, maxEdges));
            }

            done.Add(vertex);
            Rewire(draft, vertex, _moved.EdgesOf(draft.Vertices, vertex, done), done);
        }
    }

    /// <summary>Gives a vertex the wanted edges, and leaves alone those to the vertices that are done.</summary>
    private void Rewire(Draft draft, int vertex, ReadOnlySpan<(int Vertex, long Length)> wanted, TouchSet done)
    {
        foreach ((int other, long length) in wanted)
        {
            _wanted[other] = length + 1;
        }

        bool isLeft = draft.Vertices.SideOf(vertex) == Side.Left;
        foreach ((int other, int key) in draft.Edges.At(vertex))
        {
            if (!done.Contains(other))
            {
                Renew(draft, isLeft ? (vertex, other) : (other, vertex), key, _wanted[other] - 1);
                _wanted[other] = 0;
            }
        }

        foreach ((int other, long length) in wanted)
        {
            if (_wanted[other] != 0)
            {
                _wanted[other] = 0;
                draft.InsertUnlisted(isLeft ? vertex : other, isLeft ? other : vertex, NumberFor(length));
            }
        }
    }

    private void Renew(Draft draft, (int U, int V) ends, int key, long length)
    {
        if (length == Geometry.NoEdge && !draft.Edges.IsPinned(key))
        {
            draft.DeleteEdge(ends.U, ends.V, key);
        }
        else if (graph.Options.HasValues)
        {
            length = length != Geometry.NoEdge
                ? length
                : _geometry.Distance(draft.Vertices.PlaceOf(ends.U)!, draft.Vertices.PlaceOf(ends.V)!);
            if (length != draft.Edges.NumberOf(key))
            {
                draft.RevalueUnlisted(ends.U, ends.V, length);
            }
        }
    }
}
