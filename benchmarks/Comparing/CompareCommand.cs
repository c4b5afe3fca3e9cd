using System.CommandLine;

namespace MatchingGrpc.Benchmarks.Comparing;

/// <summary>Runs the tool and DynMatch in turn on the same files.</summary>
internal sealed class CompareCommand : Command
{
    public const string Ours = "matching --direct";

    private const string Heuristic = "randomwalk";

    private readonly Argument<FileInfo[]> _files = new("files") { Arity = ArgumentArity.OneOrMore };
    private readonly Option<FileInfo?> _peer = new("--dynmatch") { Description = "The dynmatch executable" };
    private readonly Option<bool> _served = new("--served") { Description = "Also a private and a durable server" };
    private readonly Option<FileInfo?> _plot = new("--plot") { Description = "Write time against share as a PNG" };

    private readonly Option<string[]> _variants = new("--also")
    {
        Description = "Also run --direct with these flags, such as --also='--batch 1'",
    };

    private readonly Option<int> _runs = new("--runs")
    {
        Description = "Take the median of this many runs",
        DefaultValueFactory = _ => 5,
    };

    private readonly Option<double> _patience = new("--patience")
    {
        Description = "Stop DynMatch's slower algorithms, which run once, at this multiple of our time; 0 skips them",
        DefaultValueFactory = _ => 20,
    };

    public CompareCommand()
        : base("compare", "Print time, share of the maximum, pairs changed and memory for each file and program.")
    {
        Add(_files.AcceptExistingOnly());
        this.AddAll(_peer, _served, _plot, _variants, _runs, _patience);
        SetAction(Run);
    }

    private static void PrintRatios(List<Row> rows, string yardstick)
    {
        var seconds = rows.Where(row => row.Program == yardstick).ToDictionary(r => r.File, r => r.Result.Seconds);
        Console.WriteLine($"\n| time over that of `{yardstick}` | {string.Join(" | ", seconds.Keys)} | geometric mean |");
        Console.WriteLine($"| --- |{Markdown.Right(seconds.Count + 1)}");
        foreach (IGrouping<string, Row> program in rows.Where(row => row.Program != yardstick).GroupBy(r => r.Program))
        {
            double[] ratios = [.. program.Select(row => row.Result.Seconds / seconds[row.File])];
            IEnumerable<string> cells = ratios.Append(Math.Exp(ratios.Average(Math.Log))).Select(r => $"{r:0.00}");
            Console.WriteLine($"| `{program.Key}` | {string.Join(" | ", cells)} |");
        }
    }

    private void Run(ParseResult parsed)
    {
        List<Row> rows = [];
        foreach (FileInfo file in parsed.GetRequiredValue(_files))
        {
            Row[] cells = [.. Measure(file, parsed)];
            List<(string Head, string Text)> line = [("", cells[0].File)];
            line.AddRange(cells.Select(cell => ($"`{cell.Program}`", $"{cell}")));
            line.Add(("our pairs changed per update", $"{Contenders.ChangesPerUpdate(file, ["--direct"]):0.00}"));
            line.Add(("our peak MB", $"{cells[0].Result.PeakBytes >> 20}"));
            if (Array.Find(cells, cell => cell.Program == Heuristic) is Row peer)
            {
                line.Add(($"`{Heuristic}`'s", $"{peer.Result.PeakBytes >> 20}"));
            }

            if (rows.Count == 0)
            {
                Console.WriteLine($"| {string.Join(" | ", line.Select(cell => cell.Head))} |");
                Console.WriteLine($"| --- |{Markdown.Right(line.Count - 1)}");
            }

            Console.WriteLine($"| {string.Join(" | ", line.Select(cell => cell.Text))} |");
            rows.AddRange(cells);
        }

        PrintRatios(rows, parsed.GetValue(_peer) is null ? Ours : Heuristic);
        if (parsed.GetValue(_plot) is FileInfo plot)
        {
            TradeOffPlot.Save(rows, plot);
        }
    }

    private IEnumerable<Row> Measure(FileInfo file, ParseResult parsed)
    {
        string name = Path.GetFileNameWithoutExtension(file.Name);
        int maximum = UpdateFile.Maximum(file);
        Entry[] entries = [.. Entries(file, parsed)];

        // The programs take turns, so that a slow spell of the machine falls on all of them.
        for (int run = 0; run < Math.Max(1, parsed.GetValue(_runs)); run++)
        {
            Array.ForEach(entries, entry => entry.Runs.Add(entry.Run()));
        }

        foreach (Entry entry in entries)
        {
            yield return new Row(name, entry.Program, Measurement.Median(entry.Runs), maximum);
        }

        double limit = parsed.GetValue(_patience) * Measurement.Median(entries[0].Runs).Seconds;
        if (parsed.GetValue(_peer) is FileInfo peer && limit > 0)
        {
            foreach (string algorithm in new[] { "neimansolomon", "dynblossom" })
            {
                yield return new Row(name, algorithm, Contenders.DynMatch(peer, file, algorithm, limit), maximum);
            }
        }
    }

    private IEnumerable<Entry> Entries(FileInfo file, ParseResult parsed)
    {
        foreach (string variant in (parsed.GetValue(_variants) ?? []).Prepend(""))
        {
            string[] flags = ["--direct", .. variant.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
            yield return new Entry($"{Ours} {variant}".TrimEnd(), () => Contenders.Replay(file, flags));
        }

        if (parsed.GetValue(_served))
        {
            yield return new Entry("matching, private server", () => Contenders.Replay(file));
            yield return new Entry("matching, durable server", () => Contenders.Durable(file, warm: false));
            yield return new Entry("matching, durable server, warm", () => Contenders.Durable(file, warm: true));
        }

        if (parsed.GetValue(_peer) is FileInfo peer)
        {
            yield return new Entry(Heuristic, () => Contenders.DynMatch(peer, file, Heuristic, 3600));
        }
    }

    private sealed record Entry(string Program, Func<Measurement> Run)
    {
        public List<Measurement> Runs { get; } = [];
    }
}
