using MatchingGrpc.Core.Priced;

namespace MatchingGrpc.Core.Tests.Priced;

/// <summary>The greatest worth of a small problem, by trying each edge both ways. It knows nothing of prices.</summary>
internal static class Exhaustive
{
    public const int MostVertices = 16;

    public static Int128 BestWorth(PricedProblem problem, Int128 bonus)
    {
        int[] vertices = [.. Enumerable.Range(0, problem.Graph.VertexLimit).Where(v => problem.Graph.Degree(v) > 0)];
        Assert.InRange(vertices.Length, 0, MostVertices);

        // A state holds each vertex's number of mates in four bits, which are cleared after its last edge.
        var best = new Dictionary<ulong, Int128> { [0] = 0 };
        for (int i = 0; i < vertices.Length; i++)
        {
            for (int j = i + 1; j < vertices.Length; j++)
            {
                int edge = problem.Graph.Find(vertices[i], vertices[j]);
                foreach ((ulong state, Int128 worth) in edge < 0 ? [] : best.ToArray())
                {
                    if (HasRoom(state, i) && HasRoom(state, j))
                    {
                        Offer(best, state + (1UL << (4 * i)) + (1UL << (4 * j)), worth + bonus + problem.Gains[edge]);
                    }
                }
            }

            var merged = new Dictionary<ulong, Int128>();
            foreach ((ulong state, Int128 worth) in best)
            {
                Offer(merged, state & ~(15UL << (4 * i)), worth);
            }

            best = merged;
        }

        return best[0];

        bool HasRoom(ulong state, int place) =>
            (int)((state >> (4 * place)) & 15) < problem.Capacities[vertices[place]];
    }

    private static void Offer(Dictionary<ulong, Int128> best, ulong state, Int128 worth) =>
        best[state] = best.TryGetValue(state, out Int128 known) ? Int128.Max(known, worth) : worth;
}
