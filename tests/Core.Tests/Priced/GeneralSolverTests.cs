using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Priced;
using MatchingGrpc.Core.Priced.General;

namespace MatchingGrpc.Core.Tests.Priced;

public sealed class GeneralSolverTests
{
    private static readonly Int128[] Bonuses = [0, 1, 1L << 58, Int128.One << 100];

    private static readonly GeneralTuning EagerComponents = new()
    {
        FirstBudget = 1,
        BudgetFactor = 2,
        LastBudget = 2,
        ComponentBudget = 1,
        Credit = 1 << 20,
    };

    private static readonly Dictionary<string, GeneralTuning> Tunings = new()
    {
        ["together at once"] = new() { FirstBudget = 0, LastBudget = 0 },
        ["alone to the end"] = new() { FirstBudget = 1 << 20, LastBudget = 1 << 20 },
        ["searches cut short"] = new() { FirstBudget = 1, BudgetFactor = 2, LastBudget = 4, TrialBudget = 0 },
        ["short turns"] = new() { FirstBudget = 1, LastBudget = 1, LongTurn = 0 },
        ["earliest events only"] = new() { DenseDegree = 1 },
        ["narrow windows"] = new() { WindowDegree = 1, NearEdges = 0, LargeBlossom = 3 },
        ["windows in searches together"] = new() { WindowDegree = 1, NearEdges = 1, FirstBudget = 0, LastBudget = 0 },
        ["deferred events taken again"] = new() { EdgesPerEvent = 0 },
        ["edges of expanded children read"] = new() { EdgesPerEvent = 1 << 20 },
        ["no components"] = new() { ComponentFailures = 0 },
        ["components"] = EagerComponents,
        ["components by sweeps"] = EagerComponents with { SweepShare = 1 << 20, Sweeps = 1 << 20 },
        ["components without sweeps"] = EagerComponents with { Sweeps = 0 },
        ["enclosures in small blossoms"] = new() { LargeBlossom = 3 },
        ["floors that rise too fast"] = EagerComponents with { ExitFactor = 8, LastBudget = 8 },
        ["floors without a second try"] = EagerComponents with { ExitFactor = 8, Retreats = 0 },
        ["repairs abandoned"] = EagerComponents with { RepairShare = 0, RestartMargin = 0, Forgetting = 0 },
        ["no room kept for events"] = EagerComponents with { EventsKept = 0 },
        ["edges by the hash table"] = new() { FewNeighbours = 0 },
        ["new prices each batch"] = new() { RestartQuarters = 0 },
        ["never new prices"] = new() { RestartQuarters = 1000 },
    };

    public static TheoryData<GainKind> Kinds => [.. Enum.GetValues<GainKind>()];

    public static TheoryData<string> Strategies => [.. Tunings.Keys];

    [Theory]
    [MemberData(nameof(Strategies))]
    public void Each_strategy_agrees_with_exhaustive_search_and_is_proven(string strategy)
    {
        GainKind[] kinds = Enum.GetValues<GainKind>();
        for (int seed = 0; seed < 48; seed++)
        {
            SolverRun run = Start(seed < 24 ? 7 + (seed % 4) : 2 * seed, Bonuses[seed % 4], seed, Tunings[strategy]);
            new RandomChanges(run, seed, kinds[seed / 4 % kinds.Length]) { Degree = 3 + (seed % 3), LargestBatch = 16 }
                .Run(80);
        }
    }

    [Fact]
    public void The_check_of_invariants_finds_an_edge_that_the_solver_was_not_told_of()
    {
        SolverRun run = Start(3, 0);
        run.Set(0, 1, 5);
        run.Set(0, 2, 5);
        run.EndBatch();
        run.Problem.SetGain(run.Graph.Insert(1, 2), 50);
        InvalidOperationException fault = Assert.Throws<InvalidOperationException>(() => CheckInvariants(run.Solver));
        Assert.Contains("prices cover each edge", fault.Message);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Small_graphs_agree_with_exhaustive_search(GainKind gains)
    {
        for (int seed = 0; seed < 56; seed++)
        {
            SolverRun run = Start(4 + (seed % 7), Bonuses[seed % 4], seed);
            new RandomChanges(run, seed, gains) { Degree = 2 + (seed % 3), LargestBatch = 12 }.Run(80);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Small_batches_on_nested_blossoms_are_proven_by_their_prices(GainKind gains)
    {
        for (int seed = 0; seed < 24; seed++)
        {
            SolverRun run = Start(21 + (seed * 5), Bonuses[seed % 4], seed);
            new RandomChanges(run, seed, gains) { Degree = 3 + (seed % 5), LargestBatch = 20 }.Run(250);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Larger_graphs_are_proven_by_their_prices(GainKind gains)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            SolverRun run = Start(seed < 4 ? 151 : 2001, Bonuses[seed % 4], seed);
            new RandomChanges(run, seed, gains) { Degree = seed < 4 ? 20 : seed < 8 ? 4 : 7, LargestBatch = 1500 }
                .Run(60);
        }
    }

    [Fact]
    public void Large_odd_parts_are_each_proven_by_one_odd_set_while_they_change()
    {
        const int Size = 1501;
        SolverRun run = Start(2 * Size, 1L << 58);
        var random = new Random(1);
        for (int u = 0; u < 2 * Size; u++)
        {
            run.Set(u, Other(u), -random.Next(1000));
            run.Set(u, Other(u), -random.Next(1000));
            run.Set(u, (u / Size * Size) + ((u + 1) % Size), -random.Next(1000));
        }

        int largeSets = 0;
        for (int batch = 0; batch < 40; batch++)
        {
            int u = random.Next(2 * Size);
            run.Set(u, Other(u), 0);
            run.EndBatch();
            largeSets += run.Solver.GetDual().OddSets.Count(set => set.Parent < 0 && set.Vertices.Length > Size / 2);
        }

        // In a nest of blossoms, nearly all vertices would be listed with the inner sets.
        Assert.InRange(largeSets, 70, 80);

        int Other(int u) => (u / Size * Size) + ((u + random.Next(1, Size)) % Size);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(1, 3)]
    [InlineData(2, 2)]
    public void Queues_along_lines_are_proven_while_players_come_and_go(int playersPerBatch, int lines)
    {
        const int Waiting = 301;
        const int Players = 600;
        SolverRun run = Start(Players, 1L << 58, tuning: new() { ComponentBudget = 16, LargeBlossom = 5 });
        var random = new Random(lines);
        int[] ratings = [.. Enumerable.Range(0, Players).Select(_ => random.Next(200) + random.Next(200))];
        for (int player = 0; player < Players; player++)
        {
            int oldest = Math.Max(0, player - Waiting);
            foreach (int other in Enumerable.Range(oldest, player - oldest)
                .Where(other => other % lines == player % lines).OrderBy(Distance).Take(8))
            {
                run.Set(other, player, -Distance(other) - random.Next(10));
            }

            if (player >= Waiting)
            {
                run.Isolate(oldest);
            }

            if (player % playersPerBatch == 0)
            {
                run.EndBatch();
            }

            int Distance(int other) => Math.Abs(ratings[other] - ratings[player]);
        }
    }

    [Fact]
    public void A_cancelled_solve_throws()
    {
        var problem = new PricedProblem(new DynamicGraph()) { Cancellation = new CancellationToken(canceled: true) };
        problem.Graph.ReserveVertices(2);
        problem.SetGain(problem.Graph.Insert(0, 1), 1);
        Assert.Throws<OperationCanceledException>(new GeneralSolver<long>(problem, 0).Solve);
    }

    [Fact]
    public void The_pairs_do_not_depend_on_how_many_vertices_have_room()
    {
        SolverRun[] runs = [Start(30, 0), Start(3000, 0)];
        var random = new Random(1);
        for (int batch = 0; batch < 20; batch++)
        {
            for (int u = 0; u < 30; u++)
            {
                foreach (int step in (int[])[1, 2, 7])
                {
                    long gain = 2 * ((3 * batch) + random.Next(3));
                    Array.ForEach(runs, run => run.Set(u, (u + step) % 30, gain));
                }
            }

            Array.ForEach(runs, run => run.EndBatch());
            Assert.Equal(runs[0].Edges.Where(runs[0].Graph.IsMarked), runs[1].Edges.Where(runs[1].Graph.IsMarked));
        }
    }

    [Fact]
    public void A_triangle_is_proven_by_an_odd_set_that_goes_when_an_edge_leads_out()
    {
        SolverRun run = Start(4, 0);
        run.Set(0, 1, 5);
        run.Set(1, 2, 5);
        run.Set(2, 0, 5);
        run.EndBatch();
        DualSet set = Assert.Single(run.Solver.GetDual().OddSets);
        Assert.Equal(10, set.Price);
        Assert.Equal([0, 1, 2], set.Vertices.Order());

        run.Set(2, 3, 7);
        run.Delete(1, 2);
        run.EndBatch();
        Assert.Equal(12, run.Worth);
        Assert.Empty(run.Solver.GetDual().OddSets);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1L << 58)]
    public void Thirty_thousand_nested_blossoms_form_expand_and_restart(long bonus)
    {
        // Each level hangs a pair from two vertices of the level below, and is worth a little less.
        const int Levels = 30_000;
        const int Outsider = (2 * Levels) + 1;
        SolverRun run = Start(Outsider + 3, bonus, tuning: Tunings["no components"]);
        for (int level = 1; level <= Levels; level++)
        {
            (int a, int b, long gain) = ((2 * level) - 1, 2 * level, 2 * (Levels + 1 - level));
            run.Set(a, b, gain);
            run.Set(a, Math.Max(0, a - 2), gain);
            run.Set(b, b - 2, gain);
        }

        run.EndBatch();
        Assert.Equal(Levels, Depth(run.Solver.GetDual()));
        run.Restart();

        run.Set(Outsider - 1, Outsider, 2);
        run.EndBatch();
        run.Set(Outsider + 1, 0, 4 * Levels);
        run.Set(Outsider + 1, Outsider + 2, 1);
        run.EndBatch();
        run.Isolate(Outsider + 1);
        run.Isolate(Outsider);
        run.EndBatch();
        run.Delete(0, 1);
        run.EndBatch();
    }

    [Fact]
    public void Equally_good_pairs_within_a_priced_set_are_taken_over_and_stay()
    {
        for (int seed = 0; seed < 50; seed++)
        {
            const int Size = 9;
            SolverRun run = Start(Size + 1, 0, seed);
            int[] order = [.. Enumerable.Range(0, Size)];
            new Random(seed).Shuffle(order);
            for (int i = 0; i < Size; i++)
            {
                for (int j = i + 1; j < Size; j++)
                {
                    run.Set(order[i], order[j], 6, adopt: true);
                }
            }

            Assert.Equal(0, run.EndBatch());
            Assert.Equal(0, run.EndBatch());
            run.Restart();
            run.Set(order[^1], Size, 1);
            Assert.Equal(1, run.EndBatch());
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1L << 58)]
    public void Revaluing_the_pairs_or_all_edges_is_proven(long bonus)
    {
        SolverRun run = Start(601, bonus);
        var changes = new RandomChanges(run, 1, GainKind.Wide) { Degree = 8, LargestBatch = 2000 };
        for (int round = 0; round < 12; round++)
        {
            changes.Run(3);
            foreach (int edge in run.Edges.Where(run.Graph.IsMarked).ToArray())
            {
                (int u, int v) = run.Graph.Ends(edge);
                run.Set(u, v, run.Problem.Gains[edge] + 1 + round);
            }

            Assert.Equal(0, run.EndBatch());
            foreach (int edge in run.Edges.ToArray())
            {
                (int u, int v) = run.Graph.Ends(edge);
                run.Set(u, v, changes.NextGain());
            }

            run.EndBatch();
        }
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1L << 58, -1)]
    public void A_clique_of_products_is_solved_in_memory_linear_in_its_edges(long bonus, int sign)
    {
        // Every tree is felled and grown again many times, and each time leaves an alarm for every edge.
        const int Size = 301;
        SolverRun run = Start(Size, bonus);
        for (int u = 0; u < Size; u++)
        {
            for (int v = 0; v < u; v++)
            {
                run.Set(u, v, sign * (u + 1L) * (v + 1));
            }
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        run.Solver.Solve();
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / run.Graph.EdgeCount, 0, 1000);
        run.EndBatch();
    }

    private static int Depth(Dual dual)
    {
        int[] depths = new int[dual.OddSets.Count];
        for (int set = 0; set < depths.Length; set++)
        {
            depths[set] = 1 + (dual.OddSets[set].Parent is int parent and >= 0 ? depths[parent] : 0);
        }

        return depths.Max();
    }

    private static void CheckInvariants(IPricedSolver solver)
    {
        (solver as GeneralSolver<long>)?.CheckInvariants();
        (solver as GeneralSolver<Int128>)?.CheckInvariants();
    }

    private static SolverRun Start(int vertices, Int128 bonus, int seed = 0, GeneralTuning? tuning = null) =>
        new(vertices, bonus, problem => bonus > long.MaxValue
            ? new GeneralSolver<Int128>(problem, bonus, tuning)
            : new GeneralSolver<long>(problem, (long)bonus, tuning))
        {
            Name = $"seed {seed}, bonus {bonus}",
            Check = CheckInvariants,
        };
}
