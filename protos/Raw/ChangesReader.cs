using Google.Protobuf;
using MatchingGrpc.V1;

namespace MatchingGrpc.Raw;

/// <summary>Walks over the pairs of an encoded <see cref="Changes"/> with no object per pair.</summary>
internal ref struct ChangesReader(ReadOnlySpan<byte> changes)
{
    private static readonly MessageParser<Changes> KnownFields = Changes.Parser.WithDiscardUnknownFields(true);

    private ReadOnlySpan<byte> _rest = changes;

    /// <summary>Whether the current pair was added, and not removed.</summary>
    public bool Added { get; private set; }

    public ReadOnlySpan<byte> U { get; private set; }

    public ReadOnlySpan<byte> V { get; private set; }

    /// <summary>The number of bytes after the current pair.</summary>
    public readonly int Remaining => _rest.Length;

    /// <exception cref="InvalidProtocolBufferException">The bytes are no protobuf.</exception>
    public bool MoveNext()
    {
        while (!_rest.IsEmpty)
        {
            ReadOnlySpan<byte> rest = _rest;
            Added = rest[0] == WireTags.Delimited(Changes.AddedFieldNumber);
            if (WireTags.TryTake(ref rest, Added ? Changes.AddedFieldNumber : Changes.RemovedFieldNumber, out var pair))
            {
                WireTags.TryTake(ref pair, Pair.UFieldNumber, out var u);
                WireTags.TryTake(ref pair, Pair.VFieldNumber, out var v);
                if (pair is [] or [WireTags.Number, .. { Length: sizeof(double) }])
                {
                    U = u;
                    V = v;
                    _rest = rest;
                    return true;
                }
            }

            // A later release may add fields. The generated code drops them and encodes the rest in the usual way.
            _rest = KnownFields.ParseFrom(_rest).ToByteArray();
        }

        return false;
    }
}
