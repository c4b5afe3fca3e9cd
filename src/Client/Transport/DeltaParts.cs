using System.Buffers;
using Google.Protobuf;
using MatchingGrpc.Raw;
using MatchingGrpc.V1;

namespace MatchingGrpc.Client.Transport;

/// <summary>Joins the parts of the deltas and snapshots of one call. Parts left over die with the call.</summary>
internal sealed class DeltaParts
{
    private ArrayBufferWriter<byte>? _changes;
    private List<int> _ignored = [];
    private Changes? _pairs;

    /// <summary>Returns the whole delta with its last part, and null before.</summary>
    public MatchingDelta? Add(RawDelta part, string incarnation)
    {
        if (_changes is null && !part.More)
        {
            return new(incarnation, part, part.Changes) { IgnoredUpdates = part.IgnoredUpdates };
        }

        // Encoded messages that follow each other are the encoding of their merger.
        (_changes ??= new()).Write(part.Changes.Span);
        _ignored.AddRange(part.IgnoredUpdates);
        if (part.More)
        {
            return null;
        }

        var whole = new MatchingDelta(incarnation, part, UnsafeByteOperations.UnsafeWrap(_changes.WrittenMemory))
        {
            IgnoredUpdates = _ignored,
        };
        _changes = null;
        _ignored = [];
        return whole;
    }

    /// <summary>Returns the whole snapshot with its last part, and null before.</summary>
    public MatchingDelta? Add(Snapshot part)
    {
        (_pairs ??= new()).Added.Add(part.Pairs);
        if (part.More)
        {
            return null;
        }

        var whole = new MatchingDelta(part, _pairs);
        _pairs = null;
        return whole;
    }
}
