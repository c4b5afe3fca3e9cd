namespace MatchingGrpc.Core;

/// <summary>What makes pairs good. All but the first need a value on every edge, and give the exact optimum.</summary>
public enum Objective
{
    /// <summary>The greatest number of pairs, within the gap.</summary>
    Pairs,

    /// <summary>The greatest total value, however few pairs that takes.</summary>
    Value,

    /// <summary>The greatest number of pairs, and among those the least total.</summary>
    Cost,

    /// <summary>The greatest number of pairs, and among those the greatest total.</summary>
    PairsThenValue,
}
