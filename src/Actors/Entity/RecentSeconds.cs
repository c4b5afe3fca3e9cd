using MatchingGrpc.Actors.Routing;
using MatchingGrpc.Raw;

namespace MatchingGrpc.Actors.Entity;

/// <summary>
/// Sums up a graph's batches by the second, for the status page. A second without a batch takes no room.
/// </summary>
internal sealed class RecentSeconds(TimeProvider clock)
{
    /// <summary>The page's two minutes, the second before them and the second that is running.</summary>
    public const int MaxSeconds = 123;

    private readonly long _start = clock.GetTimestamp();
    private readonly Queue<Second> _seconds = [];
    private Second? _latest;

    /// <param name="delta">What the batch did.</param>
    /// <param name="arrived">The clock's timestamp when the batch reached the graph.</param>
    public void Add(RawDelta delta, long arrived)
    {
        long now = clock.GetTimestamp();
        long number = NumberAt(now);
        if (_latest?.Number != number)
        {
            if (_seconds.Count == MaxSeconds)
            {
                _seconds.Dequeue();
            }

            _seconds.Enqueue(_latest = new Second(number));
        }

        _latest.Add(delta, clock.GetElapsedTime(arrived, now).TotalMilliseconds);
    }

    /// <summary>Oldest first. The last may be of the running second, with age 0.</summary>
    public IEnumerable<Sample> ToSamples()
    {
        long now = NumberAt(clock.GetTimestamp());
        return _seconds.Select(second => second.ToSample(now));
    }

    private long NumberAt(long timestamp) => (timestamp - _start) / clock.TimestampFrequency;

    private sealed class Second(long number)
    {
        private long _updates;
        private int _batches;
        private int _matching;
        private int _upperBound;
        private double _total;
        private double _totalMilliseconds;
        private double _slowestMilliseconds;

        public long Number => number;

        public void Add(RawDelta delta, double milliseconds)
        {
            _batches++;
            _updates += delta.Updates;
            (_matching, _upperBound, _total) = (delta.Matching, delta.UpperBound, delta.Total);
            _totalMilliseconds += milliseconds;
            _slowestMilliseconds = Math.Max(_slowestMilliseconds, milliseconds);
        }

        public Sample ToSample(long now) => new()
        {
            Age = now - number,
            Updates = _updates,
            Matching = _matching,
            UpperBound = _upperBound,
            Total = _total,
            MeanMilliseconds = _totalMilliseconds / _batches,
            SlowestMilliseconds = _slowestMilliseconds,
        };
    }
}
