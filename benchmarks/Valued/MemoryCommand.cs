using System.CommandLine;
using static MatchingGrpc.Benchmarks.Valued.ValuedCommand;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>Shows the heap that a graph holds after a whole workload, ids included.</summary>
internal sealed class MemoryCommand : Command
{
    private readonly Argument<string[]> _names = new("workloads") { Description = "By default all" };
    private readonly Option<double> _scale = ScaleOption(1);

    private readonly Option<string> _objective = new("--objective") { DefaultValueFactory = _ => "value" };

    public MemoryCommand()
        : base("memory", "Print the bytes per edge after each workload in batches of 1,024.")
    {
        Add(_names);
        this.AddAll(_scale, _objective.AcceptOnlyFromAmong("value", "cost"));
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        string objective = parsed.GetRequiredValue(_objective);
        IEnumerable<Problem> problems = Problem.Named(parsed.GetValue(_names) ?? [], parsed.GetValue(_scale));
        Console.WriteLine(Header($"under `{objective}`", "bytes per edge"));
        foreach (Problem problem in problems)
        {
            var library = new InProcess((problem with { Objective = objective }).Options);
            library.Apply(problem.Stream);
            Console.WriteLine(Line(problem.Stream.Name, $"{library.ReleaseBytesPerEdge():0}"));
        }
    }
}
