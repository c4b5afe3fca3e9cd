namespace MatchingGrpc.Formats.Text;

/// <summary>Shows the first bytes of a stream that may be a pipe, and counts what has been read from it.</summary>
internal sealed class PeekedStream : ForwardStream
{
    private const int PeekedBytes = 4;

    private readonly Stream _inner;
    private ReadOnlyMemory<byte> _head;
    private long _position;

    public PeekedStream(Stream inner)
    {
        _inner = inner;
        byte[] head = new byte[PeekedBytes];
        _head = head.AsMemory(0, inner.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        _position = _head.Length;
    }

    /// <summary>The first bytes, until they are read.</summary>
    public ReadOnlySpan<byte> Head => _head.Span;

    /// <summary>How many bytes have been read. Any thread may ask.</summary>
    public long Taken => Volatile.Read(ref _position);

    public void SkipHead(int count) => _head = _head[count..];

    public override int Read(Span<byte> buffer)
    {
        if (_head.IsEmpty)
        {
            int read = _inner.Read(buffer);
            Volatile.Write(ref _position, _position + read);
            return read;
        }

        int count = Math.Min(buffer.Length, _head.Length);
        Head[..count].CopyTo(buffer);
        SkipHead(count);
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _inner.Dispose();
        }

        base.Dispose(disposing);
    }
}
