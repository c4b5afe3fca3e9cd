namespace MatchingGrpc.Actors.Entity;

/// <summary>To a graph's actor: answer the calls that you hold, and stop.</summary>
internal sealed record Drain;

/// <summary>To a graph's actor: another graph needs your memory.</summary>
internal sealed record Unload;
