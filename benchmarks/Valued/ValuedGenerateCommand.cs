using System.CommandLine;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>Writes the workloads as sequence files, which the tool and the peers read.</summary>
internal sealed class ValuedGenerateCommand : Command
{
    private readonly Argument<DirectoryInfo> _folder = new("folder");
    private readonly Argument<ValuedWorkload[]> _workloads = ValuedCommand.WorkloadsArgument();
    private readonly Option<double> _scale = ValuedCommand.ScaleOption(1);
    private readonly Option<int> _seed = new("--seed") { DefaultValueFactory = _ => 1 };

    public ValuedGenerateCommand()
        : base("generate", "Write workloads as NAME.valued.seq into a folder.")
    {
        this.AddAll(_scale, _seed);
        Add(_folder);
        Add(_workloads);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        DirectoryInfo folder = parsed.GetRequiredValue(_folder);
        folder.Create();
        foreach (ValuedWorkload workload in parsed.GetRequiredValue(_workloads))
        {
            ValuedStream stream = ValuedGenerators.Generate(workload, parsed.GetValue(_scale), parsed.GetValue(_seed));
            FileInfo file = stream.Write(ValuedStream.FileOf(folder, workload));
            Console.WriteLine($"{file.FullName}: {stream.Changes.Length:N0} updates");
        }
    }
}
