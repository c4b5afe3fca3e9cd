using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Hosting;

/// <summary>
/// Chooses which pairs of a solved graph are offered: the longest wait first. The first request puts all pairs into a
/// heap, and new pairs follow, so later requests pay only for what has changed. An entry is checked when it comes out.
/// </summary>
internal sealed class OfferQueue(WholeGraph graph)
{
    private const int SpareEntries = 64;

    private PriorityQueue<ValueTuple, Entry>? _heap;

    /// <summary>The entries that have ever gone into the heap.</summary>
    public long Work { get; private set; }

    /// <summary>Takes the pairs that the matcher has just made, or has taken over from pins.</summary>
    public void Add(ReadOnlySpan<(int U, int V)> pairs)
    {
        if (_heap?.Count + pairs.Length > (1.5 * graph.PairCount) + SpareEntries)
        {
            Forget();
        }

        foreach ((int u, int v) in _heap is null ? [] : pairs)
        {
            Add(u, v);
        }
    }

    /// <summary>For pairs that change unreported, as in a preview.</summary>
    public void Forget() => _heap = null;

    /// <summary>Each request takes what the ones before it have left. The caller must pin the pairs.</summary>
    public List<Offer> Take(IEnumerable<OfferRequest> requests)
    {
        (long now, long last) = graph.Timeline.Progress;
        List<Offer> offers = [];
        HashSet<Entry> seen = [];
        Fill();
        foreach ((int? max, double minWait, double? ttl) in requests)
        {
            double? deadline = Milliseconds.After(now, ttl) is long end ? Milliseconds.ToSeconds(end) : null;
            for (int left = max ?? int.MaxValue; left > 0 && Next(now - Milliseconds.Of(minWait)) is Entry next;)
            {
                if (seen.Add(next) && !IsOverdue(next))
                {
                    (string u, string v) = graph.PairOf(next.U, next.V);
                    double since = Milliseconds.ToSeconds(next.Since);
                    offers.Add(new(++last, u, v) { Deadline = deadline, WaitingSince = since });
                    left--;
                }
            }
        }

        // Such an end may yet get a new ttl.
        foreach (Entry entry in seen.Where(IsOverdue))
        {
            Add(entry.U, entry.V);
        }

        return offers;
    }

    private void Fill()
    {
        if (_heap is null)
        {
            _heap = new(graph.PairCount);
            foreach ((int u, int v) in graph.Pairs())
            {
                Add(u, v);
            }
        }
    }

    private void Add(int u, int v)
    {
        _heap!.Enqueue(default, new Entry(graph.Timeline.WaitingSince(u, v), Math.Min(u, v), Math.Max(u, v)));
        Work++;
    }

    /// <summary>Takes out the next pair that is no pin, unless its wait began after some time.</summary>
    private Entry? Next(long latest)
    {
        while (_heap!.TryPeek(out _, out Entry entry) && entry.Since <= latest)
        {
            _heap.Dequeue();
            if (graph.Matcher.View.Pairs.Contains(entry.U, entry.V))
            {
                if (entry.Since == graph.Timeline.WaitingSince(entry.U, entry.V))
                {
                    return entry;
                }

                // An end has left and come again, and so its wait has begun later.
                Add(entry.U, entry.V);
            }
        }

        return null;
    }

    private bool IsOverdue(Entry entry) =>
        graph.Timeline.WaitOf(entry.U)?.IsOverdue == true || graph.Timeline.WaitOf(entry.V)?.IsOverdue == true;

    private readonly record struct Entry(long Since, int U, int V) : IComparable<Entry>
    {
        public int CompareTo(Entry other) => (Since, U, V).CompareTo((other.Since, other.U, other.V));
    }
}
