using System.CommandLine;
using System.Diagnostics;
using MatchingGrpc.Benchmarks.Comparing;
using static MatchingGrpc.Benchmarks.Valued.ValuedCommand;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>Shows what size costs: per update, in memory, and in a restart.</summary>
internal sealed class SizesCommand : Command
{
    private const int Million = 1_000_000;

    private readonly Option<double> _scale = ScaleOption(0.3);

    public SizesCommand()
        : base("sizes", "Print the cost per update at a scale and at ten times that, and restart a million edges.")
    {
        Add(_scale);
        SetAction(parsed => Run(parsed.GetValue(_scale)));
    }

    private static void Run(double scale)
    {
        Console.WriteLine(Header("µs per update", $"scale {scale}", $"scale {10 * scale}"));
        foreach (ValuedWorkload workload in (ValuedWorkload[])
            [ValuedWorkload.Rides, ValuedWorkload.Reviews, ValuedWorkload.Sparse, ValuedWorkload.Players])
        {
            Console.WriteLine(
                Line(ValuedStream.NameOf(workload), PerUpdate(workload, scale), PerUpdate(workload, 10 * scale)));
        }

        Console.WriteLine(Header("a million edges", "bytes per edge", "seconds from `kill -9` to an answer"));
        Restart(ValuedGenerators.Generate(ValuedWorkload.Reviews, 3.34, seed: 1));
        Restart(ValuedGenerators.Generate(ValuedWorkload.Hubs, 2.5, seed: 1));
    }

    private static string PerUpdate(ValuedWorkload workload, double scale)
    {
        ValuedStream stream = ValuedGenerators.Generate(workload, scale, seed: 1);
        return $"{1e6 * new InProcess(stream.Bipartite).Apply(stream).Sum() / stream.Changes.Length:0.00}";
    }

    /// <param name="stream">It starts with a million insertions.</param>
    private static void Restart(ValuedStream stream)
    {
        ValuedStream graph = stream with { Changes = stream.Changes[..Million] };
        var library = new InProcess(graph.Bipartite);
        library.Apply(graph);
        double bytes = library.ReleaseBytesPerEdge();

        using var scratch = new Scratch();
        using var server = new DurableServer();
        Contenders.Replay(
            scratch.Write(graph), [.. graph.Flags, "--objective", "value", "--server", server.Url, "--graph", "g"]);
        long start = Stopwatch.GetTimestamp();
        server.Restart();
        using var get = new ChildProcess(ChildProcess.Matching, "get", "g", "--server", server.Url, "--json");
        _ = get.Wait(TimeSpan.FromMinutes(10)) ?? throw new BenchmarkException("the graph did not come back");
        Console.WriteLine(Line(graph.Name, $"{bytes:0}", $"{Stopwatch.GetElapsedTime(start).TotalSeconds:0.0}"));
    }
}
