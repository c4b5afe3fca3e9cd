namespace MatchingGrpc.Benchmarks.Comparing;

/// <summary>One marker of the <see cref="TradeOffPlot"/>.</summary>
internal sealed record PlotPoint(string File, string Program, double Seconds, double Share);
