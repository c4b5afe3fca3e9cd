namespace MatchingGrpc.Core.Hosting.Data;

/// <summary>Times are given in seconds and kept in whole milliseconds, so that their sums are exact.</summary>
internal static class Milliseconds
{
    public const double MostSeconds = 1e12;

    public static long Of(double seconds) => (long)Math.Round(seconds * 1000);

    public static double ToSeconds(long milliseconds) => milliseconds / 1000.0;

    /// <summary>Why a number is no time or duration, or null.</summary>
    public static string? FaultOf(string what, double? seconds) => seconds is null or (>= 0 and <= MostSeconds)
        ? null
        : FormattableString.Invariant($"{what} must be from 0 to 10^12 seconds, not {seconds}");

    /// <summary>The time some seconds after another. Null and infinity stand for never.</summary>
    public static long? After(long time, double? seconds) =>
        seconds is double span && double.IsFinite(span) ? time + Of(span) : null;
}
