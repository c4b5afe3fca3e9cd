using System.CommandLine;
using System.Globalization;
using MatchingGrpc.Benchmarks.Workloads;
using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Scaling;

/// <summary>
/// Two complete blocks, d by 2d and 2d by d, are loaded a vertex's edges per batch. Then each batch deletes a pair and
/// puts back the edge of four batches before. The maximum stays 2d.
/// </summary>
internal sealed class BlocksCommand : Command
{
    private const int Batches = 100_000;
    private const int BatchesAway = 4;
    private const int Samples = 20;

    private readonly Argument<int[]> _sides = new("sides") { DefaultValueFactory = _ => [100, 1000, 1600] };

    public BlocksCommand()
        : base("blocks", "Print the cost of loading dense blocks, and of an adversary that deletes their pairs.")
    {
        Add(_sides);
        SetAction(parsed =>
        {
            Console.WriteLine("| d | gap | loading, s | µs per update | least share of the maximum in the sparsifier "
                + "| backstop searches |\n| ---: | --- |" + Markdown.Right(4));
            foreach (int d in parsed.GetRequiredValue(_sides))
            {
                Attack(d is >= 10 and <= 4000 ? d : throw new BenchmarkException("d must be from 10 to 4000"), 0.01);
                Attack(d, null);
            }
        });
    }

    private static void Attack(int d, double? gap)
    {
        GC.Collect();
        var run = new TimedMatching(new() { Gap = gap });
        foreach (IEnumerable<Change> edges in Shapes.Blocks(d))
        {
            run.Apply(Workloads.Batches.One(edges));
        }

        double loading = run.Seconds;
        var random = new Random(1);
        Queue<Change> away = [];
        int leastHeld = int.MaxValue;
        for (int batch = 1; batch <= Batches; batch++)
        {
            (int u, string? mate) = Enumerable.InfiniteSequence(0, 0).Select(_ => random.Next(3 * d))
                .Select(left => (left, Mate: run.Matching.MateOf($"{left}"))).First(pair => pair.Mate is not null);
            var deletion = new Change(false, u, int.Parse(mate!, CultureInfo.InvariantCulture));
            away.Enqueue(deletion with { Insert = true });
            run.Apply(Workloads.Batches.One(away.Count > BatchesAway ? [deletion, away.Dequeue()] : [deletion]));
            leastHeld = batch % (Batches / Samples) == 0 ? Math.Min(leastHeld, Held(run.Matching)) : leastHeld;
        }

        Console.WriteLine(
            $"| {d:N0} | {(gap is null ? "none" : $"{gap}")} | {loading:0.00} "
            + $"| {1e6 * (run.Seconds - loading) / (2 * Batches):0.00} | {leastHeld / (2.0 * d):0%} "
            + $"| {run.Stages.Backstop.Uses} |");
    }

    private static int Held(DynamicMatching matching) => new DynamicMatching(new() { Gap = 0 })
        .Apply(matching.GetSparsifier().Aggregate(new UpdateBatch(), (batch, e) => batch.Insert(e.U, e.V))).Matching;
}
