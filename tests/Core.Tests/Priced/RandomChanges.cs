namespace MatchingGrpc.Core.Tests.Priced;

/// <summary>How the gains of a random run are drawn.</summary>
public enum GainKind
{
    Zero,
    Equal,
    Ranks,
    AroundZero,
    Wide,
    Extreme,
}

/// <summary>Seeded batches of every kind of change that a solver can hear of.</summary>
internal sealed class RandomChanges(SolverRun run, int seed, GainKind gains)
{
    public const long LargestGain = 2_000_000_000_000_000;

    private readonly Random _random = new(seed);

    /// <summary>Whether the graph stays bipartite. A vertex that has lost all its edges may change sides.</summary>
    public bool Bipartite { get; init; }

    public bool Capacities { get; init; }

    /// <summary>The mean degree that the graph hovers around, if it has that many vertices.</summary>
    public double Degree { get; init; } = 3;

    public int LargestBatch { get; init; } = 6;

    /// <summary>Runs that many checked batches, with a restart now and then.</summary>
    public void Run(int batches)
    {
        bool[] isLeft = [.. Enumerable.Range(0, run.Vertices).Select(vertex => vertex % 2 == 0)];
        for (int batch = 0; batch < batches; batch++)
        {
            for (int left = _random.Next(3) == 0 ? 1 : _random.Next(LargestBatch + 1); left > 0; left--)
            {
                Change(isLeft);
            }

            run.EndBatch();
            if (_random.Next(25) == 0)
            {
                run.Restart();
            }
        }
    }

    public long NextGain() => gains switch
    {
        GainKind.Zero => 0,
        GainKind.Equal => 1_000_000,
        GainKind.Ranks => _random.Next(1, 4) * 1_000_000L,
        GainKind.AroundZero => _random.Next(-4, 8),
        GainKind.Wide => _random.NextInt64(-100_000_000, 1_000_000_000),
        _ => _random.Next(4) switch
        {
            0 => _random.Next(3) - LargestGain,
            1 => _random.NextInt64(-LargestGain, LargestGain),
            _ => LargestGain - _random.Next(3),
        },
    };

    private void Change(bool[] isLeft)
    {
        (int u, int v) = (_random.Next(run.Vertices), _random.Next(run.Vertices));
        int kind = _random.Next(100);
        bool crowded = 2 * run.Graph.EdgeCount > Degree * run.Vertices;
        if (kind < 2 && crowded)
        {
            run.Isolate(u);
            isLeft[u] = _random.Next(2) == 0;
        }
        else if (kind < 10 && Capacities)
        {
            run.SetCapacity(u, _random.Next(12) == 0 ? int.MaxValue : _random.Next(4));
        }
        else if (kind < (crowded ? 70 : 25) && run.Graph.Degree(u) > 0)
        {
            // Pairs come first among the neighbours, and get more than their share.
            v = run.Graph.Neighbours(u)[_random.Next(3) == 0 ? 0 : _random.Next(run.Graph.Degree(u))].Vertex;
            if (_random.Next(3) == 0)
            {
                run.Set(u, v, NextGain());
            }
            else
            {
                run.Delete(u, v);
            }
        }
        else if (u != v && !(Bipartite && isLeft[u] == isLeft[v]))
        {
            (u, v) = Bipartite && isLeft[v] ? (v, u) : (u, v);
            run.Set(u, v, NextGain(), adopt: _random.Next(8) == 0);
        }
    }
}
