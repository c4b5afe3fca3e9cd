namespace MatchingGrpc.Core.Hosting.Data;

/// <summary>The constants of one weight class.</summary>
/// <param name="Rounds">The paper's L: how often the class's weight can be doubled and stay below beta.</param>
/// <param name="DegreeThreshold">The paper's 1 / epsilon: a vertex of at most this degree keeps its edges.</param>
/// <param name="Laziness">The paper's epsilon: the share of passive or dead edges that forces a rebuild.</param>
/// <param name="Spread">Whether large rebuilds are spread over the batches.</param>
internal readonly record struct ClassParameters(int Rounds, int DegreeThreshold, double Laziness, bool Spread = false);
