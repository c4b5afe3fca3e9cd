using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Places;

namespace MatchingGrpc.Core.Explaining;

/// <summary>Says why a placed vertex has no edge but to its mates. It looks at every place.</summary>
internal static class PlaceExplainer
{
    /// <returns>Null if the vertex has no place, or if a conflict bars one of its edges.</returns>
    public static Explanation? Explain(WholeGraph graph, int vertex, Explanation known)
    {
        if (graph.Rules.OwnOf(vertex)?.Place is not Place own || graph.Degree(vertex) > graph.MateCount(vertex))
        {
            return null;
        }

        Geometry geometry = graph.Rules.Places!.Geometry;
        List<(int Vertex, long Distance, bool IsWithinReach)> others =
        [
            .. from other in graph.Vertices
               where graph.Options.Bipartite ? graph.Ids.SideOf(other) != graph.Ids.SideOf(vertex) : other != vertex
               let place = graph.Rules.OwnOf(other)?.Place
               where place is not null && !graph.IsPair(vertex, other)
               let distance = geometry.Distance(own, place)
               select (other, distance, distance <= Math.Min(own.Traits.Reach, place.Traits.Reach)),
        ];
        if (others.Count == 0)
        {
            return known with { Reason = ExplanationReason.NobodyWithinReach };
        }

        var nearest = others.MinBy(other => (!other.IsWithinReach, other.Distance));
        return known with
        {
            Reason = nearest.IsWithinReach ? ExplanationReason.NoTagsFit : ExplanationReason.NobodyWithinReach,
            Nearest = graph.Ids.Decode(nearest.Vertex).Id,
            NearestDistance = graph.Options.Units.ToValue(nearest.Distance),
        };
    }
}
