using MatchingGrpc.Core.Editing;

namespace MatchingGrpc.Core.Planning.Updates;

internal sealed class SetVertex : Meaning
{
    public override string? FindFault(Update update, MatchingOptions options)
    {
        VertexSettings settings = update.Batch.SettingsOf(update.Index);
        bool needsSides = settings.Minimum > 0 || settings.Pool is [_, ..] || settings.Label is [_, ..];
        return (settings.Capacity is int capacity ? FaultOfCapacity(capacity, options) : null)
            ?? (needsSides ? FaultOfSideRule(options) : null)
            ?? (settings.Minimum < 0 ? $"a minimum must be at least 0, not {Invariant(settings.Minimum.Value)}" : null)
            ?? (settings.Priority is double priority and not 0 ? FaultOfPriority(priority, options) : null)
            ?? Waits.FaultOfTtl(settings.Ttl, options)
            ?? Waits.FaultOfLater(settings.Later, options)
            ?? FaultOfName("pool", settings.Pool)
            ?? FaultOfName("label", settings.Label);
    }

    public override void Plan(Update update, Draft draft)
    {
        int vertex = draft.VertexOf(update, create: true);
        VertexSettings settings = update.Batch.SettingsOf(update.Index);
        OwnRules former = draft.Vertices.RulesOf(vertex) ?? OwnRules.None;
        OwnRules rules = former with
        {
            Capacity = settings.Capacity ?? former.Capacity,
            Minimum = settings.Minimum ?? former.Minimum,
            Priority = settings.Priority is double priority ? draft.Options.Units.ToUnits(priority) : former.Priority,
            Pool = settings.Pool is "" ? null : settings.Pool ?? former.Pool,
            Label = settings.Label is "" ? null : settings.Label ?? former.Label,
        };
        if (rules.Pool is string name)
        {
            CheckMembership(update, draft, vertex, name);
        }

        draft.SetRules(vertex, rules == OwnRules.None ? OwnRules.None : rules);
        Waits.Set(draft, vertex, settings.Ttl, settings.Later);
        var check = new RuleCheck(update, draft);
        check.CheckVertex(vertex);
        check.CheckPool(rules.Pool);
        foreach (int mate in rules.Label == former.Label ? [] : draft.PinnedMatesOf(vertex))
        {
            check.CheckLabel(mate, rules.Label);
        }
    }

    public static string? FaultOfPriority(double priority, MatchingOptions options) =>
        !options.IsPriced ? $"a priority {NeedsExactGraph}"
        : options.Units.Fits(priority) ? null
        : $"the priority {options.Units.Misfit(priority)}";

    private static void CheckMembership(Update update, Draft draft, int vertex, string name)
    {
        Pool pool = draft.Groups.PoolOf(name);
        string? fault = pool.Capacity is null ? "which is unknown: set its capacity first"
            : (update.Side == Side.Left ? pool.RightMembers : pool.LeftMembers) > 0 ? "which is of the other side"
            : null;
        if (fault is not null)
        {
            throw update.Refuse(
                BatchFault.RuleConflict, $"{draft.Vertices.Name(vertex)} cannot join the pool '{name}', {fault}");
        }
    }
}

internal sealed class SetPool : Meaning
{
    public override string? FindFault(Update update, MatchingOptions options) =>
        FaultOfSideRule(options) ?? FaultOfName("pool", update.Name) ?? FaultOfCount("a capacity", update.Number);

    public override void Plan(Update update, Draft draft)
    {
        draft.SetPoolCapacity(update.Name, (int)update.Number);
        new RuleCheck(update, draft).CheckPool(update.Name);
    }
}

internal sealed class SetLabel : Meaning
{
    public override string? FindFault(Update update, MatchingOptions options) =>
        FaultOfSideRule(options) ?? FaultOfName("label", update.Name) ?? FaultOfCount("a limit", update.Number);

    public override void Plan(Update update, Draft draft)
    {
        draft.SetLabelLimit(update.Name, (int)update.Number);
        new RuleCheck(update, draft).CheckAllLabels();
    }
}

internal sealed class Forbid : Meaning
{
    /// <summary>Forbids two vertices that are no pin, the left one first, for some seconds or for good.</summary>
    public static void Set(Draft draft, int u, int v, double? seconds)
    {
        draft.SetForbidden(u, v, forbidden: true);
        draft.Timeline.SetConflictEnd(u, v, draft.Timeline.After(seconds));
    }

    public override string? FindFault(Update update, MatchingOptions options) =>
        options.Algorithm == Algorithm.Decremental
            ? "a decremental graph takes no conflicts, as allowing one would insert an edge after deleting it"
            : Waits.FaultOfTtl(update.Batch.TtlOf(update.Index), options);

    public override void Plan(Update update, Draft draft)
    {
        (int u, int v) = draft.EndsOf(update, create: true);
        if (draft.Edges.Find(u, v) is int key and not DraftEdges.None && draft.Edges.IsPinned(key))
        {
            throw update.Refuse(BatchFault.PinConflict, $"{update.EndNames} are pinned; unpin them first");
        }

        if (u != v && draft.Vertices.IsAdmitted(u) && draft.Vertices.IsAdmitted(v))
        {
            Set(draft, u, v, update.Batch.TtlOf(update.Index));
        }
    }
}

internal sealed class Allow : Meaning
{
    public override void Plan(Update update, Draft draft)
    {
        (int u, int v) = draft.EndsOf(update, create: false);
        draft.SetForbidden(u, v, forbidden: false);
    }
}

internal sealed class SetOption : Meaning
{
    public override string? FindFault(Update update, MatchingOptions options) =>
        update.Batch.OptionOf(update.Index) switch
        {
            GraphOption.Stickiness => options.IsPriced ? null : $"stickiness {NeedsExactGraph}",
            GraphOption.LeftCapacity or GraphOption.RightCapacity => FaultOfCapacity(update.Number, options),
            GraphOption.LeftMinimum or GraphOption.RightMinimum =>
                FaultOfSideRule(options) ?? FaultOfCount("a minimum", update.Number),
            GraphOption.LeftBalance or GraphOption.RightBalance => FaultOfSideRule(options),
            GraphOption.PerLabel => FaultOfSideRule(options)
                ?? (double.IsPositiveInfinity(update.Number) ? null : FaultOfCount("a limit", update.Number)),
            GraphOption unknown => $"option {unknown} is unknown",
        };

    public override void Plan(Update update, Draft draft)
    {
        GraphOption option = update.Batch.OptionOf(update.Index);
        if (update.Number == draft.Options.Get(option))
        {
            return;
        }

        MatchingOptions options = draft.Options.With(option, update.Number);
        try
        {
            options.Validate();
        }
        catch (ArgumentException misfit)
        {
            bool isAmount = option is GraphOption.Stickiness or GraphOption.LeftBalance or GraphOption.RightBalance;
            throw update.Refuse(isAmount ? BatchFault.BadUpdate : BatchFault.RuleConflict, misfit.Message);
        }

        draft.SetOptions(options);
        var check = new RuleCheck(update, draft);
        check.CheckAllLabels();
        bool isCapacity = option is GraphOption.LeftCapacity or GraphOption.RightCapacity;
        foreach (int vertex in isCapacity ? draft.Vertices.All : [])
        {
            check.CheckVertex(vertex);
        }
    }
}
