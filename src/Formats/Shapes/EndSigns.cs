using MatchingGrpc.Core;
using MatchingGrpc.Formats.Forms;
using MatchingGrpc.Formats.Matrices;
using MatchingGrpc.Formats.Tables;

namespace MatchingGrpc.Formats.Shapes;

/// <summary>
/// The signs that each row is an edge, but not between its first two cells. Names such as "source" and "target"
/// overrule them all.
/// </summary>
internal sealed class EndSigns(TableSample table, TableLayout layout)
{
    private readonly SampleRow[] _data = layout.Data;

    private readonly Column[] _columns =
        ColumnNames.Ends(layout.Header?.Cells ?? []) is null ? layout.Columns()[(layout.HasIndex ? 1 : 0)..] : [];

    public Sign? RelationBetween()
    {
        if (_columns is not [var first, { HoldsWords: true } middle, var third, .. var rest]
            || ColumnNames.NamesVertices(middle.Name))
        {
            return null;
        }

        bool said = FormatDetector.Extension(table.File.Name) == ".sif" || ColumnNames.NamesRelations(middle.Name);
        bool few = _data.Length > 2 && 2 * middle.DistinctCount <= _data.Length
            && middle.DistinctCount < third.DistinctCount && !middle.Cells.Intersect(first.Cells).Any();
        bool ids = !third.HoldsTimes && !third.HoldsTicks
            && (third.HoldsWords || (!first.HoldsWords && third.Cells.Intersect(first.Cells).Any()));
        bool several = layout.Header is null && rest is [{ HoldsWords: true }, ..];
        return said || (few && ids)
            ? new(
                $"column {middle.Label} looks like a relation between the ends",
                several ? "give --format lists --columns 1,3-" : Choose(first, third),
                IsStrong: said)
            : null;
    }

    /// <summary>Small numbers between two columns of names: a place, an age or a count.</summary>
    public Sign? RankBetween() =>
        _columns is [{ HoldsWords: true } first, { HoldsNumbers: true } middle, { HoldsWords: true } third, ..]
        && layout.Header is not null && table.Options.Words is null
        && !ColumnNames.NamesVertices(middle.Name) && !ColumnNames.NamesIds(middle.Name)
        && middle.Cells.All(cell => cell.Length < 3 || !cell.All(char.IsAsciiDigit))
        && CouldBeEnd(third) && !ColumnNames.NamesLabels(third.Name)
            ? new(
                $"column {middle.Label} looks like a rank or a measure",
                Choose(first, third),
                IsStrong: table.Options.Objective != Objective.Pairs)
            : null;

    /// <summary>Two columns that go one to one would be their own matching, with nothing to choose.</summary>
    public Sign? IdAndItsLabel()
    {
        if (_columns is not [var id, var label, .. var rest] || _data.Length < 2
            || rest.Where(CouldBeEnd).MaxBy(column => column.DistinctCount) is not Column other)
        {
            return null;
        }

        int couples = _data.DistinctBy(row => (row[id.Index], row[label.Index])).Count();
        bool oneToOne = couples == id.DistinctCount && couples == label.DistinctCount;
        bool said = ColumnNames.NamesLabels(label.Name)
            || (id.Name.Length > 0 && ColumnNames.Stem(id.Name) == ColumnNames.Stem(label.Name));
        bool halves = ColumnNames.Stem(id.Name) is "first" or "given" && ColumnNames.NamesLabels(label.Name);
        return halves || (oneToOne && (said || (couples < _data.Length && couples > 1)))
            ? new(
                $"columns {id.Label} and {label.Label} look like an id and its label, not like two ends",
                Choose(id, other),
                IsStrong: said || halves)
            : null;
    }

    /// <summary>A first column that only tells the rows apart, where the header does not show it.</summary>
    public Sign? RowNames()
    {
        if (layout.Columns() is not [var first, var second, var third, ..] || _data.Length < 2 || layout.HasIndex)
        {
            return null;
        }

        bool counts = MatrixSample.Count(first.Cells) && first.Cells.Length == _data.Length;
        bool quoted = _data.All(row => row.Text.StartsWith('"')) && first.DistinctCount == _data.Length;
        bool unnamed = (layout.Header ?? table.Rows[0]).Width is var width
            && table.Rows[^1].Width == width + 1 && _data.Skip(1).All(row => row.Width == width + 1);
        bool idle = _columns.Length > 0
            && (!ColumnNames.NamesVertices(first.Name) || ColumnNames.Plain(first.Name) is "id" or "row");
        bool named = ColumnNames.NamesBothEnds([second.Name, third.Name]);
        return (unnamed && (counts || quoted)) || (counts && idle && (named || (second.HoldsWords && third.HoldsWords)))
            ? new("the first column seems only to number or name the rows", Choose(second, third), unnamed || named)
            : null;
    }

    private static bool CouldBeEnd(Column column) => column is { Varies: true, HoldsTimes: false, HoldsTicks: false }
        && (column.HoldsWords || ColumnNames.NamesIds(column.Name) || ColumnNames.NamesVertices(column.Name));

    private static string Choose(Column u, Column v) => $"give --columns {u.Index + 1},{v.Index + 1}";
}
