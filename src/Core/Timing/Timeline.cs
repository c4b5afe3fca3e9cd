namespace MatchingGrpc.Core.Timing;

/// <summary>
/// A graph's time, the waits of its vertices, its open offers and the ends of its conflicts. Their deadlines are kept
/// in order, so that a batch pays only for those that fall due.
/// </summary>
internal sealed class Timeline
{
    // A record, its entries in dictionaries that have just doubled, a deadline, and the copy that a snapshot makes.
    private const long BytesPerWait = 320;
    private const long BytesPerLater = 120;
    private const long BytesPerConflictEnd = 180;
    private const long BytesPerOffer = 600;

    private readonly Dictionary<int, Wait> _waits = [];
    private readonly Dictionary<(int, int), Hold> _holds = [];
    private readonly Dictionary<long, (int U, int V)> _offerEnds = [];
    private readonly Dictionary<(int, int), long> _conflictEnds = [];
    private readonly SortedSet<Deadline> _deadlines = [];

    public Progress Progress { get; set; } = new(0, 0);

    public long Bytes { get; private set; }

    public int OfferCount => _holds.Count;

    public long? NextDue => _deadlines.Count > 0 ? _deadlines.Min.Time : null;

    /// <summary>In the order of their numbers.</summary>
    public IEnumerable<Hold> Holds => _holds.Values.OrderBy(hold => hold.Offer.Number);

    public static (int, int) Ordered(int u, int v) => (Math.Min(u, v), Math.Max(u, v));

    public static long BytesOf(Wait? wait) => wait is null ? 0 : BytesPerWait + (BytesPerLater * wait.Later.Count);

    public static long BytesOf(Hold? hold) =>
        hold is null ? 0 : BytesOfOffers(1, hold.Offer.U.Length + hold.Offer.V.Length);

    public static long BytesOf(long? conflictEnd) => conflictEnd is null ? 0 : BytesPerConflictEnd;

    public static long BytesOfOffers(long count, long idLength) => (BytesPerOffer * count) + (4 * idLength);

    public IEnumerable<Deadline> DueBy(long time) =>
        NextDue <= time ? _deadlines.TakeWhile(deadline => deadline.Time <= time) : [];

    public Wait? WaitOf(int vertex) => _waits.GetValueOrDefault(vertex);

    /// <summary>When the one of two vertices that has waited longer began to wait.</summary>
    public long WaitingSince(int u, int v) =>
        Math.Min(WaitOf(u)?.Since ?? Progress.Time, WaitOf(v)?.Since ?? Progress.Time);

    public Hold? HoldOf(int u, int v) => _holds.GetValueOrDefault(Ordered(u, v));

    /// <summary>The ends of an open offer.</summary>
    public (int U, int V)? EndsOf(long offer) => _offerEnds.TryGetValue(offer, out (int, int) ends) ? ends : null;

    public long? ConflictEndOf(int u, int v) => _conflictEnds.TryGetValue(Ordered(u, v), out long end) ? end : null;

    public void SetWait(int vertex, Wait? wait)
    {
        _waits.Remove(vertex, out Wait? former);
        Move(DeadlineKind.Vertex, (vertex, vertex), former?.Due, wait?.Due);
        Bytes += BytesOf(wait) - BytesOf(former);
        if (wait is not null)
        {
            _waits[vertex] = wait;
        }
    }

    public void SetHold(int u, int v, Hold? hold)
    {
        if (_holds.Remove(Ordered(u, v), out Hold? former))
        {
            _offerEnds.Remove(former.Offer.Number);
        }

        Move(DeadlineKind.Offer, Ordered(u, v), former?.Due, hold?.Due);
        Bytes += BytesOf(hold) - BytesOf(former);
        if (hold is not null)
        {
            (_holds[Ordered(u, v)], _offerEnds[hold.Offer.Number]) = (hold, (u, v));
        }
    }

    public void SetConflictEnd(int u, int v, long? end)
    {
        long? former = _conflictEnds.Remove(Ordered(u, v), out long stood) ? stood : null;
        Move(DeadlineKind.Conflict, Ordered(u, v), former, end);
        Bytes += BytesOf(end) - BytesOf(former);
        if (end is long time)
        {
            _conflictEnds[Ordered(u, v)] = time;
        }
    }

    private void Move(DeadlineKind kind, (int U, int V) ends, long? former, long? next)
    {
        if (former != next && former is long from)
        {
            _deadlines.Remove(new Deadline(from, kind, ends.U, ends.V));
        }

        if (former != next && next is long to)
        {
            _deadlines.Add(new Deadline(to, kind, ends.U, ends.V));
        }
    }
}
