using MatchingGrpc.Formats.Lists;
using MatchingGrpc.Formats.Tables;
using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats.Shapes;

/// <summary>The signs of rows that each list several neighbours.</summary>
internal sealed class ListSigns(TableSample table, TableLayout layout)
{
    // Lists begin within the first few columns, after a name, an address and the like.
    private const int MaxLeadingColumns = 6;

    private readonly Column[] _columns = layout.Columns();
    private readonly SampleRow[] _data = layout.Data;
    private readonly string[] _header = layout.Header?.Cells ?? [];

    /// <summary>The first column that could hold the vertex of each row.</summary>
    private int Vertex =>
        _columns.Skip(layout.HasIndex ? 1 : 0).FirstOrDefault(column => !column.HoldsTimes)?.Index ?? 0;

    public static bool ChoiceColumns(TableSample table) =>
        table.Options.Header != false
        && table.Rows.Take(20).Any(row => ListLayout.Choices(row) is [_, _, ..] choices && !choices.Contains(0));

    // "pick 1,pick 2,time" may well be an edge list, so this does not decide.
    public Sign? ChoicesBeforeTheirVertex() =>
        table.Options.Header != false
        && ListLayout.VertexAfterChoices(layout, layout.Header ?? table.Rows[0]) is string columns
            ? new(
                "the first columns seem to hold choices, and a later one who chooses",
                $"give --format lists --columns {columns}",
                IsStrong: false)
            : null;

    public Sign? SeveralInOneCell()
    {
        // Where the ends are clear, further columns are notes or tags.
        (int U, int V)? ends = ColumnNames.Ends(_header);
        bool clear = layout.Header is null
            || (ColumnNames.NamesBothEnds(_header) && !ColumnNames.NamesLabels(_columns[1].Name));
        IEnumerable<Column> candidates = layout.Delimiter == Delimiters.Spaces ? []
            : ends is var (_, v) ? [_columns[v]]
            : _columns.Skip(Vertex + 1).Take(clear ? 1 : _columns.Length);
        foreach (Column column in candidates.Where(c => !c.HoldsTimes && !(c.Index > Vertex + 1 && c.HoldsNumbers)))
        {
            if (CellLists.Evident(column.Cells) is char mark)
            {
                string example = Wording.Quote(column.Cells.First(cell => cell.Contains(mark)));
                return new(
                    $"column {column.Label} seems to list several ids in one cell, as in {example}",
                    $"give --format lists --columns {(ends?.U ?? Vertex) + 1},{column.Index + 1}",
                    IsStrong: CellLists.ShareIds(column.Cells));
            }
        }

        return null;
    }

    public Sign? SameIdsInLaterColumns()
    {
        bool named = ColumnNames.NamesBothEnds(_header);
        int first = Enumerable.Range(Vertex + 1, named ? 1 : MaxLeadingColumns)
            .FirstOrDefault(i => i + 1 < _columns.Length && GoOn(_columns[i], _columns[i + 1]), -1);
        if (first < 0 || _columns[Vertex].DistinctCount < _data.Length - (_data.Length / 5))
        {
            return null;
        }

        bool Belongs(Column column) => column.Cells.Length == 0 || (column.HoldsWords && layout.Header is null)
            || _columns[first..column.Index].Any(earlier => earlier.Cells.Intersect(column.Cells).Any());
        int end = first + 2 + _columns.Skip(first + 2).TakeWhile(Belongs).Count();
        string[] second = _columns[first + 1].Cells;
        return new(
            $"columns {first + 1} to {end} look like lists of neighbours or choices",
            $"give --format lists --columns {Vertex + 1},{first + 1}-{(end == _columns.Length ? "" : end)}",
            IsStrong: !named && 2 * second.Count(_columns[first].Cells.Contains) >= second.Length);
    }

    /// <summary>Rows of ids that differ in length, or are long, or whose neighbours list them back.</summary>
    public Sign? AdjacencyRows()
    {
        bool words = _columns[1].HoldsWords;
        bool HoldsIds(Column column) => !column.HoldsTimes && (words
            ? column.HoldsWords && !column.Cells.Any(cell => cell is ['{' or '#', ..])
            : column.Cells.All(cell => cell.All(char.IsAsciiDigit)));

        if (_columns.Length < 3 || !_columns.Skip(2).All(HoldsIds) || _header.Length == _columns.Length)
        {
            return null;
        }

        int widths = _data.DistinctBy(row => row.Width).Count();
        bool once = _columns[0].DistinctCount == _data.Length && _data.Length > 1 && layout.Header is null;
        bool spaced = words && layout.Delimiter == Delimiters.Spaces;
        return widths > 2 || (once && (widths > 1 || (words && _columns.Length > 3) || ListEachOther()))
            ? new(
                "the rows look like adjacency lists" + (spaced ? ", or like names that are split at spaces" : ""),
                "give --format lists" + (spaced ? ", or put each name in quotes" : ""),
                IsStrong: once && widths > 2)
            : null;
    }

    // A list names no id twice, while columns of kinds or places agree in many a row.
    private bool GoOn(Column one, Column next)
    {
        SampleRow top = layout.Header ?? table.Rows[0];
        bool numbered = top[one.Index] is [.. { Length: > 1 } stem, '1'] && top[next.Index] == $"{stem}2"
            && !_data[^1][one.Index].StartsWith(stem, StringComparison.Ordinal);
        return one is { HoldsWords: true, HoldsTicks: false } && next is { HoldsWords: true, HoldsTicks: false }
            && (numbered || one.Cells.Intersect(next.Cells).Any())
            && _data.All(row => row[one.Index] != row[next.Index] || row[one.Index].Length == 0);
    }

    private bool ListEachOther()
    {
        HashSet<(string, string)> listed = [.. _data.SelectMany(row => row.Cells.Skip(1).Select(id => (row[0], id)))];
        return listed.All(arc => arc.Item1 != arc.Item2
            && (listed.Contains((arc.Item2, arc.Item1)) || !_columns[0].Cells.Contains(arc.Item2)))
            && 2 * listed.Count(arc => listed.Contains((arc.Item2, arc.Item1))) > listed.Count;
    }
}
