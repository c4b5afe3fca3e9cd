using MatchingGrpc.Core;
using MatchingGrpc.Formats.Conversions;
using MatchingGrpc.Formats.Matrices;

namespace MatchingGrpc.Formats.Tables;

/// <summary>How a table of any shape divides into title, header and data.</summary>
/// <param name="Delimiter">What separates the columns.</param>
/// <param name="LastTopLine">The line where the last row above the data begins, or 0.</param>
/// <param name="Title">The rows above the header that are not comments.</param>
/// <param name="Header">The row that names the columns.</param>
/// <param name="Data">The sample's rows of data.</param>
/// <param name="ConvertedFrom">What the file is, if not text in columns.</param>
internal sealed record TableLayout(
    char Delimiter, long LastTopLine, SampleRow[] Title, SampleRow? Header, SampleRow[] Data, string? ConvertedFrom)
{
    /// <summary>Whether ids may be other than numbers, and so might begin like a comment.</summary>
    public bool HasNames { get; } = Data.Length == 0 || Data.Any(row => !SampleRow.IsNumber(row[0]));

    /// <summary>Whether the header shows that the first column is the index of pandas or R.</summary>
    public bool HasIndex => Header is { Width: > 2 } && ColumnNames.NamesRowIds(Header[0]);

    public int Width => Data.Select(row => row.Width).Append(Header?.Width ?? 0).Max();

    /// <summary>The columns of a first and a last name, if together they are one id.</summary>
    public (int First, int Last)? FullName { get; init; }

    /// <summary>The columns that the header names as a first and a last name, if another could be their mate.</summary>
    public (int First, int Last)? Halves => Header is not null && ColumnNames.Halves(Header.Cells) is var (first, last)
        && Header.Cells.Where((_, column) => column != first && column != last).Any(n => !ColumnNames.NamesValues(n))
            ? (first, last)
            : null;

    /// <summary>This layout with a full name, if the user asks for one, or if an id would be half of one.</summary>
    public TableLayout WithNames(ReadOptions options, int[] ids, int[] others) => this with
    {
        FullName = options.Columns is not null ? ColumnChoice.Joined(options)
            : Halves is var (first, last) && ids.Contains(first) != ids.Contains(last)
                && !others.Except(ids).Intersect([first, last]).Any() ? Halves
            : null,
    };

    /// <summary>The columns that make up the id in a column.</summary>
    public int[] Parts(int column) =>
        FullName is var (first, last) && (column == first || column == last) ? [first, last] : [column];

    /// <summary>Those columns as <c>--columns</c> takes them.</summary>
    public string Spell(int column) => string.Join('+', Parts(column).Select(part => part + 1));

    public string Id(Func<int, string> cells, int column) => string.Join(' ', Parts(column).Select(cells)).Trim();

    /// <summary>
    /// The likeliest column to say whose each row is: no time or measure, and if possible no two alike.
    /// </summary>
    public Column? RowOwner(IEnumerable<Column> candidates)
    {
        bool Measures(Column column) => column.HoldsNumbers
            && (column.Index > 0 || (Header is not null && Questions.Grid(Header).Length > 0))
            && !ColumnNames.NamesIds(column.Name) && !ColumnNames.WordsOf(column.Name).Any(ColumnNames.NamesVertices)
            && !MatrixSample.Count(column.Cells) && !column.Cells.All(id => id.Length > 3 && id.All(char.IsAsciiDigit));

        TableLayout joined = this with { FullName = Halves };
        bool Repeats(Column column) =>
            Data.DistinctBy(row => joined.Id(part => row[part], column.Index)).Count() < Data.Length;
        return candidates.OrderBy(column => column.Cells.Length == 0 || ColumnNames.NamesResponses(column.Name)
                || (column.HoldsTimes && Header is not null))
            .ThenBy(Repeats)
            .ThenBy(Measures)
            .FirstOrDefault();
    }

    /// <summary>This layout with only some of its columns.</summary>
    public TableLayout Only(int[] columns) =>
        this with { Header = Header?.Only(columns), Data = [.. Data.Select(row => row.Only(columns))] };

    public Column[] Columns() => [.. Enumerable.Range(0, Width).Select(index => new Column(Header, Data, index))];

    /// <summary>Whether <c>--ignore-columns</c> names a column.</summary>
    public bool IsIgnored(int column, ReadOptions options) => ColumnChoice.Ignores(options, Header, column);

    /// <summary>The column that gives the batches their time, or -1.</summary>
    public int TimeColumn(ReadOptions options) => options.Clock == Clock.Batches
        ? Array.FindIndex(Header?.Cells ?? [], name => ColumnNames.Plain(name) == "time")
        : -1;

    /// <summary>What a message calls a column.</summary>
    public string Label(int column) => ColumnNames.Label(Header, column);

    /// <summary>What a message calls the columns of an id.</summary>
    public string IdLabel(int column) => string.Join(" + ", Parts(column).Select(Label));

    /// <summary>The flags that divide the file in this way.</summary>
    public IEnumerable<string> Flags(Conversion? conversion)
    {
        if ((conversion is null ? $"--delimiter {Delimiters.Argument(Delimiter)}" : conversion.Flags) is string source)
        {
            yield return source;
        }

        // No flag describes a header in a comment or of several rows, and none is needed for one of JSON's keys.
        if ((Header ?? Data.FirstOrDefault()) is { IsMarked: false } first && conversion?.Header is null
            && (Header is null || first.Line == LastTopLine))
        {
            yield return Header is null ? $"--skip {LastTopLine} --header no" : $"--skip {first.Line - 1} --header yes";
        }
    }

    public string Describe(string plainText, params string?[] details)
    {
        string kind = ConvertedFrom ?? Delimiter switch
        {
            Delimiters.Spaces => plainText,
            '\t' => "TSV",
            ',' => "CSV",
            _ => $"CSV with {Delimiters.Name(Delimiter)}",
        };
        string?[] top = [kind, Title.Length > 0 ? "title skipped" : null, Header is null ? "no header" : null];
        return string.Join(", ", top.Concat(details).OfType<string>());
    }
}
