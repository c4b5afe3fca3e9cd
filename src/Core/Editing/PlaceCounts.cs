namespace MatchingGrpc.Core.Editing;

/// <summary>The placed vertices of each side and their capacities, which bound the pairs without any edge.</summary>
internal readonly record struct PlaceCounts(PlaceCounts.OfSide Left, PlaceCounts.OfSide Right)
{
    private const int MostCounted = 1 << 30;

    /// <summary>After a vertex got other rules.</summary>
    public PlaceCounts With(Side side, OwnRules? former, OwnRules? next) => side == Side.Left
        ? this with { Left = Left.With(former, -1).With(next, 1) }
        : this with { Right = Right.With(former, -1).With(next, 1) };

    public long CapacityOf(Side side, MatchingOptions options)
    {
        OfSide counts = side == Side.Left ? Left : Right;
        return counts.OwnCapacity + Math.BigMul(counts.Places - counts.WithOwnCapacity, options.CapacityOf(side));
    }

    public int MostPairs(MatchingOptions options) => (int)Math.Min(
        Math.Min(CapacityOf(Side.Left, options), CapacityOf(Side.Right, options)),
        Math.Min(Math.BigMul(Left.Places, Right.Places), MostCounted));

    internal readonly record struct OfSide(int Places, int WithOwnCapacity, long OwnCapacity)
    {
        public OfSide With(OwnRules? rules, int sign) =>
            rules?.Place is null ? this
            : rules.Capacity is int own ? new(Places + sign, WithOwnCapacity + sign, OwnCapacity + (sign * own))
            : this with { Places = Places + sign };
    }
}
