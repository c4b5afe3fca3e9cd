using System.Numerics;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>
/// People appear on a square map that is busiest near its middle, and have an edge to those within a distance of 1.
/// Now and then one has all its edges valued anew, and the oldest leaves for good.
/// </summary>
internal sealed class Map(Random random, double scale, double width, bool twoKinds)
{
    private readonly List<Person> _people = [];
    private readonly Dictionary<(int X, int Y), Queue<Person>> _cells = [];

    public IEnumerable<ValuedChange> Run()
    {
        int population = (int)(20_000 * scale);
        for (int arrival = 0; arrival < 4 * population; arrival++)
        {
            List<ValuedChange> changes = [.. ValueEdges(Arrive())];
            if (random.Next(10) < 3)
            {
                changes.AddRange(ValueEdges(_people[arrival - random.Next(Math.Min(arrival + 1, population))]));
            }

            if (arrival >= population)
            {
                Person leaver = _cells[_people[arrival - population].Cell].Dequeue();
                changes.AddRange(Around(leaver).Select(other => Edge(leaver, other, null)));
            }

            foreach (ValuedChange change in changes)
            {
                yield return change;
            }
        }
    }

    private static ValuedChange Edge(Person a, Person b, long? value) =>
        a.IsLeft ? new(a.Number, b.Number, value) : new(b.Number, a.Number, value);

    private Person Arrive()
    {
        bool isLeft = random.Next(2) == 0;
        double peak = isLeft ? 0.45 : 0.55;
        var person = new Person(_people.Count, isLeft, new Vector2(Coordinate(peak), Coordinate(peak)));
        _people.Add(person);
        _cells.TryAdd(person.Cell, []);
        _cells[person.Cell].Enqueue(person);
        return person;
    }

    /// <summary>Triangular, with its mode at that share of the width.</summary>
    private float Coordinate(double peak)
    {
        (double a, double b) = (random.NextDouble(), random.NextDouble());
        return (float)(width * Math.Sqrt(scale) * (((1 - peak) * Math.Min(a, b)) + (peak * Math.Max(a, b))));
    }

    private IEnumerable<Person> Around(Person person) =>
        from x in Enumerable.Range(person.Cell.X - 1, 3)
        from y in Enumerable.Range(person.Cell.Y - 1, 3)
        from other in _cells.GetValueOrDefault((x, y)) ?? []
        where other.Number != person.Number && !(twoKinds && other.IsLeft == person.IsLeft)
        where Vector2.Distance(person.Place, other.Place) < 1
        select other;

    private IEnumerable<ValuedChange> ValueEdges(Person person) => Around(person).Select(other =>
        Edge(person, other, 1000 - (int)(700 * Vector2.Distance(person.Place, other.Place)) - random.Next(50)));

    private sealed record Person(int Number, bool IsLeft, Vector2 Place)
    {
        public (int X, int Y) Cell => ((int)Place.X, (int)Place.Y);
    }
}
