using ScottPlot;
using ScottPlot.TickGenerators;

namespace MatchingGrpc.Benchmarks.Comparing;

/// <summary>Time against share of the maximum: a colour per program and a shape per file.</summary>
internal static class TradeOffPlot
{
    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledCircle, MarkerShape.FilledSquare, MarkerShape.FilledDiamond,
        MarkerShape.FilledTriangleUp, MarkerShape.FilledTriangleDown, MarkerShape.Asterisk,
        MarkerShape.OpenCircle, MarkerShape.OpenSquare, MarkerShape.OpenDiamond, MarkerShape.OpenTriangleUp,
    ];

    public static void Save(IReadOnlyList<Row> all, FileInfo file) => Save(
        [
            .. from row in all
               where row.Share is not null
               where row.Program == CompareCommand.Ours || !row.Program.StartsWith("matching", StringComparison.Ordinal)
               select new PlotPoint(row.File, row.Program, row.Result.Seconds, row.Share!.Value),
        ],
        "last matching, % of the maximum",
        file);

    public static void Save(IReadOnlyList<PlotPoint> rows, string shareLabel, FileInfo file)
    {
        List<string> programs = [.. rows.Select(row => row.Program).Distinct()];
        List<string> files = [.. rows.Select(row => row.File).Distinct()];
        var palette = new ScottPlot.Palettes.Category10();
        using var plot = new Plot();
        foreach (PlotPoint row in rows)
        {
            plot.Add.Marker(
                Math.Log10(row.Seconds),
                100 * row.Share,
                Shapes[files.IndexOf(row.File) % Shapes.Length],
                size: 13,
                palette.GetColor(programs.IndexOf(row.Program)).WithAlpha(0.85));
        }

        plot.Legend.ManualItems.AddRange(
            programs.Select((name, i) => new LegendItem { LabelText = name, FillColor = palette.GetColor(i) }));
        plot.Legend.ManualItems.AddRange(files.Select((name, i) => new LegendItem
        {
            LabelText = name,
            MarkerStyle = new MarkerStyle(Shapes[i % Shapes.Length], 11, Colors.Gray),
        }));
        plot.ShowLegend(Alignment.LowerRight);
        int[] steps = rows.Max(row => row.Seconds) > 300 * rows.Min(row => row.Seconds) ? [1] : [1, 2, 5];
        double[] ticks = [.. from power in Enumerable.Range(-3, 9)
                             from step in steps
                             select step * Math.Pow(10, power)];
        plot.Axes.Bottom.TickGenerator =
            new NumericManual([.. ticks.Select(Math.Log10)], [.. ticks.Select(tick => $"{tick:0.###}")]);
        plot.XLabel("seconds for all updates (log scale)");
        plot.YLabel(shareLabel);
        plot.SavePng(file.FullName, 900, 540);
    }
}
