using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Matchers;
using MatchingGrpc.Core.Places;

namespace MatchingGrpc.Core.Priced.Spatial;

/// <summary>
/// The edges of a graph with places. Once a rule has had it store them all, they are like any others.
/// </summary>
internal sealed class PlacedEdges(
    StoredEdges stored, IDerivedEdges derived, PricedProblem problem, IRuleView rules, VertexIds ids) : IEdgeSource
{
    public int MostPairs => AreStored ? stored.MostPairs : derived.MostPairs - rules.PinCount;

    public long GreatestValue => Math.Max(stored.GreatestValue, AreStored ? 0 : derived.Places.GreatestLength);

    private bool AreStored => !rules.Options.StoresOnlyPairs;

    public int Fetch(int u, int v) => derived.Fetch(u, v);

    public bool MayHaveEdges(int vertex) =>
        AreStored ? stored.MayHaveEdges(vertex) : derived.Places[ids.SideOf(vertex)].LeafOf(vertex) is not null;

    public IPricedSolver CreateSolver(PriceScale scale) =>
        AreStored ? stored.CreateSolver(scale)
        : scale.IsWide ? new SpatialSolver<Int128>(new(problem, rules, ids, derived, scale), scale.MinimumBonus)
        : new SpatialSolver<long>(new(problem, rules, ids, derived, scale), scale.MinimumBonus);
}
