using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using MatchingGrpc.Core;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Raw;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Wire;

/// <summary>
/// Each kind of update on the wire, both ways and with no object per update. It reads only the plain encoding, with
/// fields in order and none unknown, missing or twice.
/// </summary>
internal static class PlainBatch
{
    private static readonly int LastKind = (int)Enum.GetValues<Update.KindOneofCase>().Max();

    /// <summary>Encodes one update as a field of a <see cref="Batch"/>.</summary>
    // Precompiled code could not inline Core, and would run for the first thousands of batches.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static EdgeWriter Write(this EdgeWriter writer, UpdateBatch batch, int index)
    {
        ReadOnlySpan<byte> u = batch.Ids.U(index);
        ReadOnlySpan<byte> v = batch.Ids.V(index);
        return batch.Kinds[index] switch
        {
            UpdateKind.Insert => writer.InsertEdge(u, v),
            UpdateKind.Delete => writer.DeleteEdge(u, v),
            UpdateKind.RemoveVertex => writer.RemoveVertex(batch.VertexOf(index), batch.SideOf(index).ToMessage()),
            UpdateKind.SetWeight => writer.SetWeight(u, v, batch.Number(index)),
            UpdateKind.SetValue => writer.SetValue(u, v, batch.Number(index)),
            UpdateKind.Pin => writer.Pin(u, v, ifPaired: false),
            UpdateKind.PinIfPaired => writer.Pin(u, v, ifPaired: true),
            UpdateKind.Unpin => writer.Unpin(u, v),
            UpdateKind.SetCapacity => writer.Write(new Update
            {
                SetCapacity = new() { Vertex = VertexOf(batch, index), Capacity = (int)batch.Number(index) },
            }),
            UpdateKind.SetEdges => writer.Write(new Update { SetEdges = EdgesOf(batch, index) }),
            UpdateKind.AddVertex => writer.AddVertex(batch.VertexOf(index), batch.SideOf(index).ToMessage()),
        };
    }

    /// <exception cref="RefusalException">The batch passes a limit.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryRead(ReadOnlySpan<byte> rest, UpdateBatch batch, Limits limits, out bool listIgnored)
    {
        batch.Clear();
        listIgnored = false;
        int maxIdBytes = limits.MaxIdBytes;
        int maxUpdates = limits.MaxBatchUpdates;
        while (WireTags.TryTake(ref rest, Batch.UpdatesFieldNumber, out var update))
        {
            int field = update.IsEmpty ? 0 : update[0] >> 3;
            if (field > LastKind || !WireTags.TryTake(ref update, field, out var body) || !update.IsEmpty
                || !TryAdd((Update.KindOneofCase)field, body, batch, limits))
            {
                return false;
            }

            if (batch.Size > maxUpdates)
            {
                throw TooManyUpdates(limits);
            }

            if (body.Length > maxIdBytes)
            {
                int last = batch.Count - 1;
                CheckId(Math.Max(batch.Ids.U(last).Length, batch.Ids.V(last).Length), batch, limits);
            }
        }

        listIgnored = rest is [WireTags.ListIgnored, 1];
        return rest.IsEmpty || listIgnored;
    }

    public static RefusalException TooManyUpdates(Limits limits) =>
        Limit.BatchUpdates.Exceeded(limits, "the batch has too many updates");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryAdd(Update.KindOneofCase kind, ReadOnlySpan<byte> body, UpdateBatch batch, Limits limits)
    {
        // Every kind starts with an id or a vertex, and an edge goes on with another id.
        ReadOnlySpan<byte> afterFirst = body;
        WireTags.TryTake(ref afterFirst, 1, out var u);
        ReadOnlySpan<byte> tail = afterFirst;
        WireTags.TryTake(ref tail, 2, out var v);
        bool hasVertex = afterFirst.Length < body.Length;
        UpdateBatch? added = kind switch
        {
            Update.KindOneofCase.None => null,
            Update.KindOneofCase.InsertEdge => tail.IsEmpty ? batch.Add(UpdateKind.Insert, u, v) : null,
            Update.KindOneofCase.DeleteEdge => tail.IsEmpty ? batch.Add(UpdateKind.Delete, u, v) : null,
            Update.KindOneofCase.RemoveVertex => AddVertex(UpdateKind.RemoveVertex, body, batch),
            Update.KindOneofCase.SetWeight => (tail.IsEmpty ? 0 : Number(tail, WireTags.Number)) is double weight
                ? batch.Add(UpdateKind.SetWeight, u, v, weight)
                : null,
            Update.KindOneofCase.SetValue =>
                Number(tail, WireTags.Number) is double value ? batch.Add(UpdateKind.SetValue, u, v, value) : null,
            Update.KindOneofCase.Pin => tail is [] or [WireTags.IfPaired, 1]
                ? batch.Add(tail.IsEmpty ? UpdateKind.Pin : UpdateKind.PinIfPaired, u, v)
                : null,
            Update.KindOneofCase.Unpin => tail.IsEmpty ? batch.Add(UpdateKind.Unpin, u, v) : null,
            Update.KindOneofCase.SetCapacity => hasVertex && Capacity(afterFirst) is int capacity
                ? AddVertex(UpdateKind.SetCapacity, u, batch, capacity)
                : null,
            Update.KindOneofCase.SetEdges => hasVertex && AddVertex(UpdateKind.SetEdges, u, batch) is not null
                ? AddNeighbours(afterFirst, batch, limits)
                : null,
            Update.KindOneofCase.AddVertex => AddVertex(UpdateKind.AddVertex, body, batch),
        };
        return added is not null;
    }

    private static UpdateBatch? AddVertex(UpdateKind kind, ReadOnlySpan<byte> vertex, UpdateBatch batch, int number = 0)
    {
        WireTags.TryTake(ref vertex, V1.Vertex.IdFieldNumber, out var id);
        return vertex switch
        {
            [] or [WireTags.Side, (byte)V1.Side.Left] => batch.Add(kind, id, Core.Side.Left, number),
            [WireTags.Side, (byte)V1.Side.Right] => batch.Add(kind, id, Core.Side.Right, number),
            _ => null,
        };
    }

    private static UpdateBatch? AddNeighbours(ReadOnlySpan<byte> rest, UpdateBatch batch, Limits limits)
    {
        while (WireTags.TryTake(ref rest, VertexEdges.NeighboursFieldNumber, out var neighbour))
        {
            WireTags.TryTake(ref neighbour, Neighbour.IdFieldNumber, out var id);
            double? value = Number(neighbour, WireTags.NeighbourValue);
            if (value is null && !neighbour.IsEmpty)
            {
                return null;
            }

            CheckId(id.Length, batch, limits);
            batch.AddNeighbour(id, value);
            if (batch.Size > limits.MaxBatchUpdates)
            {
                throw TooManyUpdates(limits);
            }
        }

        return rest.IsEmpty ? batch : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double? Number(ReadOnlySpan<byte> field, byte tag) =>
        field.Length == 1 + sizeof(double) && field[0] == tag
            ? BinaryPrimitives.ReadDoubleLittleEndian(field[1..])
            : null;

    /// <summary>A varint of at most ten bytes, of which an int32 is the low bits.</summary>
    private static int? Capacity(ReadOnlySpan<byte> field)
    {
        if (field is not [WireTags.Capacity, .. { Length: <= 9 } more, < 0x80]
            || more.ContainsAnyInRange<byte>(0, 0x7f))
        {
            return null;
        }

        int capacity = 0;
        for (int at = field.Length - 1; at > 0; at--)
        {
            capacity = (capacity << 7) | (field[at] & 0x7f);
        }

        return capacity;
    }

    private static void CheckId(int bytes, UpdateBatch batch, Limits limits)
    {
        if (bytes > limits.MaxIdBytes)
        {
            throw Limit.IdBytes.Exceeded(limits, $"an id of {bytes} bytes is too long", batch.Count - 1);
        }
    }

    private static V1.Vertex VertexOf(UpdateBatch batch, int index) =>
        new() { Id = Encoding.UTF8.GetString(batch.VertexOf(index)), Side = batch.SideOf(index).ToMessage() };

    private static VertexEdges EdgesOf(UpdateBatch batch, int index)
    {
        var edges = new VertexEdges { Vertex = VertexOf(batch, index) };
        for ((int k, int end) = batch.NeighboursOf(index); k < end; k++)
        {
            edges.Neighbours.Add(new Neighbour { Id = batch.Neighbours.Decode(k).U });
            if (batch.NeighbourValue(k) is double value)
            {
                edges.Neighbours[^1].Value = value;
            }
        }

        return edges;
    }
}
