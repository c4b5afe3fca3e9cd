using MatchingGrpc.Core;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats;

/// <summary>
/// Passes a source's updates on, and deletes an edge once none of the last rows names it. The deletion goes out
/// before the row that causes it, so no batch ends with more edges than the window has rows.
/// </summary>
internal sealed class SlidingWindow(UpdateSource source, int rowCount) : IUpdateSteps
{
    private readonly Dictionary<byte[], long> _lastRows = new(ByteKeys.Comparer);
    private readonly Queue<byte[]?> _rows = new();
    private readonly UpdateBatch _held = new();
    private byte[] _key = [];
    private long _row;

    private bool HoldsUpdate => _held.Count > 0;

    public bool Step(UpdateBatch batch)
    {
        if (!HoldsUpdate)
        {
            if (!source.Step(_held))
            {
                return false;
            }

            if (!HoldsUpdate)
            {
                return true;
            }

            Enter();
            if (Expire() is byte[] expired)
            {
                int joint = Array.IndexOf(expired, ByteKeys.Joint);
                batch.Delete(expired.AsSpan(0, joint), expired.AsSpan(joint + 1));
                return true;
            }
        }

        batch.Append(_held, 0);
        _held.Clear();
        return true;
    }

    private void Enter()
    {
        ReadOnlySpan<byte> u = _held.Ids.U(0);
        ReadOnlySpan<byte> v = _held.Ids.V(0);
        int order = source.Bipartite ? -1 : u.SequenceCompareTo(v);
        ReadOnlySpan<byte> key = order < 0 ? ByteKeys.Join(u, v, ref _key) : ByteKeys.Join(v, u, ref _key);
        var lastRows = _lastRows.GetAlternateLookup<ReadOnlySpan<byte>>();
        byte[]? kept = null;
        _row++;
        if (_held.Kinds[0] == UpdateKind.Delete)
        {
            lastRows.Remove(key);
        }
        else if (order != 0)
        {
            kept = lastRows.TryGetValue(key, out byte[]? known, out _) ? known : key.ToArray();
            _lastRows[kept] = _row;
        }

        _rows.Enqueue(kept);
    }

    private byte[]? Expire() =>
        _rows.Count > rowCount && _rows.Dequeue() is byte[] key
        && _lastRows.GetValueOrDefault(key) == _row - rowCount && _lastRows.Remove(key)
            ? key
            : null;
}
