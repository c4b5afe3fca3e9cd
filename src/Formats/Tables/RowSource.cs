using System.Text;
using MatchingGrpc.Core;
using MatchingGrpc.Formats.Accounting;
using MatchingGrpc.Formats.Text;
using MatchingGrpc.Formats.Values;

namespace MatchingGrpc.Formats.Tables;

/// <summary>A table of any shape. It passes over title, header, comments and empty rows.</summary>
internal abstract class RowSource : UpdateSource
{
    private readonly byte[][] _header;
    private readonly TableAccount _account;
    private readonly int _timeColumn;
    private long _line;

    protected RowSource(InputFile file, TableReading reading, int maxCells = Row.MaxColumns)
        : base(file.Lines, file.Options)
    {
        TableLayout layout = Layout = reading.Layout;
        _account = new(file, reading);
        Flags = string.Join(' ', layout.Flags(file.Conversion).Prepend(reading.Flags));
        Cells = new(file.Lines, layout.Delimiter, maxCells);
        _header = [.. (layout.Header?.Cells ?? []).Select(Encoding.UTF8.GetBytes)];
        _timeColumn = layout.TimeColumn(file.Options);
        Values.Numbers.Customary = layout.Delimiter == ';' ? DecimalMark.Comma : DecimalMark.Point;
    }

    public sealed override string Flags { get; }

    public sealed override long Line => _line;

    protected TableLayout Layout { get; }

    /// <summary>The current row.</summary>
    protected Row Cells { get; }

    protected sealed override bool Read(UpdateBatch batch) => (IsMidLine || TakeRow()) && ReadRow(batch);

    /// <summary>Adds the current row's next update, if it has one. False if the row is not data after all.</summary>
    protected abstract bool ReadRow(UpdateBatch batch);

    /// <summary>The id in a column of the current row, which may be half of a name.</summary>
    protected ReadOnlySpan<byte> Id(int column) =>
        Layout.FullName is null ? Cells[column] : Encoding.UTF8.GetBytes(Layout.Id(Cells.Text, column));

    /// <summary>The ids in a column of the sample.</summary>
    protected IEnumerable<string> Sampled(int column) =>
        Layout.Data.Select(row => Layout.Id(part => row[part], column));

    private bool TakeRow()
    {
        _line = Lines.Number;
        if (Lines.Line.AsSpan().TrimStart(" \t"u8) is [(byte)'#' or (byte)'%', ..] marked && IsComment(marked))
        {
            return false;
        }

        bool paired = Cells.TryRead();
        if (_line <= Layout.LastTopLine || (paired ? Cells.Width == 0 || RepeatsHeader() : throw Fault(Row.OpenQuote)))
        {
            return false;
        }

        _account.Watch(Cells, _line);
        if (_timeColumn >= 0 && !Cells[_timeColumn].IsEmpty)
        {
            Time = ReadTime(Cells[_timeColumn]);
        }

        return true;
    }

    private double ReadTime(ReadOnlySpan<byte> cell) =>
        Values.Numbers.Read(cell, _line) is not (double time and >= 0 and <= 1e12)
        ? throw Fault($"the time {Wording.Quote(cell)} is no number of seconds from 0 to 10^12")
        : time < Time ? throw Fault($"time runs backwards at {Wording.Quote(cell)}; sort the rows by time")
        : time;

    // CSV knows no comments, and "#cats" is a fine id. Elsewhere, and before a space, the mark starts a comment.
    private bool IsComment(ReadOnlySpan<byte> marked)
    {
        Cells.Cut();

        // A spreadsheet's errors, such as #N/A and #REF!, turn up among numbers too.
        bool couldBeId = Layout.HasNames || Cells[0] is [.., (byte)'!' or (byte)'?'] or [_, _, (byte)'/', _];
        if (!couldBeId || _line <= Layout.LastTopLine || Cells.Width < 2)
        {
            return true;
        }

        bool spaced = marked[1] is (byte)' ' or (byte)'\t' or (byte)'#' or (byte)'%';
        bool delimited = Layout.Delimiter != Delimiters.Spaces;
        bool comment = spaced || !delimited;
        bool couldBeRow =
            Layout.Data.Length == 0 ? !spaced : Cells.Width == Layout.Data[0].Width && (delimited || !spaced);
        if ((couldBeRow || !comment) && Lines.Remarks.IsNew(Doubt.Comment))
        {
            Lines.Remarks.Warn(Doubt.Comment, _line, comment
                ? $"{Wording.Quote(marked)} is taken for a comment; if it is an edge, put its first id in quotes"
                : $"{Wording.Quote(marked)} is read as an edge; if it is a comment, put a space after the mark");
        }

        return comment;
    }

    // Exports that were joined end to end repeat their header. One of numbers may equal a row by chance.
    private bool RepeatsHeader()
    {
        int same = 0;
        while (same < _header.Length && Cells[same].SequenceEqual(_header[same]))
        {
            same++;
        }

        return same == Cells.Width && same == _header.Length && !Layout.Header!.Cells.All(SampleRow.IsNumber);
    }
}
