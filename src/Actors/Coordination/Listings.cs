using MatchingGrpc.Actors.Routing;
using MatchingGrpc.Actors.Wire;
using MatchingGrpc.Core.Hosting;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Coordination;

/// <summary>Pages of a graph's pairs and vertices, for the status page.</summary>
internal static class Listings
{
    public static Reply List(this GraphState state, ListRequest request)
    {
        Engine engine = state.Engine;
        var listing = new Listing();
        if (request.VerticesWithRoom)
        {
            (var vertices, listing.Count) = engine.GetVerticesWithRoom(request.Skip, request.Take);
            listing.Vertices.Add(vertices.Select(vertex => vertex.ToMessage(engine.Options.Bipartite)));
        }
        else
        {
            IdPairs ids = engine.GetPairs(request.Skip, request.Take);
            listing.Pairs.Add(Enumerable.Range(0, ids.Count).Select(index => PairAt(engine, ids, index)));
            listing.Count = engine.Figures.Matching;
        }

        return new() { Graph = state.Describe(), Listing = listing };
    }

    private static Pair PairAt(Engine engine, IdPairs ids, int index)
    {
        (string u, string v) = ids.Decode(index);
        return engine.GetValue(ids.U(index), ids.V(index)) is double value
            ? new() { U = u, V = v, Value = value }
            : new() { U = u, V = v };
    }
}
