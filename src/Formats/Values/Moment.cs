using System.Text.RegularExpressions;

namespace MatchingGrpc.Formats.Values;

/// <summary>Tells the cells that say when something happened.</summary>
internal static partial class Moment
{
    /// <summary>Whether a number is seconds or milliseconds since 1970.</summary>
    public static bool IsTimestamp(double number) => number is (>= 3e8 and < 4e9) or (>= 3e11 and < 4e12);

    /// <summary>Whether a cell is a date, a time of day or a timestamp.</summary>
    public static bool IsEvident(string cell) =>
        DateOrClock().IsMatch(cell) || (Numeral.Parse(cell) is Numeral numeral && IsTimestamp(numeral.Value));

    [GeneratedRegex(@"^([0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]|[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2}|[0-9]{1,2}:[0-9]{2})")]
    private static partial Regex DateOrClock();
}
