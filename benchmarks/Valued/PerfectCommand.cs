using System.CommandLine;
using static MatchingGrpc.Benchmarks.Valued.ValuedCommand;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>Sets one solve of a general graph under cost beside a peer that finds perfect matchings only.</summary>
internal sealed class PerfectCommand : Command
{
    private readonly Option<double> _scale = ScaleOption(1);
    private readonly Option<int> _runs = RunsOption();

    private readonly Option<FileInfo> _peer = new("--blossom-vi")
    {
        Description = "A peer that finds the perfect matching of the least total with Blossom VI",
        Required = true,
    };

    public PerfectCommand()
        : base("perfect", "Print the time of five general graphs beside Blossom VI's.")
    {
        this.AddAll(_peer, _scale, _runs);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        Console.WriteLine(Header("graph, under `cost`", "edges", "ours, s", "Blossom VI, s", "ratio"));
        List<double> ratios = [];
        foreach (ValuedStream graph in PerfectShapes.All(parsed.GetValue(_scale)))
        {
            using var scratch = new Scratch();
            FileInfo file = scratch.Write(graph);
            Outcome?[] medians = Outcome.Medians(
                parsed.GetValue(_runs),
                () => Programs.Ours(file, "cost", "--batch", $"{graph.Changes.Length}"),
                () => Programs.Peer(parsed.GetRequiredValue(_peer), file));
            Outcome ours = medians[0]!;
            Outcome peer = medians[1]!.Agreeing(ours, $"On {graph.Name} the peer");
            ratios.Add(ours.Seconds / peer.Seconds);
            Console.WriteLine(Line(graph.Name, $"{graph.Changes.Length:N0}", ours, peer, $"{ratios[^1]:0.00}"));
        }

        Console.WriteLine(Line("geometric mean", "", "", "", $"{Math.Exp(ratios.Average(Math.Log)):0.00}"));
    }
}
