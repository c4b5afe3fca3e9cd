using System.CommandLine;
using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Scaling;

/// <summary>Shows that a deadline and an offer cost about the same however many others are pending.</summary>
internal sealed class DeadlinesCommand : Command
{
    private const int Batches = 2000;
    private const int Hour = 3600;

    private readonly Option<int> _pending = new("--pending") { DefaultValueFactory = _ => 1_000_000 };

    public DeadlinesCommand()
        : base("deadlines", "Time batches with one deadline or one offer, among many vertices that wait in pairs.")
    {
        Add(_pending);
        SetAction(parsed => Run(parsed.GetValue(_pending)));
    }

    private static void Run(int most)
    {
        Console.WriteLine("| pending deadlines | nothing due, µs | one due, µs | one offer, µs | first offer, ms |");
        Console.WriteLine($"|{Markdown.Right(5)}");

        // The first run only has the code compiled.
        Row(4 * Batches);
        foreach (int pending in (int[])[most / 100, most])
        {
            Console.WriteLine(Row(Math.Max(pending, 4 * Batches)));
        }
    }

    private static string Row(int pending)
    {
        var graph = new TimedMatching(new() { Bipartite = true, Objective = Objective.Cost, Clock = Clock.Batches });
        foreach (int[] some in Enumerable.Range(0, pending / 2).Chunk(1024))
        {
            graph.Apply(some.Aggregate(new UpdateBatch(), (batch, n) => batch
                .SetVertex($"{n}", Side.Left, new() { Ttl = Hour + (2 * n) })
                .SetVertex($"{n}", Side.Right, new() { Ttl = Hour + (2 * n) + 1 })
                .SetValue($"{n}", $"{n}", 1)));
        }

        double idle = Median(graph, n => new UpdateBatch { Time = n });
        double due = Median(graph, n => new UpdateBatch { Time = Hour + n });
        double offer = Median(graph, _ => new UpdateBatch().Offer(max: 1));
        return $"| {pending:N0} | {idle:0.0} | {due:0.0} | {offer:0.0} | {1000 * graph.BatchSeconds[0]:0} |";
    }

    private static double Median(TimedMatching graph, Func<int, UpdateBatch> batchOf)
    {
        graph.BatchSeconds.Clear();
        for (int n = 0; n < Batches; n++)
        {
            graph.Apply(batchOf(n));
        }

        return 1e6 * graph.BatchSeconds.Order().ElementAt(Batches / 2);
    }
}
