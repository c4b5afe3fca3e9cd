using MatchingGrpc.Actors.Routing;
using MatchingGrpc.Actors.Wire;
using MatchingGrpc.Core.Hosting;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Coordination;

/// <summary>Pages of a graph's pairs and vertices, for the status page.</summary>
internal static class Listings
{
    public static Reply List(this GraphState state, ListRequest request)
    {
        if (request.Map)
        {
            return new() { Graph = state.Describe(), Listing = Draw(state.Engine, request.Take) };
        }

        ListKind kind = request.VerticesWithRoom ? ListKind.VerticesWithRoom
            : request.Offers ? ListKind.Offers
            : request.Pins ? ListKind.Pins
            : ListKind.Pairs;
        ListRow? edge = request.Cursor is { Vertex: { } vertex, Mate: var mate }
            ? new(new(vertex.Id, vertex.Side.ToCore()), mate)
            : null;
        int take = (int)Math.Min((long)request.Skip + request.Take, int.MaxValue);
        ListPage page = state.Engine.List(kind, edge, request.Cursor?.Backwards == true, take);
        var listing = new Listing { Count = page.Count, Start = page.Start + request.Skip };
        foreach (ListRow row in page.Rows.Skip(request.Skip))
        {
            listing.WaitingSince.Add(row.WaitingSince is double since ? [since] : []);
            if (request.VerticesWithRoom)
            {
                listing.Vertices.Add(row.Vertex.ToMessage(state.Engine.Options.Bipartite));
            }
            else
            {
                listing.Pairs.Add(row.Value is double value
                    ? new Pair { U = row.Vertex.Id, V = row.Mate, Value = value }
                    : new Pair { U = row.Vertex.Id, V = row.Mate });
                listing.Pinned.Add(row.Pinned);
                listing.Offers.Add(request.Offers && row.Offer is { } offer ? [offer.ToMessage()] : []);
            }
        }

        return new() { Graph = state.Describe(), Listing = listing };
    }

    private static Listing Draw(Engine engine, int most) => new()
    {
        Dots =
        {
            from sketch in engine.Options.Space?.Dimensions == 2 ? engine.GetSketches(Math.Max(1, most)) : []
            select new Dot
            {
                Position = { sketch.Position },
                Right = sketch.Side == Core.Side.Right,
                Mates = { sketch.Mates.SelectMany(mate => mate) },
            },
        },
    };
}
