using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Places;

namespace MatchingGrpc.Core.Editing;

/// <summary>
/// Stores the edges that the matcher asks for, in a graph that <see cref="MatchingOptions.StoresOnlyPairs"/>, and lets
/// them go again. In any other graph it only looks an edge up.
/// </summary>
internal sealed class DerivedEdges(WholeGraph graph) : IDerivedEdges
{
    // The edges that this batch has asked for, and whether it stored them.
    private FlatList<(int U, int V, bool IsNew)> _fetched = new();

    /// <summary>Null in a graph without a space.</summary>
    public IDerivedEdges? IfPlaced => graph.Rules.Places is null ? null : this;

    public PlaceIndex Places => graph.Rules.Places!;

    public int MostPairs => graph.Rules.PlaceCounts.MostPairs(graph.Rules.Options);

    public bool HasBars => graph.Conflicts.Count + graph.Pins.Pairs.Count > 0;

    private OpenEdges Open => new(graph.Open, graph.Matcher);

    public long CapacityOf(Side side) => graph.Rules.PlaceCounts.CapacityOf(side, graph.Rules.Options);

    /// <summary>Null for a vertex without a place, and for a number that is not in use.</summary>
    public Place? PlaceOf(int vertex) => graph.Rules.OwnOf(vertex)?.Place;

    public bool IsParked(int vertex) => graph.Pins.IsParked(vertex);

    public bool AreBarred(int u, int v) => graph.Conflicts.Contains(u, v) || graph.Pins.Pairs.Contains(u, v);

    /// <summary>The length of the edge of two vertices, stored or not. Null if their places make none.</summary>
    public long? LengthOf(int u, int v) =>
        (PlaceOf(u), PlaceOf(v)) is (Place a, Place b)
            && Places.Geometry.EdgeOf(a, b) is long length and not Geometry.NoEdge
            ? length
            : null;

    public int Fetch(int u, int v)
    {
        int edge = graph.Open.Find(u, v);
        if (!graph.Rules.Options.StoresOnlyPairs)
        {
            return edge;
        }

        (u, v) = graph.Ids.SideOf(u) == Side.Left ? (u, v) : (v, u);
        if (edge != DynamicGraph.NoEdge)
        {
            _fetched.Add((u, v, false));
            return edge;
        }

        if (IsParked(u) || IsParked(v) || AreBarred(u, v) || LengthOf(u, v) is not long length)
        {
            return DynamicGraph.NoEdge;
        }

        Open.Insert(u, v, length);
        graph.EndBytes += IdBytesOf(u, v);
        _fetched.Add((u, v, true));
        return graph.Open.Find(u, v);
    }

    /// <summary>After a batch: deletes the fetched edges that are no pairs.</summary>
    public void DropIdle()
    {
        foreach ((int u, int v, _) in _fetched.Span)
        {
            if (!graph.IsPair(u, v))
            {
                Delete(u, v);
            }
        }

        _fetched = _fetched.Count > 0 ? new() : _fetched;
    }

    /// <summary>
    /// Takes back a preview's offers, and the edges that the matcher has stored since the preview's own edits. Those go
    /// first, or if an offer has parked them, once they are open again.
    /// </summary>
    public void Undo(Action takeBack)
    {
        List<(int U, int V)> parked = [];
        foreach ((int u, int v, bool isNew) in _fetched.Span)
        {
            if (isNew && !Delete(u, v))
            {
                parked.Add((u, v));
            }
        }

        _fetched.Clear();
        takeBack();
        parked.ForEach(edge => Delete(edge.U, edge.V));
    }

    private bool Delete(int u, int v)
    {
        bool wasOpen = Open.Delete(u, v);
        graph.EndBytes -= wasOpen ? IdBytesOf(u, v) : 0;
        return wasOpen;
    }

    private int IdBytesOf(int u, int v) => graph.Ids.IdOf(u).Length + graph.Ids.IdOf(v).Length;
}
