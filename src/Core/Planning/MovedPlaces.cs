using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Places;

namespace MatchingGrpc.Core.Planning;

/// <summary>
/// The places that a <see cref="Draft"/> has changed, after its last update. The graph's trees stay as they are, so
/// the vertices that have moved are passed over there, and get trees of their own.
/// </summary>
internal sealed class MovedPlaces(WholeGraph graph, PlaceIndex standing)
{
    private readonly TouchSet _moved = new();
    private readonly FlatList<(int Vertex, long Length)> _found = new();
    private readonly PlaceIndex _index = new(standing.Geometry, graph.Options.Bipartite);

    /// <summary>The vertices that were placed, moved or removed.</summary>
    public ReadOnlySpan<int> Vertices => _moved.Span;

    /// <summary>Finds the vertices that have moved, and returns what the graph will then count.</summary>
    public PlaceCounts Find(DraftVertices drafted)
    {
        _moved.Clear();
        PlaceCounts counts = graph.Rules.PlaceCounts;
        foreach (int vertex in drafted.Changed)
        {
            (OwnRules? former, OwnRules? next) =
                (drafted.Stands(vertex) ? graph.Rules.OwnOf(vertex) : null, drafted.RulesOf(vertex));
            counts = counts.With(drafted.SideOf(vertex), former, next);
            if (next?.Place != former?.Place)
            {
                _moved.Add(vertex);
            }
        }

        return counts;
    }

    /// <summary>After <see cref="Find"/>, and before edges are asked for. It can take all vertices for moved.</summary>
    public void Index(DraftVertices drafted, bool all)
    {
        foreach (int vertex in all ? drafted.All : [])
        {
            _moved.Add(vertex);
        }

        List<(int, Place)>[] sides = [[], []];
        foreach (int vertex in Vertices)
        {
            if (drafted.PlaceOf(vertex) is Place place)
            {
                sides[(int)drafted.SideOf(vertex)].Add((vertex, place));
            }
        }

        _index[Side.Right].Fill(sides[(int)Side.Right]);
        _index[Side.Left].Fill(sides[(int)Side.Left]);
    }

    /// <summary>
    /// The edges that a moved vertex should have, but for those to some other moved ones. Valid until the next call.
    /// </summary>
    public ReadOnlySpan<(int Vertex, long Length)> EdgesOf(DraftVertices drafted, int vertex, TouchSet except)
    {
        _found.Clear();
        if (drafted.PlaceOf(vertex) is Place place)
        {
            Side other = drafted.SideOf(vertex).Opposite();
            standing[other].FindEdges(place, _moved, _found);
            _index[other].FindEdges(place, except, _found);
        }

        return _found.Span;
    }

    /// <summary>The number of edges at the moved vertices. It stops soon after a limit, and stores none.</summary>
    public long CountEdges(DraftVertices drafted, long limit)
    {
        (TouchSet done, long count) = (new(), 0);
        for (int i = 0; i < Vertices.Length && count <= limit; i++)
        {
            graph.Cancellation.ThrowIfCancellationRequested();
            done.Add(Vertices[i]);
            count += EdgesOf(drafted, Vertices[i], done).Length;
        }

        return count;
    }
}
