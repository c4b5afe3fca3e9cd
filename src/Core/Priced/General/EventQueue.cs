using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// The events of a search in the order of their times, as a radix heap: most are never taken, and cost one write. Those
/// of one time are taken in the order of their adding, so a plateau is searched breadth first.
/// </summary>
internal sealed class EventQueue<TPrice>
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int PageSize = 64;

    // An event waits in the bucket of the highest bit in which its time differs from now. A bucket is a list of pages
    // from one pool, so that an event leaves no unused room behind in the buckets that it passes.
    private readonly Bucket[] _buckets = new Bucket[Bits];
    private readonly FlatList<int> _nextPage = new();
    private readonly FlatList<int> _freePages = new();
    private readonly FlatList<SearchEvent> _due = new();
    private Entry[] _entries = [];
    private TPrice _filled;
    private int _taken;

    public TPrice Now { get; private set; }

    /// <summary>For how many later events an ended search has needed room at most.</summary>
    public int MostEvents { get; private set; }

    /// <summary>The events for now that have not been taken yet.</summary>
    public ReadOnlySpan<SearchEvent> Due => _due.Span[_taken..];

    private static int Bits => Unsafe.SizeOf<TPrice>() * 8;

    /// <summary>Adds an event for now or later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TPrice time, SearchEvent item)
    {
        if (time == Now)
        {
            _due.Add(item);
        }
        else
        {
            AddLater(time, item);
        }
    }

    /// <summary>Takes the earliest event, of which there must be one, and moves on to its time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SearchEvent Take()
    {
        if (_taken == _due.Count)
        {
            Advance();
        }

        return _due[_taken++];
    }

    public void Clear()
    {
        MostEvents = Math.Max(MostEvents, _nextPage.Count * PageSize);
        _nextPage.Clear();
        _freePages.Clear();
        _due.Clear();
        (_filled, _taken, Now) = (TPrice.Zero, 0, TPrice.Zero);
    }

    private void AddLater(TPrice time, SearchEvent item)
    {
        int number = Bits - 1 - int.CreateTruncating(TPrice.LeadingZeroCount(time ^ Now));
        ref Bucket bucket = ref _buckets[number];
        if ((_filled & (TPrice.One << number)) == TPrice.Zero)
        {
            _filled |= TPrice.One << number;
            bucket.FirstPage = NewPage();
            (bucket.End, bucket.Earliest) = (bucket.FirstPage * PageSize, time);
        }
        else if ((bucket.End & (PageSize - 1)) == 0)
        {
            int page = NewPage();
            _nextPage[(bucket.End / PageSize) - 1] = page;
            bucket.End = page * PageSize;
        }

        bucket.Earliest = TPrice.Min(bucket.Earliest, time);
        _entries[bucket.End++] = new Entry(time, item);
    }

    private void Advance()
    {
        _due.Clear();
        _taken = 0;
        Bucket bucket = _buckets[int.CreateTruncating(TPrice.TrailingZeroCount(_filled))];
        _filled &= _filled - TPrice.One;
        Now = bucket.Earliest;
        int lastPage = (bucket.End - 1) / PageSize;
        for (int page = bucket.FirstPage; ; page = _nextPage[page])
        {
            int end = page == lastPage ? bucket.End : (page + 1) * PageSize;
            for (int i = page * PageSize; i < end; i++)
            {
                Add(_entries[i].Time, _entries[i].Event);
            }

            _freePages.Add(page);
            if (page == lastPage)
            {
                return;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NewPage()
    {
        if (_freePages.Count > 0)
        {
            return _freePages.Pop();
        }

        _nextPage.Add(0);
        Arrays.ReserveUnset(ref _entries, checked(_nextPage.Count * PageSize));
        return _nextPage.Count - 1;
    }

    private readonly record struct Entry(TPrice Time, SearchEvent Event);

    private struct Bucket
    {
        public TPrice Earliest;
        public int FirstPage;

        /// <summary>The place after its last entry.</summary>
        public int End;
    }
}
