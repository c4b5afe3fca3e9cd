namespace MatchingGrpc.Core;

/// <summary>A vertex of a graph.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Side">Its side; always <see cref="Side.Left"/> in a general graph.</param>
public readonly record struct Vertex(string Id, Side Side = Side.Left);
