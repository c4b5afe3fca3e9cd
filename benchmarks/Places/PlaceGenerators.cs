using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Places;

/// <summary>Seeded streams of places, all under <c>cost</c> unless they say otherwise. Coordinates are whole.</summary>
internal sealed class PlaceGenerators(double scale)
{
    private static readonly MatchingOptions TwoSides =
        new() { Bipartite = true, Objective = Objective.Cost, Decimals = 0, Space = new() };

    private readonly Random _random = new(1);

    /// <summary>Drivers to spare.</summary>
    public PlaceStream Pings(double times = 1) => City("pings", scale * times, 3_000, Scaled(300_000));

    /// <summary>The centre lacks drivers, so paths are long.</summary>
    public PlaceStream Rush() => City("rush", scale, 8_000, Scaled(20_000));

    /// <summary>One table of cases and controls, with no limit to the distance.</summary>
    public PlaceStream Cohort(int dimensions = 5) => new(
        "cohort",
        TwoSides with { Space = new() { Dimensions = dimensions } },
        Mixed(2_000, 20_000, side => Normal(dimensions, side == Side.Left ? 300 : 0, 1000)));

    /// <summary>Players by rating and ping, all of one kind. The oldest leaves when one comes.</summary>
    public PlaceStream Ladder()
    {
        List<Move> moves = [];
        for (int player = 0; player < Scaled(60_000); player++)
        {
            moves.AddRange(player < Scaled(20_000) ? [] : [new($"p{player - Scaled(20_000)}", Side.Left, null)]);
            moves.Add(new($"p{player}", Side.Left, [Normal(1, 1500, 1200 * scale)[0], _random.Next(31)]));
        }

        return new("ladder", TwoSides with { Bipartite = false, Space = new() { Reach = 12 } }, [.. moves]);
    }

    /// <summary>Inputs of other shapes, which could each defeat a tree or a search. None has a reach.</summary>
    public IEnumerable<PlaceStream> Shapes()
    {
        yield return Plane("10,000 and 12,000 at one spot", Mixed(10_000, 12_000, _ => [0, 0]));
        yield return Plane(
            "10,000 and 12,000 at 25 spots",
            Mixed(10_000, 12_000, _ => [100 * _random.Next(5), 100 * _random.Next(5)]));
        yield return Plane("5,000 on each side", Mixed(5_000, 5_000, InTown));
        yield return Plane("100 and 200,000", Mixed(100, 200_000, InTown));
        yield return Plane(
            "500 and 5,000, in towns far apart", Mixed(500, 5_000, side => Normal(2, 50_000 * (int)side, 2000)));
        yield return Cohort(10) with { Name = "cohort in 10 dimensions" };
        yield return Cohort(32) with { Name = "cohort in 32 dimensions" };
        PlaceStream cohort = Cohort();
        yield return new(
            "cohort under `value`, with priorities",
            cohort.Options with { Objective = Objective.Value },
            [.. cohort.Moves.Select(move =>
                move.Side == Side.Right ? move : move with { Rules = new() { Priority = _random.Next(1000) } })]);
        yield return cohort with
        {
            Name = "cohort, 2 to 4 controls each, with balance",
            Options = cohort.Options with { LeftCapacity = 4, LeftMinimum = 2, LeftBalance = 50 },
        };
        yield return Plane(
            "2,000 and 20,000; 1% have a tag that 10% need",
            [.. Mixed(2_000, 20_000, InTown).Select(Tagged)]);
        foreach (int capacity in (int[])[1_100, 900])
        {
            yield return new(
                $"20,000 and 20 depots of capacity {capacity:N0}",
                TwoSides with { RightCapacity = Scaled(capacity) },
                [.. Of(Side.Right, 20, InTown), .. Of(Side.Left, Scaled(20_000), InTown)]);
        }
    }

    private static PlaceStream Plane(string name, Move[] moves) => new(name, TwoSides, moves);

    private static IEnumerable<Move> Of(Side side, int count, Func<Side, double[]> position) =>
        Enumerable.Range(0, count).Select(i => new Move($"{(side == Side.Left ? 'l' : 'r')}{i}", side, position(side)));

    private Move Tagged(Move move) => _random.Next(move.Side == Side.Left ? 10 : 100) > 0 ? move
        : move with { Settings = move.Side == Side.Left ? new() { Needs = ["ramp"] } : new() { Tags = ["ramp"] } };

    private int Scaled(int count) => Math.Max(1, (int)(count * scale));

    private double[] InTown(Side side) => Normal(2, 0, 5000);

    private double[] Normal(int dimensions, double mean, double deviation) =>
        [.. Enumerable.Range(0, dimensions).Select(_ => (long)Math.Round(mean + (deviation * Normal())))];

    private double Normal() =>
        Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * double.CosPi(2 * _random.NextDouble());

    private Move[] Mixed(int left, int right, Func<Side, double[]> position)
    {
        Move[] moves = [.. Of(Side.Left, Scaled(left), position), .. Of(Side.Right, Scaled(right), position)];
        _random.Shuffle(moves);
        return moves;
    }

    /// <summary>Metres. Riders crowd the centre more than drivers do. Nine events in ten are a driver's move.</summary>
    private PlaceStream City(string name, double size, int riders, int events)
    {
        Move[] present = [.. Of(Side.Right, (int)(10_000 * size), Spot), .. Of(Side.Left, (int)(riders * size), Spot)];
        List<Move> moves = [.. present.OrderBy(_ => _random.Next())];
        for (int number = 0; number < events; number++)
        {
            bool isPing = _random.Next(10) > 0;
            ref Move last = ref present[_random.Next(isPing ? (int)(10_000 * size) : present.Length)];
            moves.AddRange(isPing ? [] : [last with { Position = null }]);
            moves.Add(last = isPing
                ? last with { Position = [.. last.Position!.Zip(Normal(2, 0, 30), (at, step) => at + step)] }
                : new($"n{number}", last.Side, Spot(last.Side)));
        }

        return new(name, TwoSides with { Space = new() { Reach = 2000 } }, [.. moves]);

        double[] Spot(Side side) =>
            Normal(2, 0, Math.Sqrt(size) * (_random.Next(10) < (side == Side.Left ? 6 : 4) ? 1500 : 6000));
    }
}
