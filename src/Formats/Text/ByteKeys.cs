namespace MatchingGrpc.Formats.Text;

/// <summary>Compares keys of bytes, so that a dictionary of them can be asked with a span.</summary>
internal sealed class ByteKeys : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
{
    public static readonly ByteKeys Comparer = new();

    // No UTF-8 text holds this byte, so it can join two ids into one key.
    public const byte Joint = 0xFF;

    /// <summary>The key of two ids in this order. It lies in the buffer, which grows as needed.</summary>
    public static ReadOnlySpan<byte> Join(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second, ref byte[] buffer)
    {
        int length = first.Length + 1 + second.Length;
        if (buffer.Length < length)
        {
            buffer = new byte[2 * length];
        }

        first.CopyTo(buffer);
        buffer[first.Length] = Joint;
        second.CopyTo(buffer.AsSpan(first.Length + 1));
        return buffer.AsSpan(0, length);
    }

    public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

    public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

    public int GetHashCode(byte[] key) => GetHashCode(key.AsSpan());

    public int GetHashCode(ReadOnlySpan<byte> alternate)
    {
        HashCode hash = default;
        hash.AddBytes(alternate);
        return hash.ToHashCode();
    }

    public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
}
