using System.Numerics;
using MatchingGrpc.Core.Matchers;

namespace MatchingGrpc.Core.Priced;

/// <summary>
/// Turns aims that come one after the other into amounts that can be added. From the least: values, priorities and
/// balance; the stickiness, if it is to break the fewest pairs; the bonus for a pair; the bonus for a mate within a
/// minimum. Each is greater than all that those before it can gain along one alternating path or cycle. Such a path
/// adds one pair at most, so twice the bonus for a pair is enough for a minimum.
/// </summary>
internal sealed class PriceScale(IRuleView rules, IEdgeSource source, ValueBound values)
{
    /// <summary>The greatest bonus that 64-bit prices have room for.</summary>
    public const long NarrowBonus = 1L << 58;

    /// <summary>The planner refuses a batch that would need more.</summary>
    private const long GreatestStickiness = 1L << 61;

    /// <summary>The stickiness that stands for max is chosen again only when the need has changed this much.</summary>
    private const long Leeway = 8;

    /// <summary>It outweighs any total: 2^27 pairs that each gain below 2^62 stay far below it.</summary>
    private static readonly Int128 WideBonus = Int128.One << 100;

    private readonly Objective _objective = rules.Options.Objective;

    // The changes of values after which prices may be narrowed again.
    private long _nextNarrowing;
    private bool _hasAmounts = rules.Options.HasValues;

    /// <summary>No priority has been further from 0.</summary>
    public long GreatestPriority { get; set; }

    /// <summary>What a pair's standing adds to its gain.</summary>
    public long Stickiness { get; private set; }

    /// <summary>Whether prices need 128 bits.</summary>
    public bool IsWide { get; private set; }

    public bool HasNetwork { get; private set; }

    /// <summary>Where nothing but the number of pairs counts, 1 will do.</summary>
    public Int128 Bonus => _objective == Objective.Value ? 0 : _hasAmounts ? Outweighing : 1;

    public Int128 MinimumBonus => HasNetwork ? 2 * Outweighing : 0;

    public long GreatestGain => GreatestPlainGain + Stickiness;

    private long GreatestPlainGain => source.GreatestValue + (2 * GreatestPriority);

    private Int128 Outweighing => IsWide ? WideBonus : NarrowBonus;

    /// <summary>Whether gains of this size need wide prices even without a bonus.</summary>
    public static bool IsHuge(long gain) => gain > NarrowBonus / 4;

    /// <summary>
    /// Fits the amounts to the graph, and returns whether they need a new solver. That takes as long as loading the
    /// graph, so a huge value that comes and goes brings narrow prices back only once in as many changes as edges.
    /// </summary>
    public bool Refit(int edges)
    {
        (Int128, Int128, bool) former = (Bonus, MinimumBonus, IsWide);
        MatchingOptions options = rules.Options;
        HasNetwork = rules.NeedsNetwork;
        Stickiness = options.HasMaxStickiness ? ChooseMaxStickiness()
            : options.Stickiness == 0 ? 0
            : options.Units.ToUnits(options.Stickiness);
        _hasAmounts |= HasNetwork || GreatestGain > 0;

        bool fits = _objective == Objective.Value && !HasNetwork
            ? !IsHuge(GreatestGain)
            : 2 * Span(GreatestGain) < NarrowBonus;
        if (IsWide && fits && values.Changes >= _nextNarrowing)
        {
            (IsWide, _nextNarrowing) = (false, values.Changes + edges);
        }

        IsWide |= !fits;
        return former != (Bonus, MinimumBonus, IsWide);
    }

    /// <summary>No path or cycle changes the sum of gains of this size and the balance by more.</summary>
    private Int128 Span(long gain)
    {
        long balance = HasNetwork ? rules.Options.BalanceOf(Side.Left) + rules.Options.BalanceOf(Side.Right) : 0;
        long pairs = source.MostPairs;
        return Math.BigMul((2 * pairs) + 1, gain) + Math.BigMul(pairs + rules.PinCount, balance);
    }

    /// <summary>With twice the span, a loss shows by its size alone whether it breaks a pair.</summary>
    private long ChooseMaxStickiness()
    {
        long needed = (long)Int128.Min((2 * Span(GreatestPlainGain)) + 1, GreatestStickiness);
        return Stickiness >= needed && Stickiness / Leeway <= needed
            ? Stickiness
            : Math.Min(2 * (long)BitOperations.RoundUpToPowerOf2((ulong)needed), GreatestStickiness);
    }
}
