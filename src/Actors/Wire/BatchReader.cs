using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Google.Protobuf;
using MatchingGrpc.Core;
using MatchingGrpc.Raw;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Wire;

/// <summary>
/// Reads an encoded <see cref="Batch"/> into an <see cref="UpdateBatch"/> with no object per update. It knows only
/// the plain encoding, with fields in order and none unknown or twice, and leaves all else to the generated code.
/// </summary>
internal static class BatchReader
{
    private static readonly MessageParser<Batch> KnownFields = Batch.Parser.WithDiscardUnknownFields(true);

    /// <summary>Limits that refuse nothing: what was stored under higher limits must still be read.</summary>
    public static Limits NoLimits { get; } = new() { MaxIdBytes = int.MaxValue, MaxBatchUpdates = int.MaxValue };

    /// <returns>The batch in its plain encoding, which means the same to every later release.</returns>
    /// <exception cref="RefusalException">The batch is malformed or passes a limit.</exception>
    public static ByteString Read(ByteString encoded, UpdateBatch batch, Limits limits)
    {
        if (TryRead(encoded.Span, batch, limits))
        {
            return encoded;
        }

        ByteString plain = Normalize(encoded, limits);
        return TryRead(plain.Span, batch, limits)
            ? plain
            : throw new InvalidOperationException("The generated code wrote a batch that is not plain.");
    }

    // Precompiled code could not inline Core, and would run for the first thousands of batches.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryRead(ReadOnlySpan<byte> rest, UpdateBatch batch, Limits limits)
    {
        batch.Clear();
        int maxIdBytes = limits.MaxIdBytes;
        int maxUpdates = limits.MaxBatchUpdates;
        while (WireTags.TryTake(ref rest, Batch.UpdatesFieldNumber, out var update))
        {
            int field = update.IsEmpty ? 0 : update[0] >> 3;
            if (field is < Update.InsertEdgeFieldNumber or > Update.SetWeightFieldNumber
                || !WireTags.TryTake(ref update, field, out var body)
                || !update.IsEmpty)
            {
                return false;
            }

            WireTags.TryTake(ref body, Edge.UFieldNumber, out var u);
            ReadOnlySpan<byte> v = default;
            if (field != Update.RemoveVertexFieldNumber)
            {
                WireTags.TryTake(ref body, Edge.VFieldNumber, out v);
            }

            if (field <= Update.DeleteEdgeFieldNumber && body.IsEmpty)
            {
                batch.Add(field == Update.InsertEdgeFieldNumber ? UpdateKind.Insert : UpdateKind.Delete, u, v);
            }
            else if (!TryAddOther(field, u, v, body, batch))
            {
                return false;
            }

            if (Math.Max(u.Length, v.Length) > maxIdBytes || batch.Count > maxUpdates)
            {
                throw batch.Count > maxUpdates ? TooManyUpdates(limits) : IdTooLong(limits, u, v, batch.Count - 1);
            }
        }

        return rest.IsEmpty;
    }

    private static bool TryAddOther(
        int field, ReadOnlySpan<byte> u, ReadOnlySpan<byte> v, ReadOnlySpan<byte> tail, UpdateBatch batch)
    {
        switch (field)
        {
            case Update.RemoveVertexFieldNumber when tail is [] or [WireTags.Side, (byte)V1.Side.Left]:
                batch.RemoveVertex(u, Core.Side.Left);
                return true;
            case Update.RemoveVertexFieldNumber when tail is [WireTags.Side, (byte)V1.Side.Right]:
                batch.RemoveVertex(u, Core.Side.Right);
                return true;
            case Update.SetWeightFieldNumber when tail.IsEmpty:
                batch.SetWeight(u, v, 0);
                return true;
            case Update.SetWeightFieldNumber when tail is [WireTags.Number, .. { Length: sizeof(double) } weight]:
                batch.SetWeight(u, v, BinaryPrimitives.ReadDoubleLittleEndian(weight));
                return true;
            default:
                return false;
        }
    }

    private static ByteString Normalize(ByteString encoded, Limits limits)
    {
        Batch parsed;
        try
        {
            // Counting first keeps a flood of two-byte updates from becoming millions of objects.
            parsed = Count(encoded) <= limits.MaxBatchUpdates
                ? KnownFields.ParseFrom(encoded)
                : throw TooManyUpdates(limits);
        }
        catch (Exception e) when (e is InvalidProtocolBufferException or InvalidOperationException)
        {
            throw new RefusalException(ErrorReason.BadUpdate, $"the batch is malformed: {e.Message}");
        }

        for (int index = 0; index < parsed.Updates.Count; index++)
        {
            string? cause = parsed.Updates[index] switch
            {
                { KindCase: Update.KindOneofCase.None } =>
                    "set one of insert_edge, delete_edge, remove_vertex and set_weight",
                { RemoveVertex.Side: var side } when !Enum.IsDefined(side) => $"side {side} is unknown",
                _ => null,
            };
            if (cause is not null)
            {
                throw RefusalException.ForUpdate(new ErrorDetail { Reason = ErrorReason.BadUpdate }, index, cause);
            }
        }

        return parsed.ToByteString();
    }

    private static int Count(ByteString encoded)
    {
        using var input = new CodedInputStream(encoded.ToByteArray());
        int count = 0;
        for (uint tag; (tag = input.ReadTag()) != 0; input.SkipLastField())
        {
            count += tag == WireTags.Delimited(Batch.UpdatesFieldNumber) ? 1 : 0;
        }

        return count;
    }

    private static RefusalException TooManyUpdates(Limits limits) =>
        Limit.BatchUpdates.Exceeded(limits, "the batch has too many updates");

    private static RefusalException IdTooLong(Limits limits, ReadOnlySpan<byte> u, ReadOnlySpan<byte> v, int index) =>
        Limit.IdBytes.Exceeded(limits, $"an id of {Math.Max(u.Length, v.Length)} bytes is too long", index);
}
