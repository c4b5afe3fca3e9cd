using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Timing;

namespace MatchingGrpc.Core.Planning;

/// <summary>The <see cref="Timeline"/> of a <see cref="Draft"/>. Each change to it is recorded as an edit.</summary>
internal sealed class DraftTimeline(Timeline standing)
{
    private readonly Dictionary<int, Wait?> _waits = [];
    private readonly Dictionary<(int, int), Hold?> _holds = [];
    private readonly Dictionary<(int, int), long?> _conflictEnds = [];
    private Edits _edits = new();
    private long _bytes;

    public Progress Progress { get; private set; } = standing.Progress;

    public long Now => Progress.Time;

    /// <summary>The most by which its memory has grown at any moment.</summary>
    public long MostBytes { get; private set; }

    /// <summary>What the graph's timeline has due by now. An earlier one may have made a later one void.</summary>
    public IEnumerable<Deadline> Due => standing.DueBy(Now);

    public void Start(Edits edits)
    {
        (_edits, Progress, _bytes, MostBytes) = (edits, standing.Progress, 0, 0);
        _waits.Clear();
        _holds.Clear();
        _conflictEnds.Clear();
    }

    /// <summary>The time that many seconds from now. Null and infinity stand for never.</summary>
    public long? After(double? seconds) => Milliseconds.After(Now, seconds);

    public Wait? WaitOf(int vertex) => _waits.TryGetValue(vertex, out Wait? wait) ? wait : standing.WaitOf(vertex);

    public Hold? HoldOf(int u, int v) =>
        _holds.TryGetValue(Timeline.Ordered(u, v), out Hold? hold) ? hold : standing.HoldOf(u, v);

    /// <summary>The ends of an offer that was open when the batch began, and still is.</summary>
    public (int U, int V)? EndsOf(long offer) =>
        standing.EndsOf(offer) is (int u, int v) && HoldOf(u, v) is not null ? (u, v) : null;

    public void SetProgress(Progress progress)
    {
        if (progress != Progress)
        {
            Record(EditKind.ChangeProgress, Edit.NoVertex, Edit.NoVertex, Progress = progress, 0);
        }
    }

    public void SetWait(int vertex, Wait? wait)
    {
        if (WaitOf(vertex) is var former && former != wait)
        {
            _waits[vertex] = wait;
            Record(EditKind.ChangeWait, vertex, vertex, wait, Timeline.BytesOf(wait) - Timeline.BytesOf(former));
        }
    }

    public void SetHold(int u, int v, Hold? hold)
    {
        if (HoldOf(u, v) is var former && former != hold)
        {
            _holds[Timeline.Ordered(u, v)] = hold;
            Record(EditKind.ChangeHold, u, v, hold, Timeline.BytesOf(hold) - Timeline.BytesOf(former));
        }
    }

    public void SetConflictEnd(int u, int v, long? end)
    {
        (int, int) ends = Timeline.Ordered(u, v);
        long? former = _conflictEnds.TryGetValue(ends, out long? changed) ? changed : standing.ConflictEndOf(u, v);
        if (former != end)
        {
            _conflictEnds[ends] = end;
            Record(EditKind.ChangeConflictEnd, u, v, end, Timeline.BytesOf(end) - Timeline.BytesOf(former));
        }
    }

    private void Record(EditKind kind, int u, int v, object? detail, long bytes)
    {
        _edits.Add(kind, u, v, detail);
        MostBytes = Math.Max(MostBytes, _bytes += bytes);
    }
}
