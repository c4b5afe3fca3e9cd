using MatchingGrpc.Core.Matchers;

namespace MatchingGrpc.Core.Priced;

/// <summary>The edges of a graph that stores them all.</summary>
internal sealed class StoredEdges(PricedProblem problem, IRuleView rules, PairBound bound, ValueBound values)
    : IEdgeSource
{
    public int MostPairs => bound.MostPairs;

    public long GreatestValue => values.Greatest;

    public int Fetch(int u, int v) => problem.Graph.Find(u, v);

    public bool MayHaveEdges(int vertex) => problem.Graph.Degree(vertex) > 0;

    public IPricedSolver CreateSolver(PriceScale scale) => Solvers.Create(problem, rules, scale);
}
