using System.Buffers;
using System.Text;
using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats.Conversions;

/// <summary>Converted rows as CSV, a row at a time. It remembers where each of its lines came from.</summary>
internal sealed class RowStream(IEnumerable<ConvertedRow> rows) : ForwardStream
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n");

    private readonly IEnumerator<ConvertedRow> _rows = rows.GetEnumerator();
    private readonly StringBuilder _text = new();

    // From its first line on, each run's origin goes up by its step: 1 for a sheet, 0 for JSON on one line.
    private readonly List<(long First, long Origin, long Step)> _runs = [];
    private ReadOnlyMemory<byte> _unread;
    private long _lines;

    /// <summary>The line of the converted file that gave a line of this stream. Any thread may ask.</summary>
    public long Origin(long line)
    {
        lock (_runs)
        {
            int found = _runs.BinarySearch((line, long.MaxValue, 0));
            (long first, long origin, long step) = ~found > 0 ? _runs[~found - 1] : (0, 0, 1);
            return origin + (step * (line - first));
        }
    }

    public override int Read(Span<byte> buffer)
    {
        if (_unread.IsEmpty && _rows.MoveNext())
        {
            Take(_rows.Current);
        }

        int count = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    private void Take(ConvertedRow row)
    {
        Note(_lines + 1, row.Line);
        _text.Clear();
        foreach ((int index, string cell) in row.Cells.Index())
        {
            bool quoted = cell.AsSpan().ContainsAny(NeedQuotes) || (index == 0 && cell.TrimStart() is ['#' or '%', ..]);
            _text.Append(index > 0 ? "," : "")
                .Append(quoted ? $"\"{cell.Replace("\"", "\"\"").Replace("\r\n", "\n").Replace('\r', '\n')}\"" : cell);
        }

        _unread = Encoding.UTF8.GetBytes(_text.Append('\n').ToString());
        _lines += _unread.Span.Count((byte)'\n');
    }

    private void Note(long line, long origin)
    {
        lock (_runs)
        {
            if (_runs is [.., var last] && last.First == line - 1)
            {
                _runs[^1] = last with { Step = origin - last.Origin };
            }
            else if (_runs.Count == 0 || Origin(line) != origin)
            {
                _runs.Add((line, origin, 0));
            }
        }
    }
}
