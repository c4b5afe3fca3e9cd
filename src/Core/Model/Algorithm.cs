namespace MatchingGrpc.Core;

/// <summary>The source of the fractional matching that is rounded.</summary>
public enum Algorithm
{
    /// <summary>Any graph, insertions and deletions; ratio 2 + delta.</summary>
    Levels,

    /// <summary>Bipartite graphs, insertions and deletions; a ratio below 2.</summary>
    Bands,

    /// <summary>Bipartite graphs that take no insertion after their first deletion; ratio 1 + delta.</summary>
    Decremental,

    /// <summary>The caller sends the weights.</summary>
    Supplied,
}
