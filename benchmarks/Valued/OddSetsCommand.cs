using System.CommandLine;
using MatchingGrpc.Benchmarks.Comparing;
using static MatchingGrpc.Benchmarks.Valued.ValuedCommand;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>Times the whole streams that need odd sets of most of the graph, each beside an easier run.</summary>
internal sealed class OddSetsCommand : Command
{
    private const int BaseScore = 1_000_000;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Option<double> _scale = ScaleOption(1);
    private readonly Option<FileInfo?> _other = new("--other") { Description = "Another matching executable" };

    public OddSetsCommand()
        : base("odd-sets", "Print the time of queue in small batches, and of streams that pair nearly all vertices.")
    {
        this.AddAll(_scale, _other);
        SetAction(parsed => Run(parsed.GetValue(_scale), parsed.GetValue(_other)));
    }

    private static void Run(double scale, FileInfo? other)
    {
        using var scratch = new Scratch();
        Console.WriteLine(Header("stream", "seconds", "beside", "its seconds", "ratio"));

        FileInfo queue = scratch.Write(HardWorkloads.Queue(scale / 2).Stream);
        string[] flags = ["--objective", "cost", "--batch", "32"];
        Outcome ours = Replay(queue, flags);
        Outcome? theirs = other is null ? null : Programs.Replay(other.FullName, queue, flags, Patience);
        Print("queue at half size, `cost`, batches of 32", ours, "the other tool", theirs?.Agreeing(ours, "The other"));

        ValuedStream sparse = ValuedGenerators.Generate(ValuedWorkload.Sparse, scale, seed: 1);
        FileInfo plain = scratch.Write(sparse, withValues: false);
        Outcome cost = Replay(scratch.Write(sparse), "--objective", "cost");
        Print("sparse, `cost`", cost, "no values", Outcome.Medians(3, () => Replay(plain))[0]);

        ValuedStream players = ValuedGenerators.Generate(ValuedWorkload.Players, scale, seed: 1);
        ValuedChange[] raised = [.. players.Changes.Select(edge => edge with { Value = edge.Value + BaseScore })];
        Print(
            $"players, `value`, with {BaseScore:N0} added to each value",
            Replay(scratch.Write(players with { Changes = raised }), "--objective", "value"),
            "without it",
            Replay(scratch.Write(players), "--objective", "value"));
    }

    private static Outcome Replay(FileInfo file, params string[] flags) =>
        Programs.Replay(ChildProcess.Matching, file, flags, Patience);

    private static void Print(string stream, Outcome ours, string beside, Outcome? other) => Console.WriteLine(
        Line(stream, ours, other is null ? "" : beside, other, $"{ours.Seconds / other?.Seconds:0.00}"));
}
