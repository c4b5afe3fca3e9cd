using System.CommandLine;
using static MatchingGrpc.Benchmarks.Valued.ValuedCommand;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>
/// Shows what the size of the batches costs. The graph that four fifths of a workload leave is loaded whole, and the
/// rest follows in batches for a limited time. The graph that this ends with is loaded whole too, which checks the
/// total and is the measure for the slowest batch.
/// </summary>
internal sealed class BatchesCommand : Command
{
    private static readonly int[] Sizes = [1, 32, 1024];

    private readonly Argument<string[]> _names = new("workloads") { Description = "By default all" };
    private readonly Option<double> _scale = ScaleOption(1);

    private readonly Option<double> _seconds =
        new("--seconds") { Description = "Apply batches of each size for so long", DefaultValueFactory = _ => 3 };

    public BatchesCommand()
        : base("batches", "Print the microseconds per update of each workload in batches of 1, 32, 1,024 and whole.")
    {
        Add(_names);
        this.AddAll(_scale, _seconds);
        SetAction(Run);
    }

    private static Stretch Measure(Problem problem, int size, double limit)
    {
        ValuedStream stream = problem.Stream;
        int start = stream.Changes.Length / 5 * 4;
        var library = new InProcess(problem.Options);
        library.Apply(stream.GraphAfter(start), int.MaxValue);
        List<double> seconds = library.Apply(stream with { Changes = stream.Changes[start..] }, size, limit);
        int end = Math.Min(stream.Changes.Length, start + (seconds.Count * size));

        ValuedStream graph = stream.GraphAfter(end);
        var anew = new InProcess(problem.Options);
        var whole = new Outcome(anew.Apply(graph, int.MaxValue).Sum(), anew.Total);
        new Outcome(0, library.Total).Agreeing(whole, $"On {stream.Name} a run in batches of {size}");
        return new(seconds.Sum() / (end - start), whole.Seconds / graph.Changes.Length, seconds.Max() / whole.Seconds);
    }

    private static string Microseconds(double seconds) =>
        seconds < 1e-5 ? $"{1e6 * seconds:0.0#}" : $"{1e6 * seconds:N0}";

    private void Run(ParseResult parsed)
    {
        IEnumerable<Problem> problems = Problem.Named(parsed.GetValue(_names) ?? [], parsed.GetValue(_scale));
        Console.WriteLine(Header(
            "µs per update", "objective", "batches of 1", "32", "1,024", "whole", "slowest batch over whole"));
        foreach (Problem problem in problems)
        {
            Stretch[] stretches = [.. Sizes.Select(size => Measure(problem, size, parsed.GetValue(_seconds)))];
            Console.WriteLine(Line(
            [
                problem.Stream.Name,
                $"`{problem.Objective}`",
                .. stretches.Select(stretch => Microseconds(stretch.PerUpdate)),
                Microseconds(stretches.Select(stretch => stretch.WholePerEdge).Order().ElementAt(1)),
                $"{stretches.Max(stretch => stretch.SlowestOverWhole):0.00}",
            ]));
        }
    }

    private sealed record Stretch(double PerUpdate, double WholePerEdge, double SlowestOverWhole);
}
