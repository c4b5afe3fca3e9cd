using System.Diagnostics;
using Google.OrTools.Graph;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>Solves a bipartite graph from nothing with Google's OR-Tools. Only the call that solves is timed.</summary>
internal static class OrTools
{
    /// <summary>The greatest total, with one mate for each vertex at most.</summary>
    public static Outcome Solve(ValuedStream graph)
    {
        ValuedChange[] edges = graph.Changes;
        Dictionary<int, int> left = Number(edges.Select(edge => edge.U));
        Dictionary<int, int> right = Number(edges.Select(edge => edge.V));

        // Its assignment solver pairs everyone. Unless the table is full and square, that takes a mirror image of the
        // graph, in which a vertex can be paired with its own image for nothing.
        bool mirrored = left.Count != right.Count || edges.Length < (long)left.Count * right.Count
            || edges.Any(edge => edge.Value < 0);
        using var solver = new LinearSumAssignment();
        foreach ((int u, int v, long? value) in edges)
        {
            solver.AddArcWithCost(left[u], right[v], -value!.Value);
            if (mirrored)
            {
                solver.AddArcWithCost(left.Count + right[v], right.Count + left[u], -value.Value);
            }
        }

        for (int u = 0; mirrored && u < left.Count; u++)
        {
            solver.AddArcWithCost(u, right.Count + u, 0);
        }

        for (int v = 0; mirrored && v < right.Count; v++)
        {
            solver.AddArcWithCost(left.Count + v, v, 0);
        }

        long start = Stopwatch.GetTimestamp();
        LinearSumAssignment.Status status = solver.Solve();
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return status == LinearSumAssignment.Status.OPTIMAL
            ? new(seconds, -solver.OptimalCost() / (mirrored ? 2 : 1))
            : throw new BenchmarkException($"OR-Tools ended {graph.Name} with {status}");
    }

    private static Dictionary<int, int> Number(IEnumerable<int> vertices) =>
        vertices.Distinct().Index().ToDictionary(entry => entry.Item, entry => entry.Index);
}
