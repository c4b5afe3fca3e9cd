namespace MatchingGrpc.Cli.Verifying;

/// <summary>A box around some places, halved until few are left, so that a check can pass over many at once.</summary>
internal sealed class PlaceBox
{
    private const int Few = 8;

    private readonly ArraySegment<ClaimedPlace> _places;
    private readonly (double Low, double High)[] _sides;
    private readonly PlaceBox[] _halves = [];

    /// <param name="places">At least one. They are reordered.</param>
    public PlaceBox(ArraySegment<ClaimedPlace> places)
    {
        _places = places;
        _sides = [.. places[0].Point.Select(coordinate => (coordinate, coordinate))];
        foreach (ClaimedPlace place in places)
        {
            Reach = Math.Max(Reach, place.Reach);
            for (int axis = 0; axis < _sides.Length; axis++)
            {
                _sides[axis] =
                    (Math.Min(_sides[axis].Low, place.Point[axis]), Math.Max(_sides[axis].High, place.Point[axis]));
            }
        }

        if (places.Count > Few)
        {
            int widest = Enumerable.Range(0, _sides.Length).MaxBy(axis => _sides[axis].High - _sides[axis].Low);
            places.Select(place => place.Point[widest]).ToArray().AsSpan().Sort(places.AsSpan());
            _halves = [new(places[..(places.Count / 2)]), new(places[(places.Count / 2)..])];
        }
    }

    /// <summary>The greatest of its places.</summary>
    public double Reach { get; }

    /// <summary>The least of its places, as last set.</summary>
    public Int128 Floor { get; private set; }

    public void SetFloors(Func<ClaimedPlace, Int128> floorOf)
    {
        Array.ForEach(_halves, half => half.SetFloors(floorOf));
        Floor = _halves.Length > 0 ? _halves.Min(half => half.Floor) : _places.Min(floorOf);
    }

    /// <summary>The diagonal of the box around this one and another.</summary>
    public double DiagonalWith(PlaceBox other) => Math.Sqrt(
        _sides.Zip(other._sides, (a, b) => Math.Max(a.High, b.High) - Math.Min(a.Low, b.Low)).Sum(side => side * side));

    /// <summary>Shows the places of the boxes that matter, until one is accepted. Returns whether one was.</summary>
    /// <param name="point">Where distances are measured from.</param>
    /// <param name="matters">Judges a box by the straight line to it.</param>
    /// <param name="accept">Judges a place.</param>
    public bool Any(double[] point, Func<PlaceBox, double, bool> matters, Func<ClaimedPlace, bool> accept)
    {
        double sum = 0;
        for (int axis = 0; axis < point.Length; axis++)
        {
            double outside = point[axis] - Math.Clamp(point[axis], _sides[axis].Low, _sides[axis].High);
            sum += outside * outside;
        }

        return matters(this, Math.Sqrt(sum)) && (_halves is [PlaceBox first, PlaceBox second]
            ? first.Any(point, matters, accept) || second.Any(point, matters, accept)
            : _places.Any(accept));
    }
}
