namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>Gives an edge between numbered vertices a whole value, or deletes it if there is none.</summary>
internal readonly record struct ValuedChange(int U, int V, long? Value);
