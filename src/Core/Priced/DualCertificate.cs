using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced;

/// <summary>Writes a solver's prices as a certificate, with ids in place of numbers.</summary>
internal static class DualCertificate
{
    public static Certificate Of(Dual dual, int upperBound, PriceScale scale, IEdgeSource edges, VertexIds ids) =>
        new(upperBound, [], [])
        {
            IsDual = true,
            Bonus = 2 * scale.Bonus,
            MinimumBonus = 2 * scale.MinimumBonus,
            Stickiness = 2 * (Int128)scale.Stickiness,
            Prices =
            [
                .. from vertex in Enumerable.Range(0, ids.Limit)
                   where edges.MayHaveEdges(vertex) && dual.Prices[vertex] != 0
                   select new VertexPrice(ids.Decode(vertex), dual.Prices[vertex]),
            ],
            PoolPrices = [.. dual.Pools.Select(pool => new PoolPrice(pool.Pool, pool.Price))],
            LabelPrices = [.. dual.Labels.Select(at => new LabelPrice(ids.Decode(at.Vertex), at.Label, at.Price))],
            OddSets =
            [
                .. from set in dual.OddSets
                   let parent = set.Parent < 0 ? (int?)null : set.Parent
                   select new OddSet(set.Price, parent, [.. set.Vertices.Select(ids.Decode)]),
            ],
        };
}
