using MatchingGrpc.Core.Editing;

namespace MatchingGrpc.Core.Planning;

// The changes of rules.
internal sealed partial class Draft
{
    private RuleUse _use;
    private RuleUse _mostUse;
    private double _greatestNumber;

    /// <summary>The options as the updates so far leave them.</summary>
    public MatchingOptions Options => Vertices.Options;

    /// <summary>For reading. Changes go through the draft.</summary>
    public Groups Groups { get; }

    /// <summary>For reading. Changes go through the draft.</summary>
    public DraftConflicts Conflicts { get; }

    /// <summary>Whether there has been a pool or a limit on labels.</summary>
    public bool HasGroups => _mostUse.HasGroups;

    /// <summary>Has a vertex exist even without edges.</summary>
    public void Keep(int vertex) => SetRules(vertex, Vertices.RulesOf(vertex) ?? OwnRules.None);

    /// <summary>With null, the vertex goes once it has no edges.</summary>
    public void SetRules(int vertex, OwnRules? rules)
    {
        OwnRules? former = Vertices.RulesOf(vertex);
        if (former != rules)
        {
            if (former?.Pool != rules?.Pool || former?.Label != rules?.Label)
            {
                Groups.Regroup(Vertices.SideOf(vertex), former, rules, PinnedMatesOf(vertex));
            }

            Vertices.SetRules(vertex, rules);
            Use(_use.With(Vertices.SideOf(vertex), former, rules));
            _edits.Add(EditKind.ChangeVertex, vertex, rules);
        }
    }

    public int[] PinnedMatesOf(int vertex) => Vertices.PinsAt(vertex) == 0
        ? []
        : [.. Edges.At(vertex).ToArray().Where(edge => Edges.IsPinned(edge.Key)).Select(edge => edge.Other)];

    /// <summary>The two must not be pinned. A new conflict has its left end first.</summary>
    public void SetForbidden(int u, int v, bool forbidden)
    {
        if (Conflicts.Contains(u, v) != forbidden)
        {
            Conflicts.Set(u, v, forbidden);
            Timeline.SetConflictEnd(u, v, null);
            Use(_use.WithConflicts(forbidden ? 1 : -1));
            Record(forbidden ? EditKind.Forbid : EditKind.Allow, u, v);
            _parkedEdges += forbidden ? 1 : 0;
        }
    }

    public void SetPoolCapacity(string pool, int capacity)
    {
        if (TryChange(EditKind.ChangePool, pool, Groups.PoolOf(pool).Capacity, capacity))
        {
            Groups.SetPoolCapacity(pool, capacity);
        }
    }

    public void SetLabelLimit(string label, int limit)
    {
        if (TryChange(EditKind.ChangeLabel, label, Groups.OwnLimitOf(label), limit))
        {
            Groups.SetLabelLimit(label, limit);
        }
    }

    public void SetOptions(MatchingOptions options)
    {
        Vertices.Options = options;
        Use(_use.After(RuleUse.Of(options)));
        _edits.Add(EditKind.ChangeOptions, Edit.NoVertex, options);

        // Another capacity may fill or free any vertex that has pins.
        foreach ((int u, int v) in _graph.PinnedPairs())
        {
            Vertices.AddPins(u, 0);
            Vertices.AddPins(v, 0);
        }
    }

    private bool TryChange(EditKind kind, string name, int? former, int most)
    {
        if (former != most)
        {
            Use(_use.With(name, former, most));
            _edits.Add(kind, Edit.NoVertex, new Limit(name, most));
        }

        return former != most;
    }

    private void Use(RuleUse use) => (_use, _mostUse) = (use, use.After(_mostUse));

    private void StartRules()
    {
        // Where only pairs are stored, any pool or limit on labels was only previewed.
        RuleUse use = _graph.Rules.Use;
        use = _graph.Rules.Options.StoresOnlyPairs ? use with { HasGroups = false } : use;
        (_use, _mostUse, _greatestNumber) = (use, use, 0);
        Groups.Clear();
        Conflicts.Clear();
    }

    /// <summary>The stickiness that stands for max must outweigh any total, and still be a 64-bit number.</summary>
    private void CheckMaxStickiness()
    {
        const long MostOutweighed = 1L << 60;
        double standing = Math.Max(_graph.Matcher.View.GreatestValue, _graph.Pins.GreatestNumber);
        double gain = Math.Max(standing, _greatestNumber) + (2.0 * _use.GreatestPriority)
            + Options.BalanceOf(Side.Left) + Options.BalanceOf(Side.Right);
        long vertices = _graph.Ids.Count + Vertices.NewIds.Count;
        long pairs = Options.HasCapacities ? Edges.Count : Math.Min(Edges.Count, vertices / 2);
        if (((2 * pairs) + 1) * gain >= MostOutweighed)
        {
            throw new InvalidBatchException(
                BatchFault.RuleConflict,
                null,
                $"stickiness max cannot outweigh {pairs} pairs with values this large at {Options.Units.Decimals} "
                + "decimals; give the stickiness as a number, or use fewer decimals");
        }
    }
}
