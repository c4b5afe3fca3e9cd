using System.Text.RegularExpressions;
using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats.Tables;

/// <summary>The words that headers are made of. Letter case, spaces and punctuation do not count.</summary>
internal static partial class ColumnNames
{
    private static readonly (string First, string Second)[] EndNames =
    [
        ("source", "target"), ("source", "destination"), ("source", "dest"), ("src", "dst"), ("src", "dest"),
        ("src", "tgt"), ("src", "trg"), ("from", "to"), ("left", "right"), ("origin", "destination"),
    ];

    private static readonly HashSet<string> VertexWords =
    [
        .. EndNames.SelectMany(names => new[] { names.First, names.Second }),
        .. ("node vertex id name start end head tail first second parent child sender receiver recipient user item "
            + "person player partner member friend follower worker job task machine rider driver passenger student "
            + "school project mentor mentee tutor teacher course applicant candidate position employee shift buyer "
            + "seller customer product order courier donor patient doctor hospital author paper reviewer actor movie "
            + "team volunteer row column col").Split(' '),
    ];

    private static readonly HashSet<string> ValueWords =
        [.. "weight time timestamp date datetime index rating score cost distance unnamed0".Split(' ')];

    public static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The words of a name, in lower case: "maxLoad (h)" has max, load and h.</summary>
    public static string[] WordsOf(string name) => [.. Word().Matches(name).Select(m => m.Value.ToLowerInvariant())];

    /// <summary>A name without its "id" or "name".</summary>
    public static string Stem(string name) => Without(Without(Plain(name), "id"), "name");

    /// <summary>Whether a plain name is one of those that mark the column of values.</summary>
    public static bool IsValueWord(string plain) => plain is "value" or "cost" or "score" or "distance" or "weight";

    /// <summary>Whether a name is that of the index which pandas, R and others write before each row.</summary>
    public static bool NamesRowIds(string name) => Plain(name) is "" or "unnamed0" or "index";

    public static bool NamesIds(string name) => WordsOf(name) is [.., "id" or "key" or "no" or "label"];

    /// <summary>Whether a name says when something happened.</summary>
    public static bool NamesMoments(string name) => WordsOf(name) is [.., "at"]
        || WordsOf(name).Any(word => word is "timestamp" or "ts" or "date" or "datetime" or "year" or "when"
            or "start" or "begin" or "since" or "onset" or "end" or "until" or "terminus");

    /// <summary>Whether a name may say when something happened, or else how long it takes.</summary>
    public static bool MayNameMoments(string name) =>
        WordsOf(name) is [.., "time" or "t" or "step" or "day" or "week" or "round" or "tick" or "frame" or "seq"];

    /// <summary>What a message calls a column: its name, or else its number.</summary>
    public static string Label(SampleRow? header, int column) =>
        header?[column] is { Length: > 0 } name ? Wording.Quote(name) : $"{column + 1}";

    /// <summary>The columns named like the two ends of an edge, such as <c>source</c> and <c>target_id</c>.</summary>
    public static (int First, int Second)? Ends(string[] header)
    {
        string[] stems = [.. header.Select(name => Without(Without(Plain(name), "id"), "node"))];
        return EndNames.Select(names => (Array.IndexOf(stems, names.First), Array.IndexOf(stems, names.Second)))
            .Where(columns => columns is ( >= 0, >= 0))
            .Cast<(int, int)?>()
            .FirstOrDefault();
    }

    /// <summary>Whether a cell reads like the name of a column of vertices: "rider", "Node 1", "userId".</summary>
    public static bool NamesVertices(string cell)
    {
        string stem = Without(Without(Plain(cell).TrimEnd('1', '2'), "id"), "name");
        return VertexWords.Contains(stem) || (stem is [.., 's' or 'a' or 'b'] && VertexWords.Contains(stem[..^1]));
    }

    /// <summary>Whether a cell is such a name with nothing added.</summary>
    public static bool IsVertexWord(string cell) => VertexWords.Contains(Plain(cell));

    /// <summary>Whether a name says that its column holds no vertices.</summary>
    public static bool NamesValues(string name) => name.Length == 0 || ValueWords.Contains(Plain(name));

    /// <summary>Whether a cell is what exports write for a value that they lack.</summary>
    public static bool IsPlaceholder(string cell) => cell.StartsWith('#') || Plain(cell)
        is "" or "na" or "nan" or "null" or "none" or "nil" or "inf" or "infinity" or "unknown" or "missing" or "tbd";

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|[0-9]+")]
    private static partial Regex Word();

    private static string Without(string name, string suffix) =>
        name.Length > suffix.Length && name.EndsWith(suffix, StringComparison.Ordinal) ? name[..^suffix.Length] : name;
}
