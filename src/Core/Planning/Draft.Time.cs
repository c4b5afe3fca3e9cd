using MatchingGrpc.Core.Editing;

namespace MatchingGrpc.Core.Planning;

// Time, offers, and what a batch has to report beside the pairs.
internal sealed partial class Draft
{
    private Events? _events;
    private long _mostOffers;

    public DraftTimeline Timeline => field ??= new DraftTimeline(_graph.Timeline);

    public Events Events => _events ??= new Events();

    /// <summary>Null if there is nothing to report.</summary>
    public Events? EventsIfAny => _events;

    private long OfferIdBytes =>
        _mostOffers == 0 ? 0 : (16 * _mostOffers) + _graph.Ids.LongBytes + Vertices.NewIds.LongBytes;

    public (int U, int V) LeftFirst(int u, int v) => Vertices.SideOf(u) == Side.Right ? (v, u) : (u, v);

    /// <summary>The mates with which a vertex has open offers.</summary>
    public int[] HeldMatesOf(int vertex) =>
        Vertices.PinsAt(vertex) == 0 ? [] : HeldAmong(PinnedMatesOf(vertex), vertex);

    /// <summary>Counts the memory of offers that are made only after the batch is solved.</summary>
    public void ExpectOffers(int most) => _mostOffers += most;

    /// <summary>
    /// Takes from a finished draft's growth what its offers cannot need, by the greatest degree and the longest id. It
    /// passes over the vertices, and is worth that near a limit, where a graph must still hand out its pairs.
    /// </summary>
    public GraphSize WithOffersCountedClosely(GraphSize growth)
    {
        if (_mostOffers == 0)
        {
            return growth;
        }

        long ends = 2 * _mostOffers;
        long parked = (ends * _graph.Vertices.Select(_graph.Degree).DefaultIfEmpty().Max()) + Edges.NewCount;
        long idBytes = Math.Min(OfferIdBytes, ends * Vertices.All.Select(Vertices.IdBytesOf).DefaultIfEmpty().Max());
        growth = growth with
        {
            ParkedEdges = growth.ParkedEdges - Math.Max(0, Edges.Count - parked),
            TimelineBytes = growth.TimelineBytes - Timing.Timeline.BytesOfOffers(0, OfferIdBytes - idBytes),
        };
        _mostOffers = 0;
        return growth;
    }

    /// <summary>Notes whether updates want an edge that an offer holds. Returns whether one does hold it.</summary>
    private bool NoteIfHeld(int u, int v, int key, bool isWanted)
    {
        Hold? hold = Edges.IsPinned(key) ? Timeline.HoldOf(u, v) : null;
        if (hold is not null)
        {
            Timeline.SetHold(u, v, hold with { OutlivesEdge = !isWanted });
        }

        return hold is not null;
    }

    /// <summary>In a graph with a clock, has a vertex wait from now on unless it does already.</summary>
    private void StartWait(int vertex)
    {
        if (Options.HasClock && Timeline.WaitOf(vertex) is null)
        {
            Timeline.SetWait(vertex, new Wait(Timeline.Now));
        }
    }

    private int[] HeldAmong(int[] mates, int vertex) =>
        Array.FindAll(mates, mate => Timeline.HoldOf(vertex, mate) is not null);

    private Pair PairOf(int u, int v)
    {
        if (Vertices.Stands(u) && Vertices.Stands(v))
        {
            return _graph.PairOf(u, v);
        }

        (Vertex first, Vertex second) = (Vertices.Decode(u), Vertices.Decode(v));
        return first.Side == Side.Right ? new Pair(second.Id, first.Id) : new Pair(first.Id, second.Id);
    }

    private void StartTime()
    {
        (_events, _mostOffers) = (null, 0);
        Timeline.Start(_edits);
    }

    /// <summary>After the last update: what the timeline may grow by. Any edge may be parked for an offer.</summary>
    private long FinishTime()
    {
        long pairs = Options.HasCapacities ? Edges.Count : (_graph.Ids.Count + Vertices.NewIds.Count) / 2;
        _mostOffers = Math.Min(_mostOffers, pairs);
        _parkedEdges += _mostOffers > 0 ? Edges.Count : 0;
        return Timeline.MostBytes + Timing.Timeline.BytesOfOffers(_mostOffers, OfferIdBytes);
    }
}
