using System.Buffers;

namespace MatchingGrpc.Formats.Text;

/// <summary>Cuts a stream into lines of valid UTF-8, ended by LF, CRLF or CR, without copying them.</summary>
internal sealed class LineReader(
    Stream stream, LineDecoder decoder, Remarks remarks, CancellationToken cancellation = default)
{
    /// <summary>Room for a METIS vertex with two million neighbours.</summary>
    public const int MaxLineBytes = 16 << 20;

    private const int OpeningBytes = 4096;

    // One search finds the line's end and proves that the line needs no decoding.
    private static readonly SearchValues<byte> Notable =
        SearchValues.Create([0, (byte)'\n', (byte)'\r', .. Enumerable.Range(0x80, 0x80).Select(b => (byte)b)]);

    private readonly Queue<byte[]> _peeked = new();
    private byte[] _buffer = new byte[64 << 10];
    private ArraySegment<byte> _line = ArraySegment<byte>.Empty;
    private Task<int>? _reading;
    private int _start;
    private int _wholeLinesEnd;
    private int _end;
    private bool _afterCarriageReturn;
    private bool _ended;

    public Remarks Remarks => remarks;

    /// <summary>The current line, valid until the next call of any method.</summary>
    public ArraySegment<byte> Line => _line;

    /// <summary>The number of the current line, from 1.</summary>
    public long Number { get; private set; }

    private long NextUnseen => Number + _peeked.Count + 1;

    public GraphFileException Fault(string cause) => remarks.Fault(Number, cause);

    public bool MoveNext()
    {
        if (_peeked.TryDequeue(out byte[]? peeked))
        {
            _line = peeked;
        }
        else if (!Cut())
        {
            return false;
        }

        Number++;
        return true;
    }

    /// <summary>One line further ahead, or null at the end. <see cref="MoveNext"/> still yields it.</summary>
    public byte[]? Peek()
    {
        if (!Cut())
        {
            return null;
        }

        byte[] line = [.. _line];
        _peeked.Enqueue(line);
        return line;
    }

    /// <summary>Whether <see cref="Peek"/> can answer, after waiting for a silent pipe at most so long.</summary>
    public bool CanPeek(TimeSpan pause)
    {
        while (_start >= _wholeLinesEnd && !_ended)
        {
            MakeRoom();

            // A thread of its own, because a busy pool would pass for a silent pipe.
            _reading ??= Task.Factory.StartNew(
                ReadMore, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            if (Task.WaitAny([_reading], pause) < 0)
            {
                return false;
            }

            Fill();
        }

        return true;
    }

    /// <summary>The first bytes, up to the end of a line that is not blank. None is used up.</summary>
    public ReadOnlySpan<byte> Opening()
    {
        while (!_ended && _end < OpeningBytes && !_buffer.AsSpan(0, _end).TrimStart(" \t\r\n"u8).ContainsAny("\r\n"u8))
        {
            Fill();
        }

        return _buffer.AsSpan(0, Math.Min(_end, OpeningBytes));
    }

    /// <summary>The bytes themselves, for a file that turns out not to be made of lines.</summary>
    public Stream Rest() => new RestStream(this);

    private bool Cut()
    {
        while (_start >= _wholeLinesEnd)
        {
            if (_ended)
            {
                return false;
            }

            Fill();
        }

        ReadOnlySpan<byte> rest = _buffer.AsSpan(_start, _wholeLinesEnd - _start);
        int length = rest.IndexOfAny(Notable);
        if (rest[length] is (byte)'\n' or (byte)'\r')
        {
            _line = new(_buffer, _start, length);
        }
        else
        {
            length = rest.IndexOfAny((byte)'\n', (byte)'\r');
            _line = decoder.Decode(new(_buffer, _start, length), NextUnseen);
        }

        _start += length + 1;
        _afterCarriageReturn = rest[length] == '\r';
        SkipLineFeed();
        return true;
    }

    private void SkipLineFeed()
    {
        if (_afterCarriageReturn && _start < _end)
        {
            _start += _buffer[_start] == '\n' ? 1 : 0;
            _afterCarriageReturn = false;
        }
    }

    private void Fill()
    {
        cancellation.ThrowIfCancellationRequested();
        MakeRoom();
        int count = _reading is null ? ReadMore() : _reading.GetAwaiter().GetResult();
        _reading = null;
        _ended = count == 0;
        if (_ended && Math.Max(_start, _wholeLinesEnd) < _end)
        {
            _buffer[_end] = (byte)'\n';
            count = 1;
        }

        int last = _buffer.AsSpan(_end, count).LastIndexOfAny((byte)'\n', (byte)'\r');
        _wholeLinesEnd = last < 0 ? _wholeLinesEnd : _end + last + 1;
        _end += count;
        SkipLineFeed();
    }

    private int ReadMore()
    {
        try
        {
            return stream.Read(_buffer.AsSpan(_end));
        }
        catch (Exception e) when (e is IOException or InvalidDataException)
        {
            throw remarks.Fault(NextUnseen, TextInput.Cause(e));
        }
    }

    private void MakeRoom()
    {
        if (_start > 0)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
            _wholeLinesEnd = 0;
        }

        if (_end == MaxLineBytes)
        {
            throw remarks.Fault(NextUnseen, $"the line is too long: the limit is {MaxLineBytes >> 20} MiB");
        }

        if (_end == _buffer.Length)
        {
            Array.Resize(ref _buffer, 4 * _end);
        }
    }

    private int Drain(Span<byte> target)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_start == _end && !_ended)
        {
            (_start, _end) = (0, 0);
            _end = ReadMore();
            _ended = _end == 0;
        }

        int count = Math.Min(target.Length, _end - _start);
        _buffer.AsSpan(_start, count).CopyTo(target);
        _start += count;
        return count;
    }

    private sealed class RestStream(LineReader reader) : ForwardStream
    {
        public override int Read(Span<byte> buffer) => reader.Drain(buffer);
    }
}
