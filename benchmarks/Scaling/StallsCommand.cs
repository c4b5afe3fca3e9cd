using System.CommandLine;
using MatchingGrpc.Benchmarks.Workloads;
using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Scaling;

/// <summary>How far the slowest batches of 64 lie above the mean, also with values from 1 to 1,000.</summary>
internal sealed class StallsCommand : Command
{
    private const int BatchSize = 64;

    private readonly Option<bool> _small = new("--small") { Description = "Small graphs, to try it out" };

    public StallsCommand()
        : base("stalls", "Print the mean, the 99.9th percentile and the maximum of a batch's time.")
    {
        Add(_small);
        SetAction(parsed =>
        {
            double scale = parsed.GetValue(_small) ? 0.02 : 1;
            Console.WriteLine("| | mean, µs | p99.9, ms | maximum, ms | maximum over mean | most pairs broken |");
            Console.WriteLine($"| --- |{Markdown.Right(5)}");
            Measure(Workload.Hubs, 5 * scale, Objective.Pairs);
            Measure(Workload.Dense, scale, Objective.Pairs);
            Measure(Workload.Sparse, scale, Objective.Pairs);
            Array.ForEach(
                [Workload.Hubs, Workload.Dense, Workload.Sparse], kind => Measure(kind, scale, Objective.Value));
        });
    }

    private static void Measure(Workload workload, double scale, Objective objective)
    {
        Change[] changes = [.. Streams.Of(workload, scale, seed: 1)];
        GC.Collect();
        bool valued = objective != Objective.Pairs;
        MatchingOptions options = new() { Objective = objective, Bipartite = workload == Workload.Dense };

        // The first batches of a process compile code, which is no stall of the algorithm.
        Run(options, changes.AsSpan(0, changes.Length / 10));
        (List<double> seconds, int broken) = Run(options, changes);
        double mean = seconds.Average();
        seconds.Sort();
        double rare = seconds[^(1 + (seconds.Count / 1000))];
        Console.WriteLine(
            $"| {workload.ToString().ToLowerInvariant()}{(scale == 1 ? "" : $", scale {scale}")}"
            + $"{(valued ? ", with values" : "")} | {1e6 * mean:0} | {1e3 * rare:0.0} "
            + $"| {1e3 * seconds[^1]:0.0} | {seconds[^1] / mean:0} | {broken:N0} |");
    }

    private static (List<double> Seconds, int MostBroken) Run(MatchingOptions options, Span<Change> changes)
    {
        var run = new TimedMatching(options);
        var random = new Random(1);
        var batch = new UpdateBatch();
        int broken = 0;
        foreach (Change change in changes)
        {
            Batches.Add(batch, change, options.Objective == Objective.Pairs ? null : random.Next(1, 1001));
            if (batch.Count == BatchSize)
            {
                run.Apply(batch);
                broken = Math.Max(broken, run.Delta.RemovedIds.Count);
                batch.Clear();
            }
        }

        return (run.BatchSeconds, broken);
    }
}
