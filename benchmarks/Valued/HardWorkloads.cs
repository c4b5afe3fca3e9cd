namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>Ordinary inputs on which exact matching is hard. Tables come row by row, as people write them.</summary>
internal static class HardWorkloads
{
    private const int Courses = 20;

    /// <summary>In the order of <see cref="Tables"/>.</summary>
    public static string[] TableNames => ["plane", "ratings", "matrix", "alike", "courses"];

    public static IEnumerable<Problem> Tables(double scale)
    {
        var random = new Random(1);
        int side = (int)(1000 * Math.Sqrt(scale));
        (int X, int Y)[] points =
            [.. Enumerable.Range(0, side).Select(_ => (random.Next(10_000), random.Next(10_000)))];
        int[] ratings = [.. Enumerable.Range(0, side).Select(_ => Bell(random, 1500, 300))];
        yield return new(
            AllPairs("plane", side, (i, j) => double.Hypot(points[i].X - points[j].X, points[i].Y - points[j].Y)),
            "cost");
        yield return new(AllPairs("ratings", side, (i, j) => Math.Abs(ratings[i] - ratings[j])), "cost");
        yield return new(
            new("matrix", true, [.. ValuedGenerators.Table(side, (_, _) => random.Next(1, 1_000_001))]), "cost");
        yield return new(new("alike", true, [.. ValuedGenerators.Table(side, (i, j) => i * j)]), "value", 2, 2);
        int seats = (int)(2500 * scale);
        yield return new(new("courses", true, [.. Choices(random, Courses * seats)]), "cost", 1, seats);
    }

    /// <summary>Each new player meets the 16 nearest in rating, and the one who has waited longest leaves.</summary>
    public static Problem Queue(double scale)
    {
        var random = new Random(1);
        int waiting = (int)(20_000 * scale);
        List<(int Rating, int Player)> ladder = [];
        List<(int Rating, List<int> Later)> players = [];
        List<ValuedChange> changes = [];
        for (int player = 0; player < waiting * 11 / 10; player++)
        {
            if (player - waiting is int oldest and >= 0)
            {
                ladder.RemoveAt(ladder.BinarySearch((players[oldest].Rating, oldest)));
                changes.AddRange(players[oldest].Later.Select(other => new ValuedChange(oldest, other, null)));
            }

            int rating = Bell(random, 15_000, 3000);
            int place = ~ladder.BinarySearch((rating, player));
            foreach ((int near, int other) in ladder[Math.Max(0, place - 8)..Math.Min(ladder.Count, place + 8)])
            {
                players[other].Later.Add(player);
                changes.Add(new ValuedChange(other, player, Math.Abs(near - rating) + random.Next(20)));
            }

            ladder.Insert(place, (rating, player));
            players.Add((rating, []));
        }

        return new(new("queue", false, [.. changes]), "cost");
    }

    /// <summary>The sum of twelve uniform numbers is nearly normal.</summary>
    private static int Bell(Random random, int mean, int deviation) =>
        mean + (int)(deviation * (Enumerable.Range(0, 12).Sum(_ => random.NextDouble()) - 6));

    private static ValuedStream AllPairs(string name, int count, Func<int, int, double> distance) => new(
        name,
        false,
        [
            .. from i in Enumerable.Range(0, count)
               from j in Enumerable.Range(0, i)
               select new ValuedChange(i, j, (long)Math.Round(distance(i, j))),
        ]);

    /// <summary>Each student ranks five courses. The k-th course is chosen at a rate of 1/k.</summary>
    private static IEnumerable<ValuedChange> Choices(Random random, int students) =>
        from student in Enumerable.Range(0, students)
        from choice in Enumerable.Range(0, Courses)
            .OrderBy(course => -(course + 1) * Math.Log(1 - random.NextDouble())).Take(5).Index()
        select new ValuedChange(student, students + choice.Item, choice.Index + 1);
}
