using MatchingGrpc.Core;
using MatchingGrpc.Core.Hosting;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Coordination;

/// <summary>Keeps a graph's <see cref="Room"/> as large as its <see cref="Footprint"/>, ahead of each batch.</summary>
internal sealed class GraphMemory(Engine engine, Room room, Limits limits)
{
    private readonly Footprint _footprint = new(engine, limits.MaxMemory);

    /// <summary>Takes room for a graph that is about to be restored, and so refuses a hopeless one unread.</summary>
    /// <exception cref="RefusalException">There is no room.</exception>
    public void Expect(Figures figures) => Take(_footprint.AtLeast(figures.Vertices, figures.Edges));

    /// <summary>Takes room for a batch. A small one that adds nothing needs none.</summary>
    /// <exception cref="RefusalException">There is no room.</exception>
    public void Prepare(UpdateBatch batch, int encodedBytes)
    {
        long passing = room.IsLoading ? 0 : limits.Memory.ForBatch(encodedBytes);
        long rough = _footprint.RoughlyWith(batch) + passing;
        if (rough > _footprint.Bytes && !room.IsLoading && Heap.IsNearlyFull(limits))
        {
            throw Limit.Memory.Exceeded(limits, "the node's heap is nearly full");
        }

        if (rough > room.Bytes && (rough > limits.MaxMemory || !room.TryResize(rough)))
        {
            long close = _footprint.CloselyWith(batch) + passing;
            if (close > _footprint.Bytes)
            {
                Take(close);
            }
        }
    }

    public void Note(UpdateBatch applied) => _footprint.Note(applied);

    /// <summary>Gives back what a batch did not need.</summary>
    public void Settle() => room.Overdraw(_footprint.Bytes);

    private void Take(long bytes)
    {
        // A graph that an earlier release or a higher limit let grow still loads if it fits without its copies.
        if (room.IsLoading && bytes - _footprint.BytesOfCopies > limits.MaxMemory)
        {
            throw Limit.Memory.Exceeded(limits, $"the stored graph needs {NodeMemory.Mebibytes(bytes)} or more");
        }

        room.Resize(Math.Max(bytes, room.Bytes));
    }
}
