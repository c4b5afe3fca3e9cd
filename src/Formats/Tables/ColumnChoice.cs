using System.Globalization;
using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats.Tables;

/// <summary>Which columns of a table are read, counted from 0. One that is absent is -1.</summary>
internal sealed record ColumnChoice(int U, int V, int Value, int Op)
{
    /// <summary>The names among the columns that the user asks for.</summary>
    public static string[] Names(ReadOptions options) =>
    [
        .. (options.Format is GraphFormat.Matrix or GraphFormat.Lists ? Split(options) : Asked(options))
            .Append(AskedOp(options)).OfType<string>().Where(name => !name.All(c => char.IsAsciiDigit(c) || c == '-')),
    ];

    /// <summary>The columns that the user asks for in a matrix or lists, where 3-5 and 3- are ranges.</summary>
    public static int[] Several(SampleRow? header, ReadOptions options, int width, Remarks remarks)
    {
        int[] columns =
        [
            .. Split(options).SelectMany(name => Range(name) is var (first, last)
                ? Enumerable.Range(0, (last ?? Math.Max(width - 1, first)) + 1).Skip(first)
                : [Named(name, header, remarks)]),
        ];
        if (columns.Length < 2 || columns.Append(Joined(options)?.Last ?? -1).Distinct().Count() <= columns.Length)
        {
            throw new ArgumentException(
                "--columns takes the column of the vertex and then others, each once: name,a,b or 1,3-5 or 1,3-");
        }

        return header is null || columns.Max() < width
            ? columns
            : throw remarks.Fault(header.Line, $"--columns asks for column {columns.Max() + 1}, and there are {width}");
    }

    /// <summary>The columns, from 0, that 3, 3-5 or 3- stands for, or null for a name.</summary>
    public static (int First, int? Last)? Range(string name) => name.Split('-') switch
    {
        [{ Length: > 0 } one] when one.All(char.IsAsciiDigit) => (Number(one), Number(one)),
        [{ Length: > 0 } first, var last] when (first + last).All(char.IsAsciiDigit) =>
            (Number(first), last.Length > 0 ? Number(last) : null),
        _ => null,
    };

    /// <summary>Columns as a flag takes them, with runs as ranges. One that reaches the given end stays open.</summary>
    public static string Spell(IEnumerable<int> columns, int? end = null)
    {
        List<(int First, int Last)> runs = [];
        foreach (int column in columns.Select(column => column + 1))
        {
            bool goesOn = runs is [.., var last] && last.Last == column - 1;
            runs.Add((goesOn ? runs[^1].First : column, column));
            runs.RemoveRange(runs.Count - (goesOn ? 2 : 1), goesOn ? 1 : 0);
        }

        return string.Join(',', runs.Select((run, i) => run.Last == end && i == runs.Count - 1 ? $"{run.First}-"
            : run.First == run.Last ? $"{run.First}"
            : $"{run.First}-{run.Last}"));
    }

    /// <summary>The column, from 0, that a name or a number from 1 stands for.</summary>
    public static int Resolve(string name, SampleRow? header, Remarks remarks) =>
        name.All(char.IsAsciiDigit) ? Number(name) : Named(name, header, remarks);

    public static bool Ignores(ReadOptions options, SampleRow? header, int column) =>
        (options.IgnoreColumns?.Split(',', StringSplitOptions.TrimEntries) ?? []).Any(name =>
            Range(name) is var (first, last)
                ? !options.IsFurther && column >= first && column <= (last ?? column)
                : name.Equals(header?[column], StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether the user says that no column holds values.</summary>
    public static bool DeclinesValues(ReadOptions options) =>
        Split(options) is [_, _, "none"];

    public static int IndexOf(string[] header, string name)
    {
        int exact = Array.IndexOf(header, name);
        return exact >= 0
            ? exact
            : Array.FindIndex(header, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    public static ColumnChoice Find(TableLayout layout, ReadOptions options, Remarks remarks)
    {
        (SampleRow? header, SampleRow[] data) = (layout.Header, layout.Data);
        int Resolve(string name) => ColumnChoice.Resolve(name, header, remarks);

        int[] asked = [.. Asked(options).Select(Resolve)];
        int op = AskedOp(options) is string opName ? Resolve(opName)
            : options.OpColumn is null ? FindOp(header, data, asked, remarks)
            : -1;
        if (asked.Append(op).Append(Joined(options)?.Last ?? -2).Distinct().Count() <= asked.Length + 1)
        {
            throw new ArgumentException("--columns and --op-column name one column twice");
        }

        // The later half of a name goes with the earlier one.
        int half = asked.Length > 0 ? Joined(options)?.Last ?? -1 : layout.Halves is var (a, b) ? Math.Max(a, b) : -1;
        bool IsSkipped(int column) => layout.IsIgnored(column, options)
            || (header?[column].Length == 0 && data.Length > 0 && data.All(row => row[column].Length == 0));
        int[] taken = [op, half, layout.TimeColumn(options), .. Enumerable.Range(0, layout.Width).Where(IsSkipped)];
        int[] free = [.. Enumerable.Range(layout.HasIndex ? 1 : 0, taken.Length + 2).Except(taken)];
        (int u, int v) = asked.Length > 0
            ? (asked[0], asked[1])
            : new EndFinder(layout, op, options, remarks).Find(free[0], free[1]);
        int value = asked.Length > 2 ? asked[2]
            : DeclinesValues(options) ? -1
            : new ValueFinder(header, data, options).Find(u, v, taken);
        return new(u, v, value, op);
    }

    /// <summary>The two columns of one id that the user asks for, as in 1+2.</summary>
    public static (int First, int Last)? Joined(ReadOptions options) =>
        (options.Columns?.Split(',') ?? []).Select(Halves).OfType<string[]>().FirstOrDefault() is [var first, var last]
            ? (Number(first), Number(last))
            : null;

    private static string[]? Halves(string name) =>
        name.Split('+', StringSplitOptions.TrimEntries) is [{ Length: > 0 } first, { Length: > 0 } last] parts
        && (first + last).All(char.IsAsciiDigit) ? parts : null;

    private static string[] Split(ReadOptions options) =>
        [.. (options.Columns?.Split(',', StringSplitOptions.TrimEntries) ?? []).Select(name =>
            Halves(name)?[0] ?? name)];

    private static string[] Asked(ReadOptions options) =>
        Split(options) switch
        {
            [] => [],
            [{ Length: > 0 } u, { Length: > 0 } v, "none"] => [u, v],
            { Length: 2 or 3 } names when !names.Contains("") => names,
            _ => throw new ArgumentException(
                "--columns takes the two ends and perhaps the value, by name or number: rider,driver or 2,3,5"),
        };

    private static string? AskedOp(ReadOptions options) =>
        "none".Equals(options.OpColumn, StringComparison.OrdinalIgnoreCase) ? null : options.OpColumn;

    private static int Number(string digits) =>
        int.TryParse(digits, CultureInfo.InvariantCulture, out int n) && n is > 0 and <= Row.MaxColumns
            ? n - 1
            : throw new ArgumentException(
                $"--columns and --op-column count from 1 to {Row.MaxColumns}, not {Wording.Quote(digits)}");

    private static int Named(string name, SampleRow? header, Remarks remarks)
    {
        if (header is null)
        {
            throw remarks.Fault(null, $"no header names a column {Wording.Quote(name)}; give its number, from 1");
        }

        int column = IndexOf(header.Cells, name);
        if (column < 0 || Array.LastIndexOf(header.Cells, header[column]) != column)
        {
            throw remarks.Fault(
                header.Line,
                $"{(column < 0 ? "no" : "more than one")} column is named {Wording.Quote(name)}; the header has "
                + string.Join(", ", header.Cells.Take(20).Select(Wording.Quote)));
        }

        return column;
    }

    private static int FindOp(SampleRow? header, SampleRow[] data, int[] asked, Remarks remarks)
    {
        string[] names = header?.Cells ?? [];
        int op = IndexOf(names, "op");
        if (op >= 0 && !asked.Contains(op))
        {
            return op;
        }

        // Under any other name, or none, a column of inserts and deletes must not be passed over in silence.
        int width = data.Length > 0 ? data[0].Width : 0;
        op = Enumerable.Range(0, width > 2 ? width : 0).Except(asked)
            .FirstOrDefault(
                column => 4 * data.Count(row => Operations.IsSpeltOut(row[column])) >= 3 * data.Length, -1);
        if (op < 0 || (header is not null && ColumnNames.Plain(header[op]) is "operation" or "action"))
        {
            return op;
        }

        // After the ends, + and - are the signs of a signed network, and - alone is an empty cell.
        bool signs = op >= 2 && !data.Any(row => row[op].Length > 1 && Operations.IsSpeltOut(row[op]));
        return signs ? -1 : throw remarks.Fault(
            data[0].Line,
            $"column {op + 1} seems to say insert or delete; give --op-column {op + 1}, or --op-column none");
    }
}
