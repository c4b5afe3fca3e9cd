using System.CommandLine;
using static MatchingGrpc.Benchmarks.Valued.ValuedCommand;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>Sets loading one whole problem beside the solvers that are made for just that.</summary>
internal sealed class LoadsCommand : Command
{
    private const int Side = 1000;
    private const int GeneralEdges = 500_000;

    private readonly Option<FileInfo?> _lemon = LemonOption();
    private readonly Option<int> _runs = RunsOption();

    public LoadsCommand()
        : base("loads", "Print the time of loading and of revaluing whole problems.")
    {
        this.AddAll(_lemon, _runs);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        Console.WriteLine(Header(
            "problem", "LEMON", "OR-Tools", "one batch", "batches of 1,024", "library: load", "library: revalue"));
        var random = new Random(1);
        long Uniform() => random.Next(1, 1_000_001);
        Measure(
            new("1,000 by 1,000, random", true, [.. ValuedGenerators.Table(Side, (_, _) => Uniform())]),
            _ => Uniform(),
            parsed);
        Measure(
            new("1,000 by 1,000, i times j", true, [.. ValuedGenerators.Table(Side, (i, j) => i * j)]),
            edge => (Side - edge.U) * (edge.V - Side + 1),
            parsed);
        Measure(
            new("500,000 general edges", false, [.. ValuedGenerators.Uniform(random, GeneralEdges / 5, GeneralEdges)]),
            _ => Uniform(),
            parsed);
    }

    private void Measure(ValuedStream graph, Func<ValuedChange, long> newValue, ParseResult parsed)
    {
        using var scratch = new Scratch();
        FileInfo file = scratch.Write(graph);
        FileInfo? lemon = parsed.GetValue(_lemon);
        Outcome?[] medians = Outcome.Medians(
            parsed.GetValue(_runs),
            () => Programs.Ours(file, "value", [.. graph.Flags, "--batch", $"{graph.Changes.Length}"]),
            () => Programs.Ours(file, "value", graph.Flags),
            () => graph.Bipartite ? OrTools.Solve(graph) : null,
            () => lemon is null ? null : Programs.Peer(lemon, file, graph.Bipartite ? ["1", "1"] : []));
        (Outcome whole, Outcome batched) = (medians[0]!, medians[1]!);
        Outcome? best = medians[2..].Select(peer => peer?.Agreeing(whole, $"On {graph.Name} a peer"))
            .MinBy(peer => peer?.Seconds);

        var library = new InProcess(graph.Bipartite);
        ValuedStream revalued = graph with { Changes = [.. graph.Changes.Select(e => e with { Value = newValue(e) })] };
        Console.WriteLine(Line(
            graph.Name,
            medians[3],
            medians[2],
            whole.Beside(best),
            batched.Agreeing(whole, $"On {graph.Name} a run in batches").Beside(best),
            $"{library.Apply(graph, int.MaxValue).Sum():0.00}",
            $"{library.Apply(revalued, int.MaxValue).Sum():0.00}"));
    }
}
