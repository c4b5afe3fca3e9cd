using MatchingGrpc.Core;

namespace MatchingGrpc.Formats.Capacities;

/// <summary>A row of a capacities file. Its side is null if the file does not say.</summary>
internal sealed record Capacity(string Id, Side? Side, int Mates, long Line);
