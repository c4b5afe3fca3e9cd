using MatchingGrpc.Core.Priced.Bipartite;
using MatchingGrpc.Core.Priced.General;

namespace MatchingGrpc.Core.Priced;

/// <summary>Chooses the solver for a kind of graph, with the narrowest prices that hold the bonus.</summary>
internal static class Solvers
{
    /// <summary>The greatest bonus that 64-bit prices have room for.</summary>
    public const long NarrowBonus = 1L << 58;

    /// <summary>It outweighs any total: 2^27 pairs that each gain below 2^51 stay far below it.</summary>
    public static Int128 WideBonus => Int128.One << 100;

    public static IPricedSolver Create(PricedProblem problem, bool bipartite, Int128 bonus) =>
        (bipartite, bonus <= NarrowBonus) switch
        {
            (true, true) => new BipartiteSolver<long>(problem, (long)bonus),
            (true, false) => new BipartiteSolver<Int128>(problem, bonus),
            (false, true) => new GeneralSolver<long>(problem, (long)bonus),
            (false, false) => new GeneralSolver<Int128>(problem, bonus),
        };
}
