namespace MatchingGrpc.Core;

/// <summary>Two vertices joined by an edge. In a bipartite graph <paramref name="U"/> is the left one.</summary>
/// <param name="U">The id of the first end.</param>
/// <param name="V">The id of the second end.</param>
public readonly record struct Pair(string U, string V);
