using MatchingGrpc.Core.Hosting;
using MatchingGrpc.Core.Planning;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Coordination;

/// <summary>Keeps a graph's <see cref="Room"/> as large as its <see cref="Footprint"/>, ahead of each batch.</summary>
internal sealed class GraphMemory
{
    private readonly Room _room;
    private readonly Limits _limits;
    private readonly Footprint _footprint;

    // What the plan at hand needs of the graphs' share.
    private long _planBytes;

    public GraphMemory(Engine engine, Room room, Limits limits)
    {
        (Engine, _room, _limits) = (engine, room, limits);
        _footprint = new Footprint(engine, limits.MaxMemory);
        engine.AdmitPlan = AdmitPlan;
    }

    public Engine Engine { get; }

    /// <summary>Takes room for a graph that is about to be restored, and so refuses a hopeless one unread.</summary>
    /// <exception cref="RefusalException">There is no room.</exception>
    public void Expect(Figures figures) => Take(_footprint.AtLeast(figures.Vertices, figures.Edges), spareBytes: 0);

    /// <summary>Takes room for a planned batch. A small one that adds nothing needs none.</summary>
    /// <exception cref="RefusalException">There is no room.</exception>
    public void Admit(Plan plan, int encodedBytes)
    {
        long copies = _room.IsLoading ? 0 : _limits.Memory.ForBatch(encodedBytes);
        (long now, long needed) = (_footprint.Bytes, Needed());
        if (needed > now && !_room.IsLoading && Heap.IsNearlyFull(_limits))
        {
            throw Limit.Memory.Exceeded(_limits, "the node's heap is nearly full");
        }

        if (needed > _room.Bytes && (needed > _limits.MaxMemory || !_room.TryResize(needed)))
        {
            Engine.Refine(plan);
            if (Needed() > now)
            {
                Take(Needed(), _footprint.SpareBytesWith(plan));
            }
        }

        _planBytes = 0;

        // The plan is gone before the batch is copied for the store.
        long Needed() => _footprint.BytesWith(plan) + Math.Max(copies, _planBytes);
    }

    /// <summary>Gives back what a batch did not need.</summary>
    public void Settle()
    {
        _planBytes = 0;
        _room.Overdraw(_footprint.Bytes);
    }

    private void AdmitPlan(long bytes)
    {
        _planBytes = _room.IsLoading ? 0 : _limits.Memory.ForPlan(bytes);
        if (_planBytes > 0)
        {
            Take(_footprint.Bytes + _planBytes, spareBytes: 0);
        }
    }

    private void Take(long bytes, long spareBytes)
    {
        // A graph that an earlier release or a higher limit let grow still loads if it fits with nothing to spare.
        if (_room.IsLoading && bytes - spareBytes > _limits.MaxMemory)
        {
            throw Limit.Memory.Exceeded(_limits, $"the stored graph needs {NodeMemory.Mebibytes(bytes)} or more");
        }

        try
        {
            _room.Resize(Math.Max(bytes, _room.Bytes));
        }
        catch (RefusalException full) when (Engine.MemoryAdvice.Length > 0 && !_room.IsLoading)
        {
            throw new RefusalException(full.Detail, full.Message + Engine.MemoryAdvice);
        }
    }
}
