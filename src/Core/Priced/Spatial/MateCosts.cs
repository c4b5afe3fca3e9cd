using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Matchers;

namespace MatchingGrpc.Core.Priced.Spatial;

/// <summary>
/// Minimums and balance, as what each further mate costs a vertex. No mate costs less than the one before. Optimal
/// prices lie between the cost of a vertex's last mate and that of its next.
/// </summary>
internal sealed class MateCosts(IRuleView rules, VertexIds ids, Int128 minimumBonus)
{
    private readonly long _leftBalance = rules.Options.BalanceOf(Side.Left);
    private readonly long _rightBalance = rules.Options.BalanceOf(Side.Right);

    /// <summary>The cost of a vertex's k-th mate beside its pins, counting from 1.</summary>
    public Int128 Of(int vertex, int k) =>
        Math.BigMul(rules.PinsOf(vertex) + k - 1L, ids.SideOf(vertex) == Side.Left ? _leftBalance : _rightBalance)
        - (k <= rules.OpenMinimumOf(vertex) ? minimumBonus : 0);
}
