using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using MatchingGrpc.Benchmarks.Workloads;
using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Scaling;

/// <summary>
/// The cost of an update as the degree grows, under a client that reads the pairs and deletes only those. Each
/// deletion is followed by a random insertion, so the degree stays. Only the library's calls are timed.
/// </summary>
internal sealed class AdversaryCommand : Command
{
    private const int Vertices = 4000;
    private const int DeletionsPerBatch = 512;

    // Long enough to replace most edges of the densest graph, so that its classes rebuild many times.
    private const int TimedBatches = 4000;

    public AdversaryCommand()
        : base("adversary", "Print the cost per update at degrees 10, 100 and 1000, with and without a gap.")
    {
        SetAction(_ =>
        {
            Console.WriteLine("| gap | degree | ns per update | least pairs | backstop searches |");
            Console.WriteLine($"| --- |{Markdown.Right(4)}");
            foreach (double? gap in (double?[])[null, 0.01])
            {
                Array.ForEach([10, 100, 1000], degree => Attack(gap, degree));
            }
        });
    }

    private static void Attack(double? gap, int degree)
    {
        var random = new Random(degree);
        var matching = new DynamicMatching(new MatchingOptions { Gap = gap });
        var delta = new Delta();
        HashSet<(int, int)> edges = [];
        IEnumerable<Change> Insertions(int count) => Enumerable.InfiniteSequence(0, 0)
            .Select(_ => Ordered(random.Next(Vertices), random.Next(Vertices)))
            .Where(edge => edge.U != edge.V && edges.Add(edge))
            .Select(edge => new Change(true, edge.U, edge.V)).Take(count);

        Batches.Of(Insertions(Vertices * degree / 2)).ToList().ForEach(batch => matching.Apply(batch, delta));
        (long ticks, long updates, int leastPairs) = (0, 0, int.MaxValue);
        for (int i = 0; i < TimedBatches; i++)
        {
            Change[] deletions = [.. random.GetItems([.. matching.GetPairs()], DeletionsPerBatch).Distinct()
                .Select(pair => Ordered(Number(pair.U), Number(pair.V)))
                .Select(edge => new Change(false, edge.U, edge.V))];
            UpdateBatch batch = Batches.One(deletions.Concat(Insertions(deletions.Length)));
            edges.ExceptWith(deletions.Select(edge => (edge.U, edge.V)));
            long start = Stopwatch.GetTimestamp();
            matching.Apply(batch, delta);
            ticks += Stopwatch.GetTimestamp() - start;
            updates += batch.Count;
            leastPairs = Math.Min(leastPairs, delta.Matching);
        }

        double nanoseconds = 1e9 * ticks / Stopwatch.Frequency / updates;
        Console.WriteLine(
            $"| {(gap is null ? "none" : $"{gap}")} | {degree} | {nanoseconds:0} | {leastPairs} "
            + $"| {matching.Engine.Stages.Backstop.Uses} |");
    }

    private static int Number(string id) => int.Parse(id, CultureInfo.InvariantCulture);

    private static (int U, int V) Ordered(int a, int b) => a < b ? (a, b) : (b, a);
}
