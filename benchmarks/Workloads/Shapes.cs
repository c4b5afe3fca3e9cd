namespace MatchingGrpc.Benchmarks.Workloads;

/// <summary>Streams whose difficulty lies in their shape: odd cycles, long paths, or dense blocks.</summary>
internal static class Shapes
{
    /// <summary>
    /// Players appear in a square, crowded towards its middle, and meet all within distance 1. The oldest leaves for
    /// each that comes, and now and then one's edges are sent again.
    /// </summary>
    public static IEnumerable<Change> Players(Random random, double scale)
    {
        int population = (int)(20_000 * scale);
        double side = 120 * Math.Sqrt(scale);
        double Coordinate() => side * (random.NextDouble() + random.NextDouble()) / 2;
        var places = new (double X, double Y)[4 * population];
        Dictionary<(int, int), Queue<int>> cells = [];
        Queue<int> Cell(int player, int near) => cells.TryGetValue(Key(player, near), out Queue<int>? cell)
            ? cell
            : cells[Key(player, near)] = [];
        (int, int) Key(int player, int near) =>
            ((int)places[player].X + (near / 3) - 1, (int)places[player].Y + (near % 3) - 1);
        IEnumerable<Change> Edges(int player, bool insert) =>
            from near in Enumerable.Range(0, 9)
            from other in Cell(player, near)
            where other != player
            where double.Hypot(places[player].X - places[other].X, places[player].Y - places[other].Y) < 1
            select new Change(insert, other, player);

        const int Own = 4;
        List<Change> changes = [];
        for (int player = 0; player < places.Length; player++)
        {
            places[player] = (Coordinate(), Coordinate());
            changes.AddRange(Edges(player, insert: true));
            Cell(player, Own).Enqueue(player);
            if (random.Next(10) < 3)
            {
                changes.AddRange(Edges(player - random.Next(Math.Min(player + 1, population)), insert: true));
            }

            if (player >= population)
            {
                changes.AddRange(Edges(Cell(player - population, Own).Dequeue(), insert: false));
            }
        }

        return changes;
    }

    /// <summary>Draws an edge within a group of 3, 5 or 7, or one time in a hundred to anywhere.</summary>
    public static Func<(int, int)> Lobbies(Random random, int vertices)
    {
        List<int> starts = [0];
        while (starts[^1] < vertices)
        {
            starts.Add(starts[^1] + 3 + (2 * random.Next(3)));
        }

        return () =>
        {
            int group = random.Next(starts.Count - 1);
            int Member() => random.Next(starts[group], starts[group + 1]);
            return (Member(), random.Next(100) == 0 ? random.Next(starts[^1]) : Member());
        };
    }

    /// <summary>Draws an edge of a square grid.</summary>
    public static Func<(int, int)> Roads(Random random, int side) => () =>
    {
        int corner = (random.Next(side - 1) * side) + random.Next(side - 1);
        return (corner, corner + (random.Next(2) == 0 ? 1 : side));
    };

    /// <summary>Each new vertex draws four edges, each to an end of one of the latest edges.</summary>
    public static Func<(int, int)> Attachment(Random random, int latest)
    {
        List<int> ends = [0, 1];
        return () =>
        {
            (int, int) edge = (2 + (ends.Count / 8), ends[^random.Next(1, 1 + Math.Min(ends.Count, 2 * latest))]);
            ends.AddRange(edge.Item1, edge.Item2);
            return edge;
        };
    }

    /// <summary>
    /// As many drivers as riders stand along a road, and each driver reaches 160 riders. Again and again 60 drivers
    /// go to the far end and come back, so that all in between must move up.
    /// </summary>
    public static IEnumerable<Change> Corridor(Random random, int length)
    {
        const int Reach = 80;
        int[] places = [.. Enumerable.Range(0, length)];
        IEnumerable<Change> Edges(int driver, bool insert) => Enumerable.Range(places[driver] - Reach, 2 * Reach)
            .Where(place => place >= 0 && place < length).Select(place => new Change(insert, driver, length + place));

        List<Change> changes = [.. places.Shuffled(random).SelectMany(driver => Edges(driver, insert: true))];
        for (int trip = 0; trip < length / 120; trip++)
        {
            int first = random.Next(2) * (length - (length / 3));
            int[] drivers = [.. Enumerable.Range(first, length / 3).Shuffled(random).Take(60)];
            foreach (int driver in drivers.Concat(drivers))
            {
                changes.AddRange(Edges(driver, insert: false));
                places[driver] = length - 1 - places[driver];
                changes.AddRange(Edges(driver, insert: true));
            }
        }

        return changes;
    }

    /// <summary>Complete blocks of d by 2d and 2d by d, a left vertex's edges at a time.</summary>
    public static IEnumerable<IEnumerable<Change>> Blocks(int d) => Enumerable.Range(0, 3 * d).Select(u =>
        Enumerable.Range(u < d ? 3 * d : 5 * d, u < d ? 2 * d : d).Select(v => new Change(true, u, v)));

    public static T[] Shuffled<T>(this IEnumerable<T> items, Random random)
    {
        T[] all = [.. items];
        random.Shuffle(all);
        return all;
    }
}
