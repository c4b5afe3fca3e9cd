using Google.Protobuf;
using MatchingGrpc.Raw;

namespace MatchingGrpc.Actors.Wire;

/// <summary>Cuts a delta between its pairs into parts that a client with default settings accepts.</summary>
internal static class DeltaParts
{
    /// <summary>A part ends with the pair that passes this size, which leaves ample room below 4 MiB.</summary>
    private const int PartBytes = 3 << 20;

    /// <summary>The most bytes of an ignored update's position.</summary>
    private const int PositionBytes = 5;

    public static IEnumerable<RawDelta> Of(RawDelta delta)
    {
        // A part that was cut before stays as it is.
        if (delta.More || delta.Changes.Length + ((long)PositionBytes * delta.IgnoredUpdates.Count) <= PartBytes)
        {
            return [delta];
        }

        RawDelta head = delta.Clone();
        head.IgnoredUpdates.Clear();
        (head.Changes, head.More) = (ByteString.Empty, true);
        List<RawDelta> parts = [];
        for (ReadOnlyMemory<byte> rest = delta.Changes.Memory; !rest.IsEmpty; rest = rest[parts[^1].Changes.Length..])
        {
            ByteString changes = UnsafeByteOperations.UnsafeWrap(rest[..FirstPartLength(rest.Span)]);
            parts.Add(new RawDelta(head) { Changes = changes });
        }

        parts.AddRange(
            from positions in delta.IgnoredUpdates.Chunk(PartBytes / PositionBytes)
            select new RawDelta(head) { IgnoredUpdates = { positions } });
        parts[^1].More = false;
        return parts;
    }

    private static int FirstPartLength(ReadOnlySpan<byte> changes)
    {
        var reader = new ChangesReader(changes);
        int length = 0;
        while (length < PartBytes && reader.MoveNext())
        {
            length = changes.Length - reader.Remaining;
        }

        return length;
    }
}
