using System.CommandLine;
using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Scaling;

/// <summary>
/// What rounding costs or saves, and what the paper costs alone. Three graphs take each file side by side, some
/// batches at a time in turn, so that a slow spell of the machine falls on all of them.
/// </summary>
internal sealed class RoundingCommand : Command
{
    private const int BatchesPerTurn = 64;

    private readonly Argument<FileInfo[]> _files = new("files") { Arity = ArgumentArity.OneOrMore };

    public RoundingCommand()
        : base("rounding", "Print the time of the default, of no rounding, and of gap none, for each file.")
    {
        Add(_files.AcceptExistingOnly());
        SetAction(parsed =>
        {
            Console.WriteLine("| | light edges | of them rounded | edges kept | default, s | over no rounding "
                + "| `--gap none` over default "
                + "| its pairs over the default's | its backstop searches |\n| --- |" + Markdown.Right(8));
            Array.ForEach(parsed.GetRequiredValue(_files), Measure);
        });
    }

    private static void Measure(FileInfo file)
    {
        GC.Collect();
        (TimedMatching usual, TimedMatching whole, TimedMatching alone) =
            (new(new()), new(new() { Beta = 0.0001 }), new(new() { Gap = null }));
        TimedMatching[] runs = [usual, whole, alone];
        IEnumerator<UpdateBatch>[] readers = [.. runs.Select(_ => UpdateFile.Read(file).GetEnumerator())];
        for (bool more = true; more;)
        {
            foreach (int i in (int[])(usual.BatchSeconds.Count / BatchesPerTurn % 2 == 0 ? [0, 1, 2] : [1, 0, 2]))
            {
                for (int batch = 0; batch < BatchesPerTurn && (more = readers[i].MoveNext()); batch++)
                {
                    runs[i].Apply(readers[i].Current);
                }
            }
        }

        GraphFigures figures = usual.Matching.Figures;
        (int light, int rounded) = usual.Stages.Sparsifier.Roundings[0].Light;
        Console.WriteLine(
            $"| {Path.GetFileNameWithoutExtension(file.Name)} | {(double)light / figures.Edges:0%} "
            + $"| {(double)rounded / Math.Max(light, 1):0%} | {(double)figures.SparsifierEdges / figures.Edges:0%} "
            + $"| {usual.Seconds:0.00} | {usual.Seconds / whole.Seconds:0.00} "
            + $"| {alone.Seconds / usual.Seconds:0.0} | {(double)alone.Delta.Matching / figures.Matching:0.0%} "
            + $"| {alone.Stages.Backstop.Uses} |");
    }
}
