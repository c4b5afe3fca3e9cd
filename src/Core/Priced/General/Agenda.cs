using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// The alarms of a search in the order of their times, as a radix heap: most never ring, and cost one write. Those of
/// one time ring in the order of their setting, so a plateau is searched breadth first.
/// </summary>
internal sealed class Agenda<TPrice>
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int PageSize = 64;

    // An alarm waits in the bucket of the highest bit in which its time differs from now. A bucket is a list of pages
    // from one pool, so that an alarm leaves no unused room behind in the buckets that it passes.
    private readonly Bucket[] _buckets = new Bucket[Bits];
    private readonly FlatList<int> _nextPage = new();
    private readonly FlatList<int> _freePages = new();
    private readonly FlatList<Alarm> _due = new();
    private Entry[] _entries = [];
    private TPrice _filled;
    private int _rung;

    public TPrice Now { get; private set; }

    /// <summary>The alarms for now that have not rung yet.</summary>
    public ReadOnlySpan<Alarm> Due => _due.Span[_rung..];

    private static int Bits => Unsafe.SizeOf<TPrice>() * 8;

    /// <summary>Sets an alarm for now or later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(TPrice time, Alarm alarm)
    {
        if (time == Now)
        {
            _due.Add(alarm);
        }
        else
        {
            SetLater(time, alarm);
        }
    }

    /// <summary>Takes the earliest alarm, of which there must be one, and moves on to its time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Alarm Take()
    {
        if (_rung == _due.Count)
        {
            Advance();
        }

        return _due[_rung++];
    }

    public void Clear()
    {
        _nextPage.Clear();
        _freePages.Clear();
        _due.Clear();
        (_filled, _rung, Now) = (TPrice.Zero, 0, TPrice.Zero);
    }

    private void SetLater(TPrice time, Alarm alarm)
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
        _entries[bucket.End++] = new Entry(time, alarm);
    }

    private void Advance()
    {
        _due.Clear();
        _rung = 0;
        Bucket bucket = _buckets[int.CreateTruncating(TPrice.TrailingZeroCount(_filled))];
        _filled &= _filled - TPrice.One;
        Now = bucket.Earliest;
        int lastPage = (bucket.End - 1) / PageSize;
        for (int page = bucket.FirstPage; ; page = _nextPage[page])
        {
            int end = page == lastPage ? bucket.End : (page + 1) * PageSize;
            for (int i = page * PageSize; i < end; i++)
            {
                Set(_entries[i].Time, _entries[i].Alarm);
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

    private readonly record struct Entry(TPrice Time, Alarm Alarm);

    private struct Bucket
    {
        public TPrice Earliest;
        public int FirstPage;

        /// <summary>The place after its last entry.</summary>
        public int End;
    }
}
