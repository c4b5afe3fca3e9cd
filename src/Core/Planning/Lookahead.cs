using System.Diagnostics;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Planning;

/// <summary>
/// Plans the next batch on another thread while this one is applied and matched: it checks the updates, and looks up
/// their ids. That is safe from when a plain batch has made its new vertices until its bare ones are released, because
/// no id changes in between. The engine does itself whatever is left at that moment. It would have found the same, so
/// no delta depends on how far the other thread came, or on whether it ran at all.
/// </summary>
/// <param name="ids">The graph's.</param>
/// <param name="isSound">Whether each update of a batch passes the checks that need no graph.</param>
internal sealed class Lookahead(VertexIds ids, Predicate<UpdateBatch> isSound)
{
    /// <summary>The rest of a larger batch is left to the engine, which bounds the memory.</summary>
    private const int MostIds = 1 << 17;

    /// <summary>The ids that are looked up between two checks that the turn is still open.</summary>
    private const int GroupSize = 128;

    private const int LongestPause = 64;

    /// <summary>After the engine has waited, no turn opens for this many times as long. That bounds the loss.</summary>
    private const int RestPerWait = 32;

    private readonly Lock _gate = new();
    private int[] _ends = [];
    private int _endCount;
    private long _openTurn;
    private long _turns;
    private (UpdateBatch Batch, long Version)? _found;

    // Where the other cores are busy, turns go unused. Each such turn doubles the number that are left out.
    private int _pause;
    private int _toLeaveOut;
    private long _restUntil;

    /// <summary>
    /// By the engine, once a batch's ids stand. Returns the job for this turn, or null. The job may be run on any
    /// thread and at any time, and does nothing once its turn is closed.
    /// </summary>
    public Action<UpdateBatch>? Open()
    {
        if (_toLeaveOut > 0)
        {
            _toLeaveOut--;
            return null;
        }

        if (Stopwatch.GetTimestamp() < _restUntil)
        {
            return null;
        }

        long turn = ++_turns;
        Volatile.Write(ref _openTurn, turn);
        return next => Run(turn, next);
    }

    /// <summary>By the engine, before ids change. It waits for one group of look-ups at most.</summary>
    public void Close()
    {
        if (_openTurn != 0)
        {
            Volatile.Write(ref _openTurn, 0);
            if (!_gate.TryEnter())
            {
                // A group takes microseconds, unless the other thread has lost its core in the middle of it.
                long since = Stopwatch.GetTimestamp();
                _gate.Enter();
                long now = Stopwatch.GetTimestamp();
                _restUntil = now + (RestPerWait * (now - since));
            }

            _toLeaveOut = _pause = _found is null ? Math.Min((2 * _pause) + 1, LongestPause) : 0;
            _gate.Exit();
        }
    }

    /// <summary>Whether a batch has passed its checks here.</summary>
    public bool HasChecked(UpdateBatch batch) => _found == (batch, batch.Version);

    /// <summary>The two vertices of each of a batch's first updates. One that was unknown is negative.</summary>
    public ReadOnlyMemory<int> EndsOf(UpdateBatch batch) => _ends.AsMemory(0, HasChecked(batch) ? _endCount : 0);

    /// <summary>By the engine, before any edits: what was found then no longer holds.</summary>
    public void Forget()
    {
        Close();
        _found = null;
    }

    private void Run(long turn, UpdateBatch next)
    {
        lock (_gate)
        {
            if (IsOpen(turn) && isSound(next))
            {
                int wanted = Math.Min(2 * next.Count, MostIds);
                Arrays.ReserveUnset(ref _ends, wanted);
                (_found, _endCount) = ((next, next.Version), 0);
                while (_endCount < wanted && IsOpen(turn))
                {
                    int count = Math.Min(GroupSize, wanted - _endCount);
                    ids.Find(next.Ids, _endCount, _ends.AsSpan(_endCount, count));
                    _endCount += count;
                }
            }
        }
    }

    private bool IsOpen(long turn) => Volatile.Read(ref _openTurn) == turn;
}
