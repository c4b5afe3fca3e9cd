using System.Numerics;
using MatchingGrpc.V1;

namespace MatchingGrpc.Cli.Verifying;

/// <summary>
/// Checks the edges that a server shows against its places, and finds those that it does not store, so that its proof
/// is held against all of them. On the earth it uses this system's own sines, so it lets a distance within a tenth of a
/// micrometre of a half unit round either way.
/// </summary>
internal sealed class PlaceCheck
{
    private const double DoubtOnEarth = 1e-7;

    /// <summary>
    /// Prices are cut off here, in a way that only makes more edges suspect, so that no sum overflows.
    /// </summary>
    private static readonly Int128 Huge = Int128.One << 120;

    private readonly ClaimedGraph _graph;
    private readonly bool _earth;
    private readonly double _unitsInOne;
    private readonly Dictionary<ClaimedVertex, ClaimedPlace> _places = [];
    private readonly HashSet<(ClaimedVertex, ClaimedVertex)> _shown = [];
    private readonly List<Link> _unstored = [];

    // The open vertices. In a general graph all are on the left.
    private readonly PlaceBox? _left;
    private readonly PlaceBox? _right;

    private PlaceCheck(ClaimedGraph graph, Space space)
    {
        (_graph, _earth, _unitsInOne) = (graph, space.Earth, graph.ToUnits(1));
        foreach (Place place in graph.Claims.Places)
        {
            ClaimedVertex vertex = graph.Find(place.Vertex);
            if (place.Position.Count != (_earth ? 2 : Math.Max(1, space.Dimensions))
                || !place.Position.All(double.IsFinite)
                || !_places.TryAdd(vertex, new(vertex, place, space)))
            {
                throw graph.False($"vertex {vertex} has no single position in the graph's space");
            }
        }

        (_left, _right) = (BoxOf(right: false), BoxOf(right: true));
    }

    /// <summary>Open edges that the server does not show: one at least of each vertex that has any.</summary>
    public IReadOnlyList<Link> SomeUnstored => _unstored;

    /// <summary>No edge that the server does not show has a gain further from 0, in half units.</summary>
    public BigInteger GreatestUnstoredGain => _unstored.Count == 0 ? 0 : 2 * (
        new BigInteger(_unitsInOne * Math.Min(
            Math.Min(_left!.Reach, _right!.Reach), _left.DiagonalWith(_right) * (_earth ? Math.PI / 2 : 1)))
        + 1 + (2 * _places.Keys.Max(vertex => Math.Abs(vertex.Priority))));

    /// <summary>The most pairs that the places of two sides allow, whatever their edges.</summary>
    public long MostPairs
    {
        get
        {
            var sides = _places.Keys.ToLookup(vertex => vertex.IsRight, vertex => (long)vertex.Capacity);
            return Math.Min(
                Math.Min(sides[false].Sum(), sides[true].Sum()),
                Math.Min(sides[false].LongCount() * sides[true].Count(), 1 << 30));
        }
    }

    /// <summary>Null for a graph without places.</summary>
    public static PlaceCheck? Run(ClaimedGraph graph)
    {
        PlaceCheck? check = graph.Options.Space is { } space ? new(graph, space) : null;
        check?.CheckShown();
        check?.FindSomeUnstored();
        return check;
    }

    /// <summary>The open edges that are not shown, and that are worth more than the prices of their ends.</summary>
    public IEnumerable<Link> Uncovered(Func<ClaimedVertex, BigInteger> priceOf, BigInteger bonus)
    {
        Dictionary<ClaimedPlace, Int128> floors = _places.Values.ToDictionary(
            place => place,
            place => (Int128)BigInteger.Clamp(priceOf(place.Vertex) - (2 * place.Vertex.Priority), -Huge, Huge / 2));
        _right?.SetFloors(place => floors[place]);
        foreach (ClaimedPlace from in _unstored.Count == 0 ? [] : _places.Values.Where(place => !place.Vertex.IsRight))
        {
            (Int128 wanted, List<Link> found) = ((Int128)BigInteger.Min(bonus, 4 * Huge) - floors[from], []);
            Search(from, (box, length) => box.Floor + (2 * length) < wanted, (other, edge) =>
            {
                if (floors[other] + (2 * edge.Value) < wanted)
                {
                    found.Add(edge);
                }

                return false;
            });
            foreach (Link edge in found)
            {
                yield return edge;
            }
        }
    }

    private static double GreatCircle(double[] a, double[] b)
    {
        (double sinA, double cosA) = double.SinCosPi(a[0] / 180);
        (double sinB, double cosB) = double.SinCosPi(b[0] / 180);
        (double sin, double cos) = double.SinCosPi((a[1] - b[1]) / 180);
        double across = double.Hypot(cosB * sin, (cosA * sinB) - (sinA * cosB * cos));
        return ClaimedPlace.EarthRadius * Math.Atan2(across, (sinA * sinB) + (cosA * cosB * cos));
    }

    private PlaceBox? BoxOf(bool right) =>
        _places.Values.Where(place => place.Vertex.IsRight == right && place.Vertex.IsOpen).ToArray() is [_, ..] places
            ? new(places)
            : null;

    private void CheckShown()
    {
        foreach (Link edge in _graph.Edges)
        {
            if (!_places.TryGetValue(edge.U, out ClaimedPlace? a) || !_places.TryGetValue(edge.V, out ClaimedPlace? b))
            {
                throw _graph.False($"the edge {edge} has an end without a place");
            }

            (long least, long most) = Length(a, b);
            if (!edge.IsPin && !IsEdge(a, b, least))
            {
                throw _graph.False($"the edge {edge} is out of reach, or its tags do not fit");
            }

            if (_graph.HasValues && (edge.Value < least || edge.Value > most))
            {
                throw _graph.False($"the edge {edge} has the value {edge.Value / _unitsInOne}, "
                    + $"but its ends are {least / _unitsInOne} apart");
            }

            _shown.Add(ClaimedGraph.Key(edge.U, edge.V));
        }
    }

    /// <summary>Only prices of two sides can speak of edges that are not shown.</summary>
    private void FindSomeUnstored()
    {
        foreach (ClaimedPlace from in _places.Values)
        {
            Search(from, (_, _) => true, (_, edge) =>
            {
                _unstored.Add(_graph.Options.Bipartite && _graph.HasValues
                    ? edge
                    : throw _graph.False($"the edge {edge} is within reach, but the server does not have it"));
                return true;
            });
        }
    }

    /// <summary>Shows the open edges of a place that the server does not, until one is accepted.</summary>
    /// <param name="from">The place.</param>
    /// <param name="matters">Judges a box by the least length of an edge into it.</param>
    /// <param name="accept">Judges an edge, with the place at its other end.</param>
    private void Search(ClaimedPlace from, Func<PlaceBox, long, bool> matters, Func<ClaimedPlace, Link, bool> accept)
    {
        ClaimedVertex u = from.Vertex;
        PlaceBox? others = !u.IsOpen ? null : _graph.Options.Bipartite && !u.IsRight ? _right : _left;
        others?.Any(
            from.Point,
            (box, line) => _graph.ToUnits(_earth ? Math.Max(0, line - DoubtOnEarth) : line) is long length
                && length / _unitsInOne <= Math.Min(from.Reach, box.Reach) && matters(box, length),
            other => other.Vertex is var v && v != u && from.TagsFit(other) && Length(from, other).Most is long length
                && IsEdge(from, other, length) && !_shown.Contains(ClaimedGraph.Key(u, v)) && !_graph.IsForbidden(u, v)
                && accept(other, new(u.IsRight ? v : u, u.IsRight ? u : v, length, false, false, false)));
    }

    private bool IsEdge(ClaimedPlace a, ClaimedPlace b, long length) =>
        length / _unitsInOne <= Math.Min(a.Reach, b.Reach) && a.TagsFit(b);

    /// <summary>What the distance may have been rounded to, in units.</summary>
    private (long Least, long Most) Length(ClaimedPlace a, ClaimedPlace b)
    {
        double sum = 0;
        for (int axis = 0; axis < a.Position.Length; axis++)
        {
            sum += (a.Position[axis] - b.Position[axis]) * (a.Position[axis] - b.Position[axis]);
        }

        (double distance, double doubt) =
            _earth ? (GreatCircle(a.Position, b.Position), DoubtOnEarth) : (Math.Sqrt(sum), 0);
        return (_graph.ToUnits(distance - doubt), _graph.ToUnits(distance + doubt));
    }
}
