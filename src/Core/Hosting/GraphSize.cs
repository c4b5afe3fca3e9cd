namespace MatchingGrpc.Core.Hosting;

/// <summary>The counts by which a graph's memory goes, or a change of them.</summary>
/// <param name="Vertices">The vertices.</param>
/// <param name="Edges">The edges.</param>
/// <param name="CrowdedEdges">The edges at a vertex that has over <see cref="FewEdges"/>, or more than those.</param>
/// <param name="LongIdBytes">The bytes of all vertices' ids beyond the first <see cref="ShortIdBytes"/>.</param>
/// <param name="EndBytes">The bytes of the ids at both ends of all edges, as a copy spells them out.</param>
internal readonly record struct GraphSize(long Vertices, long Edges, long CrowdedEdges, long LongIdBytes, long EndBytes)
{
    public const int FewEdges = 6;

    /// <summary>An id of this length is its own key.</summary>
    public const int ShortIdBytes = 7;

    public static GraphSize operator +(GraphSize a, GraphSize b) => new(
        a.Vertices + b.Vertices,
        a.Edges + b.Edges,
        a.CrowdedEdges + b.CrowdedEdges,
        a.LongIdBytes + b.LongIdBytes,
        a.EndBytes + b.EndBytes);
}
