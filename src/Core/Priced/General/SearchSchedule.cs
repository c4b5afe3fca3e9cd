using System.Numerics;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Decides which roots search when. Each first searches alone, which prunes best, in rounds with a rising budget. A
/// search that is cut short leaves its tree tight, so another that touches it runs down to its root at no cost: the
/// two meet halfway, and no root reads far more than the others. On a plateau of ties that all roots share they do
/// better to grow together and read it once. So a hard batch tries both ways in turns, and gives the longer turn to
/// the one that has finished more searches for its work. The last few roots are offered to
/// <see cref="ComponentPricing{TPrice}"/>.
/// </summary>
internal sealed class SearchSchedule<TPrice>(
    PricedProblem problem,
    GeneralTuning tuning,
    Blossoms<TPrice> blossoms,
    OddComponents<TPrice> components,
    ComponentPricing<TPrice> pricing,
    Floors<TPrice> floors,
    Repairs<TPrice> repairs,
    TreeSearch<TPrice> search,
    PairWriter<TPrice> writer,
    WorkMeter work)
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;

    private readonly Prefetcher<TPrice> _prefetcher = new(problem, blossoms);
    private readonly FlatList<int> _roots = new();
    private readonly FlatList<int> _leaders = new();
    private int _budget;

    // The root that was last helped, and the budget that it had used up. Smaller ones would only read its tree again.
    private (int Root, int Budget) _helped;

    /// <summary>Whether a rare long search has left lists that are too large to keep.</summary>
    public bool IsOversized => search.MostEvents > Math.Max(tuning.EventsKept, problem.Graph.EdgeCount / 8);

    /// <summary>
    /// Searches until every vertex without a mate has the price 0, and writes the pairs. If the work passes its limit,
    /// it returns false, and the prices must start again from nothing.
    /// </summary>
    public bool TryRun()
    {
        _roots.Clear();
        do
        {
            SearchAll();
            if (work.IsOverLimit)
            {
                return false;
            }

            pricing.Check();
        }
        while (repairs.Roots.Count > 0);
        pricing.EndBatch();
        writer.Write();
        return true;
    }

    private void SearchAll()
    {
        (_budget, _helped) = (tuning.FirstBudget, (None, 0));
        repairs.Roots.Span.CopyTo(_roots.Extend(repairs.Roots.Count));
        repairs.Roots.Clear();
        Round(long.MaxValue);
        long edges = problem.Graph.EdgeCount;
        long turn = edges + (tuning.TrialBudget * DegreesOfRoots());
        double rateTogether = 0;
        while (CountRoots() is int before and > 0 && !work.IsOverLimit)
        {
            long start = work.Done;
            SearchAlone(turn);
            int between = CountRoots();
            double rateAlone = (before - between) / (work.Done - start + 1.0);
            if (between == 0 || (between <= tuning.FewRoots && TryHelp()))
            {
                continue;
            }

            start = work.Done;
            GrowTogether(rateAlone > rateTogether && rateTogether > 0 ? edges : tuning.LongTurn * edges);
            rateTogether = (between - CountRoots()) / (work.Done - start + 1.0);
            turn = rateAlone > rateTogether ? tuning.LongTurn * edges : edges;
            if (_roots.Count == 1)
            {
                TryHelp();
            }
        }
    }

    /// <summary>
    /// Runs rounds for a turn, or up to the last budget. One root needs none unless it can be helped.
    /// </summary>
    private void SearchAlone(long turn)
    {
        long end = work.Done + turn;
        while (work.Done < end && (_roots.Count > 1 || (_roots.Count == 1 && MayBeHelped(_roots[0]))))
        {
            _budget = Math.Min(tuning.LastBudget, _budget * tuning.BudgetFactor);
            Round(end);
            bool helped = CountRoots() == 1 && BudgetOf(_roots[0]) >= tuning.ComponentBudget && TryHelp();
            if (helped)
            {
                end = work.Done + turn;
            }
            else if (_budget == tuning.LastBudget)
            {
                return;
            }
        }
    }

    private bool MayBeHelped(int root) => pricing.IsEnabled || components.Around(root) is not null;

    private int BudgetOf(int root) => root == _helped.Root ? Math.Max(_budget, _helped.Budget) : _budget;

    /// <summary>Offers each root to the pricing of components. New roots start from the first budget.</summary>
    private bool TryHelp()
    {
        bool helped = false;
        foreach (int root in _roots.Span)
        {
            bool waits = _roots.Count > 1 && components.Around(root) is { IsNew: true };
            if (!waits && IsRoot(root) && pricing.TryHelp(root, BudgetOf(root), _roots.Count == 1))
            {
                (helped, _helped) = (true, (root, BudgetOf(root)));
            }
        }

        _budget = helped ? tuning.FirstBudget : _budget;
        CountRoots();
        return helped;
    }

    /// <summary>
    /// Lets roots search alone until the work done has reached an end. One that will probably stay unpaired waits while
    /// two others may still meet.
    /// </summary>
    private void Round(long end)
    {
        Span<int> roots = _roots.Span;
        int left = 0;
        for (int i = 0; i < roots.Length; i++)
        {
            _prefetcher.Vertices(roots[i..]);
            int root = roots[i];
            bool waits = work.Done > end || work.IsOverLimit || (root == _helped.Root && _budget <= _helped.Budget)
                || (roots.Length > 2 && pricing.IsResting(root));
            if (waits || (IsRoot(root) && !Search([blossoms.Nodes[root].Leader], _budget, long.MaxValue)))
            {
                roots[left++] = root;
            }
        }

        _roots.Truncate(left);
    }

    private void GrowTogether(long turn)
    {
        // This may make blossoms of most of the graph, and those that are made of written pairs need no writing.
        floors.SuspectChanged();
        writer.Write();
        _helped = (None, 0);
        _leaders.Clear();
        foreach (int vertex in _roots.Span)
        {
            repairs.Raise(vertex, components.OwnPrice(vertex) & TPrice.One);
            _leaders.Add(blossoms.Nodes[vertex].Leader);
        }

        Search(_leaders.Span, long.MaxValue, turn);
    }

    private bool Search(ReadOnlySpan<int> leaders, long budget, long turn)
    {
        // The last tree of several is the one that would grow into a blossom of the whole component.
        int leave = leaders.Length % 2 == 1 && leaders.Length > 1 && pricing.IsEnabled ? 1 : 0;
        bool done = search.Run(leaders, budget, turn, leave);
        if (search.Crossing is (int u, int v))
        {
            pricing.Crossed(u, v);
        }

        return done;
    }

    /// <summary>Adds the new roots, drops the vertices that are roots no more, and counts the rest.</summary>
    private int CountRoots()
    {
        foreach (int vertex in _roots.Span)
        {
            repairs.Roots.Add(vertex);
        }

        _roots.Clear();
        foreach (int vertex in repairs.Roots.Span)
        {
            if (IsRoot(vertex))
            {
                _roots.Add(vertex);
            }
        }

        repairs.Roots.Clear();
        return _roots.Count;
    }

    private long DegreesOfRoots()
    {
        long degrees = 0;
        foreach (int vertex in _roots.Span)
        {
            degrees += problem.Graph.Degree(vertex);
        }

        return degrees;
    }

    private bool IsRoot(int vertex)
    {
        ref VertexState<TPrice> node = ref blossoms.Nodes[blossoms.Nodes[vertex].Leader];
        return node.Mate == None && node.Base == vertex && components.OwnPrice(vertex) > TPrice.Zero;
    }
}
