using System.CommandLine;
using System.Diagnostics;
using MatchingGrpc.Benchmarks.Workloads;
using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Scaling;

/// <summary>Measures the managed heap that a graph holds, ids and pooled scratch memory included.</summary>
internal sealed class HeapCommand : Command
{
    private const int EndlessSamples = 8;

    private readonly Argument<FileInfo?> _file = new("file")
    {
        Description = "By default a dispatch stream whose ids never return, sampled as it goes",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public HeapCommand()
        : base("heap", "Print the heap per edge at the end of a file, or along an endless stream.")
    {
        Add(_file);
        SetAction(parsed => Run(parsed.GetValue(_file)));
    }

    private static void Run(FileInfo? file)
    {
        Console.WriteLine(
            $"| updates | edges | heap MB | bytes per edge | at the process's peak |\n|{Markdown.Right(5)}");
        Cli.HugePages.Request();
        long before = GC.GetTotalMemory(forceFullCollection: true);
        var matching = new DynamicMatching();
        var delta = new Delta();
        IEnumerable<UpdateBatch> batches = file is null
            ? Batches.Of(new City(new Random(1), scale: 1).Run(int.MaxValue)).Take(EndlessSamples * 5000)
            : UpdateFile.Read(file);
        foreach (UpdateBatch batch in batches)
        {
            matching.Apply(batch, delta);
            if (file is null && delta.Revision % 5000 == 0)
            {
                Print(matching, before);
            }
        }

        if (file is not null)
        {
            Print(matching, before);
        }
    }

    private static void Print(DynamicMatching matching, long before)
    {
        double bytes = GC.GetTotalMemory(forceFullCollection: true) - before;
        GraphFigures figures = matching.Figures;
        using var process = Process.GetCurrentProcess();
        Console.WriteLine(
            $"| {figures.Updates:N0} | {figures.Edges:N0} | {bytes / 1e6:0.0} | {bytes / figures.Edges:0} "
            + $"| {process.PeakWorkingSet64 / figures.Edges} |");
    }
}
