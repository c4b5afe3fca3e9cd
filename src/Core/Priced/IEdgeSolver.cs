namespace MatchingGrpc.Core.Priced;

/// <summary>
/// A solver that knows no rule that joins vertices, so that <see cref="Ties"/> can take back its ties.
/// </summary>
internal interface IEdgeSolver : IPricedSolver
{
    /// <summary>What the k-th mate of a vertex costs, counting from 1. Null if no mate costs anything.</summary>
    Func<int, int, Int128>? CostOfMate => null;

    /// <summary>
    /// Right after <see cref="IPricedSolver.Solve"/>, these edges were flipped back, which gave other pairs of
    /// the same worth. Optimal prices fit all optimal pairs, so the solver takes them over as they are.
    /// </summary>
    void Reverted(ReadOnlySpan<int> edges);
}
