using MatchingGrpc.Formats.Tables;
using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats.Shapes;

/// <summary>The signs that the rows of a table are not its edges, or are not cut into their cells as meant.</summary>
internal sealed class RowSigns(TableSample table, TableLayout layout)
{
    private readonly SampleRow[] _data = layout.Data;
    private readonly Column[] _columns = layout.Columns();

    /// <summary>Surveys export the questions and their ids below the header, and others the columns' types.</summary>
    public Sign? FurtherHeaderRows()
    {
        SampleRow? last = _data.Take(3).LastOrDefault(IsHeader);
        if (last is null || last == table.Rows[0] || last == _data[^1] || _data.Skip(3).Any(IsHeader))
        {
            return null;
        }

        (int, int)? ends = ColumnNames.Ends(layout.Header?.Cells ?? []);
        string columns = ends is var (u, v) and not (0, 1) ? $" --columns {u + 1},{v + 1}" : "";
        return new(
            $"{Wording.Quote(last.Text)} looks like a further header row",
            $"give --skip {last.Line} --header no{columns}",
            IsStrong: HasImportIds(last));
    }

    public Sign? Punctuation()
    {
        if (_data.All(row => row.Width > 2 && row[1] is "->" or "--" or "-" or "<->" or "=>" or ":"))
        {
            bool several = _columns.Length > 3 && !_columns[3].HoldsNumbers;
            string flags = several ? "--format lists --columns 1,3-" : "--columns 1,3";
            return new($"{Wording.Quote(_data[0][1])} is no vertex", $"give {flags}", IsStrong: true);
        }

        // "(1, 2)" would give the ids "(1" and "2)", and in "1: 2 3" the vertex "1:" is not the vertex "1".
        bool colons = _data.All(row => row[0].EndsWith(':') || (layout.Header is null && row[0].Contains(": ")));
        bool tuples =
            _data.All(row => row[0] is ['(', ..] && !row[0].Contains(')') && row.Text.TrimEnd(',') is [.., ')']);
        return colons || tuples
            ? new(
                $"{Wording.Quote(_data[0][0])} seems to be an id with punctuation",
                colons ? "for a vertex and its neighbours, give --format lists" : "write an edge as two bare ids",
                IsStrong: true)
            : null;
    }

    public Sign? NamesSplitAtSpaces()
    {
        if (layout.Delimiter != Delimiters.Spaces || layout.Header is not null)
        {
            return null;
        }

        // What follows the names shows that a row is one edge: NetworkX's attributes, or a value.
        int[] counts = [.. _data.Select(row => row.Cells.TakeWhile(IsName).Count())];
        bool closed = _data.Zip(counts).All(row => row.First.Width > row.Second);
        bool many = counts.Min() > 1 && (counts.Max() > 3 || counts.Distinct().Count() > 1)
            && (closed || _columns[0].DistinctCount < _data.Length);
        bool numbered = _data.Length > 1 && _columns is
            [{ HoldsWords: true, Varies: false }, _, { HoldsWords: true, Varies: false }, { HoldsWords: false }, ..];
        string example = Wording.Quote(_data[Array.IndexOf(counts, counts.Max())].Text);
        return many || numbered
            ? new(
                $"the names in {example} seem to be split at their spaces",
                "put each name in quotes, or separate the two with a comma or a tab",
                IsStrong: many && closed)
            : null;
    }

    public Sign? TwoLongRows()
    {
        if (table.Rows is not [var upper, var lower, ..] || table.Rows.Length > 3 || upper.Width != lower.Width
            || !table.File.Sample.IsWholeFile || _columns.Any(column => column.HoldsTimes))
        {
            return null;
        }

        bool labelled = upper[0] != lower[0] && ColumnNames.NamesBothEnds([upper[0], lower[0]]);
        bool OfOneKind(SampleRow row) => row.Cells.Skip(labelled ? 1 : 0) is var ids
            && (ids.All(IsName) || ids.All(id => id.All(char.IsAsciiDigit)));
        int usual = labelled ? 2 : table.Rows.Length == 3 ? 7 : IsName(upper[0]) ? 3 : 4;
        return upper.Width > usual && (labelled || layout.Header is null) && OfOneKind(upper) && OfOneKind(lower)
            ? new(
                "the ends of the edges may stand in two long rows",
                "transpose the table, so that they stand in two columns; for a matrix, give --format matrix; for "
                    + "lists, give --format lists",
                IsStrong: labelled || upper.Width > 4)
            : null;
    }

    private static bool IsName(string cell) =>
        cell is not ['{' or '#', ..] && cell.Any(char.IsLetter) && !SampleRow.IsNumber(cell);

    private static bool HasImportIds(SampleRow row) => row.Text.Contains("ImportId", StringComparison.Ordinal);

    private static bool IsHeader(SampleRow row)
    {
        static bool IsTypeOrRule(string cell) => (cell.Length > 2 && cell.Trim('-', '=', ':').Length == 0)
            || cell.Trim('<', '>').ToLowerInvariant()
                is "string" or "str" or "text" or "chr" or "int" or "integer" or "float" or "double" or "dbl";
        static bool IsPhrase(string cell) => cell.EndsWith('?') || (!cell.Any(char.IsAsciiDigit)
            && cell.Split(' ')[^1] is var last && ColumnNames.IsVertexWord(last)
            && (last == cell || char.IsLower(last[0])));

        return HasImportIds(row) || (row.Width > 1 && (row.Cells.All(IsTypeOrRule) || row.Cells.Take(2).All(IsPhrase)));
    }
}
