using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>Something that a tree must look at: an edge from one of its outer vertices, unless it is negative.</summary>
internal readonly record struct Alarm(int Tree, int From, int To, int Edge);

/// <summary>
/// The alarms of a search in the order of their times, as a radix heap: most never ring, and cost one write. Those of
/// one time ring in the order of their setting, so a plateau is searched breadth first.
/// </summary>
internal sealed class Agenda<TPrice>
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    // An alarm waits in the bucket of the highest bit in which its time differs from now.
    private readonly FlatList<Entry>[] _buckets = [.. Enumerable.Range(0, Bits).Select(_ => new FlatList<Entry>())];
    private readonly FlatList<Alarm> _due = new();
    private TPrice _filled;
    private int _rung;

    public TPrice Now { get; private set; }

    private static int Bits => Unsafe.SizeOf<TPrice>() * 8;

    /// <summary>Sets an alarm for now or later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(TPrice time, Alarm alarm)
    {
        if (time == Now)
        {
            _due.Add(alarm);
            return;
        }

        int bucket = Bits - 1 - int.CreateTruncating(TPrice.LeadingZeroCount(time ^ Now));
        _buckets[bucket].Add(new Entry(time, alarm));
        _filled |= TPrice.One << bucket;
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
        while (_filled != TPrice.Zero)
        {
            TakeLowestBucket().Clear();
        }

        _due.Clear();
        _rung = 0;
        Now = TPrice.Zero;
    }

    private void Advance()
    {
        _due.Clear();
        _rung = 0;
        FlatList<Entry> bucket = TakeLowestBucket();
        ReadOnlySpan<Entry> entries = bucket.Span;
        TPrice earliest = entries[0].Time;
        foreach (ref readonly Entry entry in entries)
        {
            earliest = TPrice.Min(earliest, entry.Time);
        }

        Now = earliest;
        foreach (ref readonly Entry entry in entries)
        {
            Set(entry.Time, entry.Alarm);
        }

        bucket.Clear();
    }

    private FlatList<Entry> TakeLowestBucket()
    {
        int bucket = int.CreateTruncating(TPrice.TrailingZeroCount(_filled));
        _filled &= _filled - TPrice.One;
        return _buckets[bucket];
    }

    private readonly record struct Entry(TPrice Time, Alarm Alarm);
}
