namespace MatchingGrpc.Benchmarks.Comparing;

/// <summary>One program on one file: a cell of the comparison.</summary>
internal sealed record Row(string File, string Program, Measurement Result, int Maximum)
{
    public double? Share => Result.Pairs > Maximum
        ? throw new BenchmarkException($"{Program} has {Result.Pairs} pairs on {File}, above the maximum {Maximum}")
        : Maximum == 0 ? 1 : (double?)Result.Pairs / Maximum;

    public override string ToString() =>
        Result.Pairs is null ? $"over {Result.Seconds:0.0}" : $"{Result.Seconds:0.00}, {Share:0.0%}";
}
