using System.Text;
using MatchingGrpc.Core;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats.Tables;

/// <summary>Edge lists, CSV and TSV: one update per row.</summary>
internal sealed class TableSource(LineReader lines, ReadOptions options, TableLayout layout)
    : UpdateSource(lines, options)
{
    private readonly Row _row = new(lines, layout.Delimiter);
    private readonly ColumnChoice _columns = layout.Columns;
    private readonly TableDoubts _doubts = new(layout, options, lines.Remarks);
    private readonly byte[][] _header = [.. (layout.Header?.Cells ?? []).Select(Encoding.UTF8.GetBytes)];
    private long _line;

    public override string Description => layout.Describe(Weighted);

    public override long Line => _line;

    protected override bool Read(UpdateBatch batch)
    {
        _line = Lines.Number;
        if (Lines.Line.AsSpan().TrimStart(" \t"u8) is [(byte)'#' or (byte)'%', ..] marked && IsComment(marked))
        {
            return false;
        }

        bool paired = _row.TryRead();
        if (_line <= layout.LastTopLine)
        {
            return false;
        }

        if (!paired)
        {
            throw Fault("a quote opens a field and does not close at its end; within quotes, write a quote twice");
        }

        if (_row.Width == 0 || RepeatsHeader())
        {
            return false;
        }

        ReadOnlySpan<byte> u = _row[_columns.U];
        ReadOnlySpan<byte> v = _row[_columns.V];
        if (u.IsEmpty || v.IsEmpty || (v is [(byte)'#'] && layout.Delimiter == Delimiters.Spaces))
        {
            throw EmptyEnd(u.IsEmpty ? _columns.U : _columns.V);
        }

        _doubts.Watch(_row, _line);
        if (_columns.Op < 0 || Operation() == UpdateKind.Insert)
        {
            Insert(batch, u, v, _row[_columns.Weight]);
        }
        else
        {
            batch.Delete(u, v);
        }

        return true;
    }

    protected override void CheckEnd() => _doubts.Conclude();

    // CSV knows no comments, and "#cats" is a fine id. Elsewhere, and before a space, the mark starts a comment.
    private bool IsComment(ReadOnlySpan<byte> marked)
    {
        _row.Cut();

        // A spreadsheet's errors, such as #N/A and #REF!, turn up among numbers too.
        bool couldBeId = layout.HasNames || _row[0] is [.., (byte)'!' or (byte)'?'] or [_, _, (byte)'/', _];
        if (!couldBeId || _line <= layout.LastTopLine || _row.Width < 2)
        {
            return true;
        }

        bool spaced = marked[1] is (byte)' ' or (byte)'\t' or (byte)'#' or (byte)'%';
        bool delimited = layout.Delimiter != Delimiters.Spaces;
        bool comment = spaced || !delimited;
        bool couldBeRow =
            layout.Data.Length == 0 ? !spaced : _row.Width == layout.Data[0].Width && (delimited || !spaced);
        if ((couldBeRow || !comment) && Lines.Remarks.IsNew(Doubt.Comment))
        {
            Lines.Remarks.Warn(Doubt.Comment, _line, comment
                ? $"{Wording.Quote(marked)} is taken for a comment; if it is an edge, put its first id in quotes"
                : $"{Wording.Quote(marked)} is read as an edge; if it is a comment, put a space after the mark");
        }

        return comment;
    }

    private bool RepeatsHeader()
    {
        int same = 0;
        while (same < _header.Length && _row[same].SequenceEqual(_header[same]))
        {
            same++;
        }

        return same == _row.Width && same == _header.Length;
    }

    private UpdateKind Operation() => Operations.Parse(_row[_columns.Op])
        ?? throw Fault($"the operation {Wording.Quote(_row[_columns.Op])} is unknown; there are {Operations.Known}");

    private GraphFileException EmptyEnd(int column)
    {
        bool first = layout.Data.Length == 0 || _line <= layout.Data[0].Line;
        bool uncut = first ? layout.Data.All(row => row.Width < 2) : _row.Width == 1 && _row[0].Contains((byte)' ');
        string advice = uncut
            ? $"; if {Delimiters.Name(layout.Delimiter)} do not separate the columns, give --delimiter"
            : !first ? ""
            : $"; if the table begins below, give --skip {_line}, or choose other --columns";
        string row = Wording.Quote(Lines.Line);
        return Fault($"an edge needs two ends, and {row} has none in column {column + 1}{advice}");
    }
}
