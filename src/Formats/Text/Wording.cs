using System.Globalization;
using System.Text;

namespace MatchingGrpc.Formats.Text;

/// <summary>Puts a file's text into messages, so that it can neither flood nor steer a terminal.</summary>
internal static class Wording
{
    private const int MaxQuotedChars = 40;
    private const int MaxBriefChars = 200;

    public static string At(string file, long? line, string remark) =>
        Printable(line is null ? $"{file}: {remark}" : $"{file}, line {line}: {remark}");

    public static string Quote(ReadOnlySpan<byte> text) =>
        Quote(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 4 * (MaxQuotedChars + 1))]));

    public static string Quote(string text) =>
        $"\"{Printable(text.Length > MaxQuotedChars ? $"{text[..MaxQuotedChars]}..." : text)}\"";

    /// <summary>A flag's value as one would type it into a shell.</summary>
    public static string Argument(string text) => text.All(c => char.IsLetterOrDigit(c) || "=,.-_/+".Contains(c))
        ? Brief(text)
        : $"'{Brief(text).Replace("'", "'\\''")}'";

    /// <summary>At most a sentence or two of a text that may hold any part of the file.</summary>
    public static string Brief(string text) => text.Length > MaxBriefChars ? $"{text[..MaxBriefChars]}..." : text;

    public static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(rune =>
        Rune.GetUnicodeCategory(rune) switch
        {
            _ when rune.Value == '\t' => "\\t",
            UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator => $"\\u{rune.Value:x4}",
            _ => rune.ToString(),
        }));
}
