using System.Buffers;
using Google.Protobuf;
using MatchingGrpc.Raw;
using MatchingGrpc.V1;

namespace MatchingGrpc.Client.Transport;

/// <summary>Joins the parts of the deltas and snapshots of one call. Parts left over die with the call.</summary>
internal sealed class DeltaParts
{
    private ArrayBufferWriter<byte>? _changes;
    private RawDelta? _lists;
    private Snapshot? _snapshot;

    /// <summary>Returns the whole delta with its last part, and null before.</summary>
    public MatchingDelta? Add(RawDelta part, string incarnation)
    {
        if (_changes is null && !part.More)
        {
            return new(incarnation, part, part.Changes) { IgnoredUpdates = part.IgnoredUpdates };
        }

        // Encoded messages that follow each other are the encoding of their merger.
        (_changes ??= new()).Write(part.Changes.Span);
        (_lists ??= new()).MergeFrom(part);
        if (part.More)
        {
            return null;
        }

        _lists.ClearChanges();
        var whole = new MatchingDelta(incarnation, _lists, UnsafeByteOperations.UnsafeWrap(_changes.WrittenMemory))
        {
            IgnoredUpdates = _lists.IgnoredUpdates,
        };
        _changes = null;
        _lists = null;
        return whole;
    }

    /// <summary>Returns the whole snapshot with its last part, and null before.</summary>
    public MatchingDelta? Add(Snapshot part)
    {
        (_snapshot ??= new() { Graph = part.Graph, Cause = part.Cause }).Pairs.Add(part.Pairs);
        _snapshot.Offers.Add(part.Offers);
        if (part.More)
        {
            return null;
        }

        var whole = new MatchingDelta(_snapshot);
        _snapshot = null;
        return whole;
    }
}
