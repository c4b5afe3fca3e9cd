namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>One run of one program: the time that it reports, and its last total.</summary>
/// <param name="Seconds">Without start-up and reading.</param>
/// <param name="Total">Null for a run without values, and for one that was stopped after that many seconds.</param>
internal sealed record Outcome(double Seconds, decimal? Total)
{
    public bool WasStopped { get; init; }

    /// <summary>Runs the programs in turn, so that a slow spell falls on all, and takes the median of each.</summary>
    public static Outcome?[] Medians(int runs, params Func<Outcome?>[] programs)
    {
        Outcome?[][] rounds =
            [.. Enumerable.Range(0, Math.Max(1, runs)).Select(_ => programs.Select(run => run()).ToArray())];
        return
        [
            .. programs.Select((_, i) =>
                rounds.Select(round => round[i]).OrderBy(run => run?.Seconds).ElementAt(rounds.Length / 2)),
        ];
    }

    /// <summary>Two exact programs must agree, or no time of theirs means anything.</summary>
    public Outcome Agreeing(Outcome ours, string what) => Total == ours.Total || WasStopped || ours.WasStopped
        ? this
        : throw new BenchmarkException($"{what} reaches {Total}, and we reach {ours.Total}");

    /// <summary>The time, and its multiple of another's.</summary>
    public string Beside(Outcome? other) => other is null ? $"{this}" : $"{this} ({Seconds / other.Seconds:0.0}×)";

    public override string ToString() => $"{(WasStopped ? "over " : "")}{Seconds:0.00}";
}
