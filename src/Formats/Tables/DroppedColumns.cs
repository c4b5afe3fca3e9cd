using System.Text;
using MatchingGrpc.Core;
using MatchingGrpc.Formats.Text;
using MatchingGrpc.Formats.Values;

namespace MatchingGrpc.Formats.Tables;

/// <summary>Watches the columns of a long table that are not read, but would change the answer.</summary>
internal sealed class DroppedColumns
{
    private static readonly string[] Refusals =
    [
        .. ("conflict declined rejected cancelled canceled cancel unavailable forbidden inactive ended expired closed "
            + "removed deleted unfollow unfriend unlink disconnect leave left end down off").Split(' '),
    ];

    private readonly TableLayout _layout;
    private readonly ColumnChoice _read;
    private readonly Remarks _remarks;
    private readonly bool _valued;
    private readonly int _time = -1;
    private readonly TimeOrder _order;
    private (int Column, byte[] Yes)[] _allYes = [];

    public DroppedColumns(TableLayout layout, ColumnChoice read, ReadOptions options, Remarks remarks)
    {
        (_layout, _read, _remarks) = (layout, read, remarks);
        _order = new(remarks);
        _valued = options.Objective != Objective.Pairs || options.Weighted || options.Words is not null;
        Column[] dropped =
        [
            .. layout.Columns().Where(column => column.Index != read.U && column.Index != read.V
                && column.Index != read.Op && !(_valued && column.Index == read.Value)
                && !(layout.Header is not null && ColumnNames.NamesRowIds(column.Name) && column.Index == 0)),
        ];
        if (read.Op >= 0 || options.Window is not null)
        {
            _time = dropped.FirstOrDefault(column => column.HoldsTimes
                || (column.HoldsNumbers && ColumnNames.MayNameMoments(column.Name)))?.Index ?? -1;
        }

        // To name the value's column, or none, is to say that the others do not matter.
        if (options.Columns?.Split(',').Length != 3)
        {
            NoteEndTime(dropped);
            NoteFlags(dropped);
            NoteQuantities(_valued ? [] : dropped);
        }
    }

    public void Watch(Row row, long line)
    {
        if (_time >= 0)
        {
            _order.Watch(row[_time], line);
        }

        // A table that is sorted by its flags shows the first no only after the sample.
        foreach ((int column, byte[] yes) in _allYes)
        {
            if (!row[column].IsEmpty && !row[column].SequenceEqual(yes))
            {
                string[] cells = [.. new[] { yes, row[column].ToArray() }.Select(Encoding.UTF8.GetString)];
                _allYes = [.. _allYes.Where(other => other.Column != column)];
                if (SaysNo(cells[1]))
                {
                    WarnOfFlags(column, cells, line);
                }
            }
        }
    }

    private static bool SaysNo(string cell) =>
        Ticks.Parse(cell) == false || Refusals.Contains(cell, StringComparer.OrdinalIgnoreCase);

    private void NoteEndTime(Column[] dropped)
    {
        Column[] filled = [.. dropped.Where(column => column.Cells.Length > 0 && !column.HoldsWords)];
        Column[] times = [.. filled.Where(column => column.HoldsTimes)];
        Column? end = filled.FirstOrDefault(column => ColumnNames.NamesEndTimes(column.Name))
            ?? (_read.Op < 0 ? times.ElementAtOrDefault(1) : null)
            ?? filled.FirstOrDefault(column => times.Length > 0 && ColumnNames.Plain(column.Name) == "duration");
        if (end is not null)
        {
            _remarks.Warn(
                Doubt.EndTime,
                _layout.Header?.Line ?? _layout.Data[0].Line,
                $"column {end.Label} seems to hold an end time, but edges that have ended are read too; leave out "
                + "their rows, or write each start and end as a row with insert or delete in a column \"op\"");
        }
    }

    // "12 km" and "0:45" are no numbers, so the reader of values does not see them.
    private void NoteQuantities(Column[] dropped)
    {
        static bool HasUnit(string cell) => cell.TrimEnd("abcdefghijklmnopqrstuvwxyz".ToCharArray()) is var number
            && number != cell && cell.Length - number.Length <= 5 && Numeral.Parse(number.Trim()) is not null;
        static bool IsQuantity(Column column) => column.Varies && !column.HoldsNumbers
            && (column.Cells.All(HasUnit) || ColumnNames.WordsOf(column.Name).Any(word => word is "duration" or "eta"));

        if (dropped.FirstOrDefault(IsQuantity) is Column quantity)
        {
            _remarks.Warn(
                Doubt.UnusedValues,
                _layout.Data[0].Line,
                $"the values in column {quantity.Label} are left unused; to use them, write them as plain numbers "
                + "and give --objective cost, value or pairs-then-value");
        }
    }

    private void NoteFlags(Column[] dropped)
    {
        foreach (Column column in dropped.Where(column => !ColumnNames.NamesIds(column.Name)))
        {
            string[] cells =
                [.. _layout.Data.Select(row => row[column.Index]).Distinct(StringComparer.OrdinalIgnoreCase)];
            bool worded = column.HoldsWords && cells.Length <= 5;
            bool ticksAndBlanks = column.HoldsTicks && worded && cells.Contains("") && _read.Op < 0;
            if (((column.HoldsTicks || worded) && cells.Length > 1 && cells.Any(SaysNo)) || ticksAndBlanks)
            {
                WarnOfFlags(column.Index, cells, _layout.Header?.Line ?? _layout.Data[0].Line);
            }
            else if (column.HoldsTicks && cells is [var yes] && !SaysNo(yes))
            {
                _allYes = [.. _allYes, (column.Index, Encoding.UTF8.GetBytes(yes))];
            }
        }
    }

    private void WarnOfFlags(int column, string[] cells, long line)
    {
        string words =
            string.Join(',', cells.Select(cell => $"{cell}={(SaysNo(cell) || Ticks.IsGap(cell) ? "none" : 1)}"));
        string ends = $"--columns {_read.U + 1},{_read.V + 1}";
        _remarks.Warn(
            Doubt.Flags,
            line,
            $"column {_layout.Label(column)} holds yes/no or 0/1 flags, but every row is read as an edge; " + (_valued
                ? $"leave out the rows that say no, or give {ends},{_read.Value + 1} to keep them"
                : $"to leave out those that say no, give {ends},{column + 1} --words {Wording.Argument(words)}"));
    }
}
