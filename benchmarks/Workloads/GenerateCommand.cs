using System.CommandLine;

namespace MatchingGrpc.Benchmarks.Workloads;

/// <summary>Writes workloads as sequence files, which both the tool and DynMatch read.</summary>
internal sealed class GenerateCommand : Command
{
    private readonly Argument<DirectoryInfo> _folder = new("folder");
    private readonly Argument<Workload[]> _workloads = new("workloads") { Description = "By default all" };
    private readonly Option<double> _scale = new("--scale") { DefaultValueFactory = _ => 1 };
    private readonly Option<int> _seed = new("--seed") { DefaultValueFactory = _ => 1 };

    public GenerateCommand()
        : base("generate", "Write workloads as NAME.seq into a folder.")
    {
        this.AddAll(_scale, _seed);
        Add(_folder);
        Add(_workloads);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        double scale = parsed.GetValue(_scale);
        if (scale is not (>= 0.01 and <= 100))
        {
            throw new BenchmarkException("--scale must be from 0.01 to 100");
        }

        DirectoryInfo folder = parsed.GetRequiredValue(_folder);
        folder.Create();
        Workload[] workloads = parsed.GetValue(_workloads) is [_, ..] named ? named : Enum.GetValues<Workload>();
        foreach (Workload workload in workloads)
        {
            Change[] changes = [.. Streams.Of(workload, scale, parsed.GetValue(_seed))];
            string path = Path.Combine(folder.FullName, $"{workload.ToString().ToLowerInvariant()}.seq");
            File.WriteAllLines(path, changes
                .Select(change => $"{(change.Insert ? 1 : 0)} {change.U} {change.V}")
                .Prepend($"# {1 + changes.Max(change => Math.Max(change.U, change.V))} {changes.Length}"));
            Console.WriteLine($"{path}: {changes.Length:N0} updates");
        }
    }
}
