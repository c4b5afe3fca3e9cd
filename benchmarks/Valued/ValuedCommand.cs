using System.CommandLine;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>The benchmarks of graphs with values. Each prints Markdown tables.</summary>
internal sealed class ValuedCommand : Command
{
    public ValuedCommand()
        : base("valued", "Benchmarks of graphs with values.")
    {
        Add(new ValuedGenerateCommand());
        Add(new StreamsCommand());
        Add(new LoadsCommand());
        Add(new TablesCommand());
        Add(new BatchesCommand());
        Add(new OddSetsCommand());
        Add(new PerfectCommand());
        Add(new SizesCommand());
        Add(new MemoryCommand());
    }

    public static Argument<ValuedWorkload[]> WorkloadsArgument() => new("workloads")
    {
        Description = "By default all nine",
        DefaultValueFactory = _ => Enum.GetValues<ValuedWorkload>(),
    };

    public static Option<FileInfo?> LemonOption() =>
        new("--lemon") { Description = "A peer that solves a file's graph exactly with LEMON" };

    public static Option<int> RunsOption() =>
        new("--runs") { Description = "Take the median of this many runs", DefaultValueFactory = _ => 3 };

    public static Option<double> ScaleOption(double usual)
    {
        Option<double> scale = new("--scale") { DefaultValueFactory = _ => usual };
        scale.Validators.Add(result =>
        {
            if (result.GetValueOrDefault<double>() is not (>= 0.01 and <= 100))
            {
                result.AddError("--scale must be from 0.01 to 100");
            }
        });
        return scale;
    }

    /// <summary>A Markdown table's first two lines. Every column but the first is set to the right.</summary>
    public static string Header(params string[] columns) =>
        $"\n{Line(columns)}\n{Line(["---", .. columns.Skip(1).Select(_ => "---:")])}";

    public static string Line(params object?[] cells) => $"| {string.Join(" | ", cells.Select(cell => $"{cell}"))} |";
}
