namespace MatchingGrpc.Core;

/// <summary>The side of a vertex in a bipartite graph. A general graph has one set of ids and ignores it.</summary>
public enum Side
{
    /// <summary>The side of an edge's first end.</summary>
    Left,

    /// <summary>The side of an edge's second end.</summary>
    Right,
}
