using System.Text;
using MatchingGrpc.Core;
using MatchingGrpc.Formats.Text;
using MatchingGrpc.Formats.Values;

namespace MatchingGrpc.Formats.Tables;

/// <summary>Edge lists, CSV and TSV: one update per row.</summary>
internal sealed class TableSource : UpdateSource
{
    private readonly TableLayout _layout;
    private readonly Row _row;
    private readonly ColumnChoice _columns;
    private readonly TableDoubts _doubts;
    private readonly byte[][] _header;
    private long _line;

    public TableSource(LineReader lines, ReadOptions options, TableLayout layout)
        : base(lines, options)
    {
        _layout = layout;
        _row = new(lines, layout.Delimiter);
        _columns = layout.Columns;
        _doubts = new(layout, options, lines.Remarks);
        _header = [.. (layout.Header?.Cells ?? []).Select(Encoding.UTF8.GetBytes)];
        Values.Place = $"column {ColumnNames.Label(layout.Header, Math.Max(0, _columns.Value))}";
        Values.Advice = $"; for another column, give --columns {_columns.U + 1},{_columns.V + 1},VALUE";
        Values.Numbers.Customary = layout.Delimiter == ';' ? DecimalMark.Comma : DecimalMark.Point;
        foreach (SampleRow row in _columns.Value < 0 ? [] : layout.Data)
        {
            Values.Numbers.Foresee(row[_columns.Value]);
        }
    }

    public override string Description =>
        _layout.Describe(Weighted ? "weight" : Values.AreUsed || Values.Words is not null ? "value" : null);

    public override (string Left, string Right)? EndNames =>
        _layout.Header is SampleRow header ? (header[_columns.U], header[_columns.V]) : null;

    public override long Line => _line;

    protected override bool Read(UpdateBatch batch)
    {
        _line = Lines.Number;
        if (Lines.Line.AsSpan().TrimStart(" \t"u8) is [(byte)'#' or (byte)'%', ..] marked && IsComment(marked))
        {
            return false;
        }

        bool paired = _row.TryRead();
        if (_line <= _layout.LastTopLine)
        {
            return false;
        }

        if (!paired)
        {
            throw Fault(Row.OpenQuote);
        }

        if (_row.Width == 0 || RepeatsHeader())
        {
            return false;
        }

        ReadOnlySpan<byte> u = _row[_columns.U];
        ReadOnlySpan<byte> v = _row[_columns.V];
        if (u.IsEmpty || v.IsEmpty || (v is [(byte)'#'] && _layout.Delimiter == Delimiters.Spaces))
        {
            throw EmptyEnd(u.IsEmpty ? _columns.U : _columns.V);
        }

        _doubts.Watch(_row, _line);
        Operation operation = _columns.Op < 0 ? Operation.Insert : ReadOperation();
        if (operation == Operation.Insert)
        {
            Insert(batch, u, v, _row[_columns.Value]);
        }
        else
        {
            Operations.Add(batch, operation, u, v);
        }

        return true;
    }

    protected override void CheckEnd() => _doubts.Conclude();

    // CSV knows no comments, and "#cats" is a fine id. Elsewhere, and before a space, the mark starts a comment.
    private bool IsComment(ReadOnlySpan<byte> marked)
    {
        _row.Cut();

        // A spreadsheet's errors, such as #N/A and #REF!, turn up among numbers too.
        bool couldBeId = _layout.HasNames || _row[0] is [.., (byte)'!' or (byte)'?'] or [_, _, (byte)'/', _];
        if (!couldBeId || _line <= _layout.LastTopLine || _row.Width < 2)
        {
            return true;
        }

        bool spaced = marked[1] is (byte)' ' or (byte)'\t' or (byte)'#' or (byte)'%';
        bool delimited = _layout.Delimiter != Delimiters.Spaces;
        bool comment = spaced || !delimited;
        bool couldBeRow =
            _layout.Data.Length == 0 ? !spaced : _row.Width == _layout.Data[0].Width && (delimited || !spaced);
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

    private Operation ReadOperation() => Operations.Parse(_row[_columns.Op])
        ?? throw Fault($"the operation {Wording.Quote(_row[_columns.Op])} is unknown; there are {Operations.Known}");

    private GraphFileException EmptyEnd(int column)
    {
        bool first = _layout.Data.Length == 0 || _line <= _layout.Data[0].Line;
        bool uncut = first ? _layout.Data.All(row => row.Width < 2) : _row.Width == 1 && _row[0].Contains((byte)' ');
        string advice = uncut
            ? $"; if {Delimiters.Name(_layout.Delimiter)} do not separate the columns, give --delimiter"
            : !first ? ""
            : $"; if the table begins below, give --skip {_line}, or choose other --columns";
        string row = Wording.Quote(Lines.Line);
        return Fault($"an edge needs two ends, and {row} has none in column {column + 1}{advice}");
    }
}
