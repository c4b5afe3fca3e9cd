using System.Diagnostics;
using Google.OrTools.Graph;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>
/// Solves a bipartite graph from nothing with Google's OR-Tools. Only the call that solves is timed. Its assignment
/// solver is the faster where everyone is paired anyway; made to leave some unpaired, it loses to its flow solver.
/// </summary>
internal static class OrTools
{
    /// <summary>The greatest total, with one mate for each vertex at most.</summary>
    public static Outcome Solve(ValuedStream graph)
    {
        Dictionary<int, int> left = Number(graph.Changes.Select(edge => edge.U));
        Dictionary<int, int> right = Number(graph.Changes.Select(edge => edge.V));
        (int U, int V, long Cost)[] arcs = [.. graph.Changes.Select(e => (left[e.U], right[e.V], -e.Value!.Value))];
        return left.Count == right.Count && arcs.Count(arc => arc.Cost <= 0) == (long)left.Count * right.Count
            ? Assign(arcs)
            : Circulate(arcs, left.Count, right.Count);
    }

    private static Outcome Assign((int U, int V, long Cost)[] arcs)
    {
        using var solver = new LinearSumAssignment();
        Array.ForEach(arcs, arc => solver.AddArcWithCost(arc.U, arc.V, arc.Cost));
        return Time(() => solver.Solve() == LinearSumAssignment.Status.OPTIMAL, solver.OptimalCost);
    }

    private static Outcome Circulate((int U, int V, long Cost)[] arcs, int left, int right)
    {
        using var solver = new MinCostFlow();
        int pool = left + right;
        Array.ForEach(arcs, arc => solver.AddArcWithCapacityAndUnitCost(arc.U, left + arc.V, 1, arc.Cost));
        for (int vertex = 0; vertex < pool; vertex++)
        {
            (int from, int to) = vertex < left ? (pool, vertex) : (vertex, pool);
            solver.AddArcWithCapacityAndUnitCost(from, to, 1, 0);
        }

        return Time(() => solver.Solve() == MinCostFlowBase.Status.OPTIMAL, solver.OptimalCost);
    }

    private static Outcome Time(Func<bool> solve, Func<long> cost)
    {
        long start = Stopwatch.GetTimestamp();
        return solve()
            ? new(Stopwatch.GetElapsedTime(start).TotalSeconds, -cost())
            : throw new BenchmarkException("OR-Tools found no optimum");
    }

    private static Dictionary<int, int> Number(IEnumerable<int> vertices) =>
        vertices.Distinct().Index().ToDictionary(entry => entry.Item, entry => entry.Index);
}
