using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Google.Protobuf;
using MatchingGrpc.V1;

namespace MatchingGrpc.Raw;

/// <summary>
/// Encodes a <see cref="Batch"/> or a <see cref="Changes"/> from UTF-8 ids, to the same bytes as the generated code
/// and with no object per update.
/// </summary>
internal sealed class EdgeWriter
{
    /// <summary>The most that tags, lengths and a number add to an update's ids.</summary>
    private const int MaxOverhead = 40;

    private const int NumberBytes = 1 + sizeof(double);

    private byte[] _bytes = new byte[256];

    /// <summary>The number of bytes written.</summary>
    public int Length { get; private set; }

    public ReadOnlySpan<byte> Written => _bytes.AsSpan(0, Length);

    public void Clear() => Length = 0;

    public ByteString ToByteString() => ByteString.CopyFrom(_bytes, 0, Length);

    public EdgeWriter InsertEdge(ReadOnlySpan<byte> u, ReadOnlySpan<byte> v) =>
        WriteUpdate(Update.InsertEdgeFieldNumber, u, v, []);

    public EdgeWriter DeleteEdge(ReadOnlySpan<byte> u, ReadOnlySpan<byte> v) =>
        WriteUpdate(Update.DeleteEdgeFieldNumber, u, v, []);

    public EdgeWriter RemoveVertex(ReadOnlySpan<byte> id, Side side) =>
        WriteUpdate(Update.RemoveVertexFieldNumber, id, [], side == 0 ? [] : [WireTags.Side, (byte)side]);

    public EdgeWriter AddVertex(ReadOnlySpan<byte> id, Side side) =>
        WriteUpdate(Update.AddVertexFieldNumber, id, [], side == 0 ? [] : [WireTags.Side, (byte)side]);

    public EdgeWriter SetWeight(ReadOnlySpan<byte> u, ReadOnlySpan<byte> v, double weight) =>
        WriteUpdate(Update.SetWeightFieldNumber, u, v, weight == 0 ? [] : Number(stackalloc byte[NumberBytes], weight));

    public EdgeWriter SetValue(ReadOnlySpan<byte> u, ReadOnlySpan<byte> v, double value) =>
        WriteUpdate(Update.SetValueFieldNumber, u, v, Number(stackalloc byte[NumberBytes], value));

    public EdgeWriter Pin(ReadOnlySpan<byte> u, ReadOnlySpan<byte> v, bool ifPaired) =>
        WriteUpdate(Update.PinFieldNumber, u, v, ifPaired ? [WireTags.IfPaired, 1] : []);

    public EdgeWriter Unpin(ReadOnlySpan<byte> u, ReadOnlySpan<byte> v) =>
        WriteUpdate(Update.UnpinFieldNumber, u, v, []);

    /// <summary>Writes any update through the generated code, for the kinds that have messages within.</summary>
    public EdgeWriter Write(Update update)
    {
        int size = update.CalculateSize();
        byte[] bytes = Reserve(size);
        int at = WriteHeader(bytes, Length, Batch.UpdatesFieldNumber, size);
        update.WriteTo(bytes.AsSpan(at, size));
        Length = at + size;
        return this;
    }

    /// <summary>Sets <see cref="Batch.ListIgnored"/>, after the last update.</summary>
    public void ListIgnored()
    {
        byte[] bytes = Reserve(0);
        bytes[Length++] = WireTags.ListIgnored;
        bytes[Length++] = 1;
    }

    /// <summary>Writes a <see cref="Pair"/> with its value, or a <see cref="ValuedEdge"/>, as a field.</summary>
    public void WritePair(int field, ReadOnlySpan<byte> u, ReadOnlySpan<byte> v, double value)
    {
        byte[] bytes = Reserve(u.Length + v.Length);
        int at = WriteHeader(bytes, Length, field, SizeOfId(u) + SizeOfId(v) + NumberBytes);
        at = WriteId(bytes, WriteId(bytes, at, 1, u), 2, v);
        Length = at + Number(bytes.AsSpan(at, NumberBytes), value).Length;
    }

    /// <summary>Writes a <see cref="Pair"/> or an <see cref="Edge"/> as a field of the message being encoded.</summary>
    public void WritePair(int field, ReadOnlySpan<byte> u, ReadOnlySpan<byte> v)
    {
        byte[] bytes = Reserve(u.Length + v.Length);
        int at = WriteHeader(bytes, Length, field, SizeOfId(u) + SizeOfId(v));
        Length = WriteId(bytes, WriteId(bytes, at, 1, u), 2, v);
    }

    private static Span<byte> Number(Span<byte> field, double number)
    {
        field[0] = WireTags.Number;
        BinaryPrimitives.WriteDoubleLittleEndian(field[1..], number);
        return field;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SizeOfId(ReadOnlySpan<byte> id) => id.IsEmpty ? 0 : SizeOfField(id.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SizeOfField(int length) =>
        length + 1 + (length < 0x80 ? 1 : CodedOutputStream.ComputeLengthSize(length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteHeader(byte[] bytes, int at, int field, int length)
    {
        bytes[at++] = WireTags.Delimited(field);
        for (; length >= 0x80; length >>= 7)
        {
            bytes[at++] = (byte)(length | 0x80);
        }

        bytes[at] = (byte)length;
        return at + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteId(byte[] bytes, int at, int field, ReadOnlySpan<byte> id)
    {
        if (id.IsEmpty)
        {
            return at;
        }

        at = WriteHeader(bytes, at, field, id.Length);
        id.CopyTo(bytes.AsSpan(at));
        return at + id.Length;
    }

    private EdgeWriter WriteUpdate(int kind, ReadOnlySpan<byte> u, ReadOnlySpan<byte> v, ReadOnlySpan<byte> lastField)
    {
        byte[] bytes = Reserve(u.Length + v.Length);
        int size = SizeOfId(u) + SizeOfId(v) + lastField.Length;
        int at = WriteHeader(bytes, Length, Batch.UpdatesFieldNumber, SizeOfField(size));
        at = WriteHeader(bytes, at, kind, size);
        at = WriteId(bytes, WriteId(bytes, at, 1, u), 2, v);
        if (!lastField.IsEmpty)
        {
            lastField.CopyTo(bytes.AsSpan(at));
        }

        Length = at + lastField.Length;
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte[] Reserve(int idBytes)
    {
        int needed = checked(Length + idBytes + MaxOverhead);
        if (needed > _bytes.Length)
        {
            Array.Resize(ref _bytes, (int)Math.Max(needed, Math.Min(2L * _bytes.Length, Array.MaxLength)));
        }

        return _bytes;
    }
}
