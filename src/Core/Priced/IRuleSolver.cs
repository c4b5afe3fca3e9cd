namespace MatchingGrpc.Core.Priced;

/// <summary>
/// A solver that also holds minimums, balance, pools and labels. It takes back its own ties, which <see cref="Ties"/>
/// would misjudge, as it knows no pools and labels.
/// </summary>
internal interface IRuleSolver : IPricedSolver, IShortfallFinder
{
    /// <summary>Whether meeting a minimum may have cost a pair, which it can only within a pool.</summary>
    bool MayLackPairs { get; }

    void PoolChanged(string pool);
}
