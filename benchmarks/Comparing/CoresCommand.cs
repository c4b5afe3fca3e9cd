using System.CommandLine;
using System.Diagnostics;
using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Comparing;

/// <summary>
/// What the second thread saves and costs. Two graphs take each file, one of them with the next batch in hand. They
/// take turns, so that a slow spell of the machine falls on both.
/// </summary>
internal sealed class CoresCommand : Command
{
    private const int BatchesPerTurn = 128;

    private readonly Argument<FileInfo[]> _files = new("files") { Arity = ArgumentArity.OneOrMore };

    public CoresCommand()
        : base("cores", "Print the wall and processor time of each file, on one thread and on two.")
    {
        Add(_files.AcceptExistingOnly());
        SetAction(parsed =>
        {
            Cli.HugePages.Request();
            DynamicMatching.WarmUp();
            Console.WriteLine("| | one thread, s | two threads, wall s | two threads, processor s |");
            Console.WriteLine($"| --- |{Markdown.Right(3)}");
            Array.ForEach(parsed.GetRequiredValue(_files), Measure);
        });
    }

    private static void Measure(FileInfo file)
    {
        UpdateBatch[] batches = [.. UpdateFile.Read(file).Select(Copy)];
        GC.Collect();
        (Run one, Run two) = (new(batches, looksAhead: false), new(batches, looksAhead: true));
        for (int first = 0; first < batches.Length; first += BatchesPerTurn)
        {
            foreach (Run run in (Run[])(first / BatchesPerTurn % 2 == 0 ? [one, two] : [two, one]))
            {
                run.Apply(first, Math.Min(first + BatchesPerTurn, batches.Length));
            }
        }

        Console.WriteLine($"| {Path.GetFileNameWithoutExtension(file.Name)} | {one.Wall.TotalSeconds:0.00} "
            + $"| {two.Wall.TotalSeconds:0.00} | {two.Processor.TotalSeconds:0.00} |");
    }

    private static UpdateBatch Copy(UpdateBatch batch)
    {
        var copy = new UpdateBatch();
        for (int index = 0; index < batch.Count; index++)
        {
            copy.Append(batch, index);
        }

        return copy;
    }

    private sealed class Run(UpdateBatch[] batches, bool looksAhead)
    {
        private readonly DynamicMatching _graph = new();
        private readonly Delta _delta = new();

        public TimeSpan Wall { get; private set; }

        public TimeSpan Processor { get; private set; }

        public void Apply(int first, int end)
        {
            (long start, TimeSpan used) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
            for (int index = first; index < end; index++)
            {
                _graph.Apply(batches[index], _delta, looksAhead ? batches.ElementAtOrDefault(index + 1) : null);
            }

            Wall += Stopwatch.GetElapsedTime(start);
            Processor += Environment.CpuUsage.TotalTime - used;
        }
    }
}
