namespace MatchingGrpc.Core.Priced;

/// <summary>
/// Keeps the pairs of a <see cref="PricedProblem"/> optimal, with prices that prove it. A solver is made for a problem
/// that may already have edges and pairs, hears of each change just after the problem has taken it, and changes pairs
/// in <see cref="Solve"/> only.
/// </summary>
internal interface IPricedSolver
{
    /// <summary>Vertex numbers below the limit may now be used. A vertex without edges may become another.</summary>
    void ReserveVertices(int limit);

    /// <summary>The edge is new, has its gain, and is no pair.</summary>
    void Inserted(int edge, int u, int v);

    /// <summary>The edge is gone, and the next insertion may reuse its number. The ends come in either order.</summary>
    void Deleted(int edge, int u, int v, bool wasPair);

    void GainChanged(int edge, long formerGain);

    /// <summary>The vertex may now have more pairs than its capacity.</summary>
    void CapacityChanged(int vertex);

    /// <summary>
    /// The vertex may have other pins, conflicts or rules, another place, or less room for some label.
    /// </summary>
    void RulesChanged(int vertex)
    {
    }

    /// <summary>An edge that was inserted since the last <see cref="Solve"/> has been made a pair.</summary>
    void Adopted(int edge);

    /// <summary>Makes the pairs optimal, through <see cref="PricedProblem.Flip"/>.</summary>
    void Solve();

    /// <summary>Copies out the prices. It changes nothing that a later <see cref="Solve"/> could show.</summary>
    Dual GetDual();
}
