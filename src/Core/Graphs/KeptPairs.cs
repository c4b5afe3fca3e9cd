namespace MatchingGrpc.Core.Graphs;

/// <summary>The kept edges of a graph as pairs, of which a vertex can have any number.</summary>
internal sealed class KeptPairs(DynamicGraph graph) : IPairs
{
    public int Count => graph.KeptCount;

    public int MateCount(int vertex) => vertex < graph.VertexLimit ? graph.KeptDegree(vertex) : 0;

    public int Mate(int vertex, int index) => graph.KeptNeighbours(vertex)[index].Vertex;

    public bool Contains(int u, int v) =>
        graph.Find(u, v) is int edge and not DynamicGraph.NoEdge && graph.IsKept(edge);
}
