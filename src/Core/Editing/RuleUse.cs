namespace MatchingGrpc.Core.Editing;

/// <summary>
/// What a graph's rules have asked of it so far, which decides its solver and its memory. Only the bytes ever go down:
/// a rule that comes and goes must not make the graph change its solver each time.
/// </summary>
/// <param name="NeedsNetwork">There has been a minimum, a balance, a pool or a limit on labels.</param>
/// <param name="HasGroups">There has been a pool or a limit on labels.</param>
/// <param name="HasLeftLabels">A left vertex has had a label.</param>
/// <param name="HasRightLabels">A right vertex has had a label.</param>
/// <param name="GreatestPriority">No priority has been further from 0, in units.</param>
/// <param name="Bytes">Those of the places, conflicts, pools, labels and the vertices' names for them.</param>
internal readonly record struct RuleUse(
    bool NeedsNetwork,
    bool HasGroups = false,
    bool HasLeftLabels = false,
    bool HasRightLabels = false,
    long GreatestPriority = 0,
    long Bytes = 0)
{
    // A conflict is an edge of a graph of its own, in which both its ends may be new.
    private const long BytesPerConflict = 130;

    // A string's header, and an entry of a dictionary that has just doubled. A pool also has a node.
    private const long BytesPerName = 32;
    private const long BytesPerGroup = 400;

    public static RuleUse Of(MatchingOptions options) => new(options.HasSideRules, options.PerLabel is not null);

    /// <summary>The most of each.</summary>
    public RuleUse After(RuleUse earlier) => new(
        NeedsNetwork || earlier.NeedsNetwork,
        HasGroups || earlier.HasGroups,
        HasLeftLabels || earlier.HasLeftLabels,
        HasRightLabels || earlier.HasRightLabels,
        Math.Max(GreatestPriority, earlier.GreatestPriority),
        Math.Max(Bytes, earlier.Bytes));

    /// <summary>After a vertex got other rules.</summary>
    public RuleUse With(Side side, OwnRules? former, OwnRules? next) => new(
        NeedsNetwork || next?.Minimum > 0 || next?.Pool is not null,
        HasGroups || next?.Pool is not null,
        HasLeftLabels || (side == Side.Left && next?.Label is not null),
        HasRightLabels || (side == Side.Right && next?.Label is not null),
        Math.Max(GreatestPriority, Math.Abs(next?.Priority ?? 0)),
        Bytes + BytesOf(next?.Pool) + BytesOf(next?.Label) - BytesOf(former?.Pool) - BytesOf(former?.Label)
            + (next?.Place?.Bytes ?? 0) - (former?.Place?.Bytes ?? 0));

    /// <summary>After a pool or a label got another limit. Null stands for none.</summary>
    public RuleUse With(string name, int? former, int? next) => this with
    {
        NeedsNetwork = true,
        HasGroups = true,
        Bytes = Bytes + ((BytesPerGroup + BytesOf(name)) * ((next is null ? 0 : 1) - (former is null ? 0 : 1))),
    };

    public RuleUse WithConflicts(int change) => this with { Bytes = Bytes + (BytesPerConflict * change) };

    /// <summary>A name is held once, and a read may copy it.</summary>
    private static long BytesOf(string? name) => name is null ? 0 : BytesPerName + (5 * name.Length);
}
