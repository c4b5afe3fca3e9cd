using System.CommandLine;
using MatchingGrpc.Benchmarks.Comparing;
using static MatchingGrpc.Benchmarks.Valued.ValuedCommand;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>
/// Sets the exact optimum after every batch beside the same edges without values, beside an approximate dynamic
/// matcher, and beside solving every batch anew.
/// </summary>
internal sealed class StreamsCommand : Command
{
    private readonly Argument<DirectoryInfo> _folder = new("folder") { Description = "Holds NAME.valued.seq" };
    private readonly Argument<ValuedWorkload[]> _workloads = WorkloadsArgument();
    private readonly Option<FileInfo?> _suitor = new("--b-suitor") { Description = "A peer that runs b-Suitor" };
    private readonly Option<FileInfo?> _lemon = LemonOption();
    private readonly Option<int> _runs = RunsOption();
    private readonly Option<FileInfo?> _plot = new("--plot") { Description = "Write time against share as a PNG" };

    private readonly Option<FileInfo?> _plainTool = new("--without-values")
    {
        Description = "The matching executable for the runs without values; by default the same",
    };

    private readonly List<string> _details = [];
    private readonly List<PlotPoint> _points = [];
    private readonly Dictionary<ValuedWorkload, double> _ratios = [];

    public StreamsCommand()
        : base("streams", "Print time and share of the optimum for each workload, objective and peer.")
    {
        Add(_folder.AcceptExistingOnly());
        Add(_workloads);
        this.AddAll(_plainTool, _suitor, _lemon, _runs, _plot);
        SetAction(Run);
    }

    private static string Share(Outcome? peer, Outcome ours) =>
        peer is null ? "" : $"{peer}, {peer.Total / ours.Total:0.0##%}";

    private void Run(ParseResult parsed)
    {
        Console.WriteLine(
            Header("workload", "no values", "`value`", "`cost`", "`pairs-then-value`", "b-Suitor", "each batch anew"));
        ValuedWorkload[] workloads = parsed.GetRequiredValue(_workloads);
        Array.ForEach(workloads, workload => Measure(workload, parsed));
        PrintMean(ValuedWorkload.Rides, ValuedWorkload.Market, ValuedWorkload.Products, ValuedWorkload.Reviews);
        PrintMean(ValuedWorkload.Sparse, ValuedWorkload.Hubs, ValuedWorkload.Players, ValuedWorkload.Lobbies);
        Console.WriteLine(
            Header("workload", "updates", "last total", "p50 ms", "p99.9 ms", "most ms", "bytes per edge"));
        _details.ForEach(Console.WriteLine);
        if (workloads.Contains(ValuedWorkload.Reviews))
        {
            MeasureCapacities(parsed);
        }

        if (parsed.GetValue(_plot) is FileInfo plot)
        {
            TradeOffPlot.Save(_points, "last total, % of the optimum", plot);
        }
    }

    private void PrintMean(params ValuedWorkload[] group)
    {
        if (group.All(_ratios.ContainsKey))
        {
            Console.WriteLine(
                $"\nGeometric mean of `value` over no values on {string.Join(", ", group.Select(ValuedStream.NameOf))}: "
                + $"{Math.Exp(group.Average(workload => Math.Log(_ratios[workload]))):0.00}");
        }
    }

    private void Measure(ValuedWorkload workload, ParseResult parsed)
    {
        using var scratch = new Scratch();
        DirectoryInfo folder = parsed.GetRequiredValue(_folder);
        ValuedStream stream = ValuedStream.Read(folder, workload);
        (FileInfo file, FileInfo plainFile) = (ValuedStream.FileOf(folder, workload), scratch.Write(stream, false));
        string plainTool = parsed.GetValue(_plainTool)?.FullName ?? ChildProcess.Matching;
        Outcome?[] medians = Outcome.Medians(
            parsed.GetValue(_runs),
            () => Programs.Replay(plainTool, plainFile, stream.Flags),
            () => Programs.Ours(file, "value", stream.Flags),
            () => parsed.GetValue(_suitor) is FileInfo peer ? Programs.Peer(peer, file) : null);
        (Outcome plain, Outcome ours, Outcome? suitor) = (medians[0]!, medians[1]!, medians[2]);
        double? anew = SolveAnew(stream, ours, parsed.GetValue(_lemon), scratch);
        Console.WriteLine(Line(
            stream.Name,
            plain,
            ours.Beside(plain),
            Programs.Ours(file, "cost", stream.Flags).Beside(plain),
            Programs.Ours(file, "pairs-then-value", stream.Flags).Beside(plain),
            Share(suitor, ours),
            $"{anew:N0}"));

        _ratios[workload] = ours.Seconds / plain.Seconds;
        AddPoint(CompareCommand.Ours, ours.Seconds, ours.Total);
        AddPoint("b-Suitor", suitor?.Seconds, suitor?.Total);
        AddPoint(stream.Bipartite ? "OR-Tools, each batch anew" : "LEMON, each batch anew", anew, ours.Total);
        AddDetails(stream, ours);

        void AddPoint(string program, double? seconds, decimal? total)
        {
            if (seconds is not null && total / ours.Total is decimal share)
            {
                _points.Add(new PlotPoint(stream.Name, program, seconds.Value, (double)share));
            }
        }
    }

    /// <summary>
    /// Estimates the seconds of solving after every batch, from the graphs after each third of the stream, by the
    /// trapezoid rule. The last of them checks our total.
    /// </summary>
    private static double? SolveAnew(ValuedStream stream, Outcome ours, FileInfo? lemon, Scratch scratch)
    {
        if (!stream.Bipartite && lemon is null)
        {
            return null;
        }

        Outcome[] samples =
        [
            .. from third in Enumerable.Range(1, 3)
               let graph = stream.GraphAfter((int)((long)stream.Changes.Length * third / 3))
               select stream.Bipartite ? OrTools.Solve(graph) : Programs.Peer(lemon!, scratch.Write(graph)),
        ];
        Outcome last = samples[2].Agreeing(ours, $"Solving {stream.Name} anew");
        return stream.BatchCount * (samples[0].Seconds + samples[1].Seconds + (last.Seconds / 2)) / 3;
    }

    private void AddDetails(ValuedStream stream, Outcome ours)
    {
        var library = new InProcess(stream.Bipartite);
        double[] seconds = [.. library.Apply(stream).Order()];
        _details.Add(Line(
            stream.Name,
            $"{stream.Changes.Length:N0}",
            $"{ours.Total:N0}",
            Milliseconds(0.5),
            Milliseconds(0.999),
            Milliseconds(1),
            $"{library.ReleaseBytesPerEdge():0}"));

        string Milliseconds(double share) => $"{1000 * seconds[(int)Math.Ceiling(share * seconds.Length) - 1]:0.0}";
    }

    private void MeasureCapacities(ParseResult parsed)
    {
        FileInfo file = ValuedStream.FileOf(parsed.GetRequiredValue(_folder), ValuedWorkload.Reviews);
        Outcome?[] medians = Outcome.Medians(
            parsed.GetValue(_runs),
            () => Programs.Ours(file, "value", "--bipartite", "--capacity", "3,6"),
            () => parsed.GetValue(_suitor) is FileInfo peer ? Programs.Peer(peer, file, "3", "6") : null);
        (Outcome ours, Outcome? suitor) = (medians[0]!, medians[1]);
        Console.WriteLine(Header("capacities 3 and 6", "`value`", "last total", "b-Suitor"));
        Console.WriteLine(Line("reviews", ours.Beside(suitor), $"{ours.Total:N0}", Share(suitor, ours)));
    }
}
