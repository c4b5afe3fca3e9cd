namespace MatchingGrpc.Benchmarks;

internal static class Markdown
{
    /// <summary>The rule under the heads of that many columns of numbers.</summary>
    public static string Right(int columns) => string.Concat(Enumerable.Repeat(" ---: |", columns));
}
