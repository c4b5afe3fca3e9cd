namespace MatchingGrpc.Actors;

/// <summary>
/// Long and blocking work has threads of its own. On the shared pool it would hold up the scheduler that sends the
/// cluster's heartbeats, and every other call.
/// </summary>
internal static class Dispatchers
{
    /// <summary>Coordinators and their weight classes.</summary>
    public const string Graphs = "matching.graphs";

    /// <summary>The journal plugin, which blocks on SQLite.</summary>
    public const string Journal = "matching.journal";
}
