using System.Text;
using MatchingGrpc.Core;
using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats.Capacities;

/// <summary>
/// Puts capacities among a file's updates. Those with a side go first. Any other goes just before the first edge
/// that names its vertex, which shows the side.
/// </summary>
internal sealed class CapacityFeed(IUpdateSteps source, List<Capacity> capacities, Remarks remarks) : IUpdateSteps
{
    private readonly Queue<Capacity> _due = new(capacities.Where(capacity => capacity.Side is not null));

    private readonly Dictionary<byte[], Capacity> _unsided = capacities.Where(capacity => capacity.Side is null)
        .ToDictionary(capacity => Encoding.UTF8.GetBytes(capacity.Id), ByteKeys.Comparer);

    private readonly Dictionary<byte[], Capacity> _unmet =
        capacities.DistinctBy(capacity => capacity.Id)
            .ToDictionary(capacity => Encoding.UTF8.GetBytes(capacity.Id), ByteKeys.Comparer);

    private readonly UpdateBatch _held = new();
    private bool _sawEdge;

    public bool Step(UpdateBatch batch)
    {
        if (_due.Count == 0 && _held.Count == 0)
        {
            if (!source.Step(_held))
            {
                Conclude();
                return false;
            }

            if (_held.Count > 0)
            {
                _sawEdge = true;
                Meet(_held.Ids.U(0), Side.Left);
                Meet(_held.Ids.V(0), Side.Right);
            }
        }

        if (_due.TryDequeue(out Capacity? capacity))
        {
            batch.SetCapacity(capacity.Id, capacity.Side!.Value, capacity.Mates);
        }
        else if (_held.Count > 0)
        {
            batch.Append(_held, 0);
            _held.Clear();
        }

        return true;
    }

    private void Meet(ReadOnlySpan<byte> id, Side side)
    {
        _unmet.GetAlternateLookup<ReadOnlySpan<byte>>().Remove(id);
        var unsided = _unsided.GetAlternateLookup<ReadOnlySpan<byte>>();
        if (!unsided.TryGetValue(id, out Capacity? capacity) || capacity.Side == side)
        {
            return;
        }

        if (capacity.Side is not null)
        {
            throw remarks.Fault(
                capacity.Line,
                $"{Wording.Quote(id)} is an id on both sides; add a column \"side\" that says left or right");
        }

        _due.Enqueue(unsided[id] = capacity with { Side = side });
    }

    private void Conclude()
    {
        // A file of capacities alone may well go to a graph that has the edges already.
        Capacity[] unmet = [.. _unmet.Values.Where(c => _sawEdge || c.Side is null).OrderBy(c => c.Line)];
        if (unmet is [var first, ..])
        {
            remarks.Warn(
                Doubt.Capacities,
                first.Line,
                $"no edge names {Wording.Quote(first.Id)}{(unmet.Length > 1 ? $" or {unmet.Length - 1} more" : "")}; "
                + "check the spelling"
                + (first.Side is null ? ", or add a column \"side\" to set the capacity all the same" : ""));
        }
    }
}
