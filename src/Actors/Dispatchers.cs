namespace MatchingGrpc.Actors;

/// <summary>
/// Long and blocking work has threads of its own. On the shared pool it would hold up the scheduler that sends the
/// cluster's heartbeats, and every other call.
/// </summary>
internal static class Dispatchers
{
    /// <summary>Coordinators.</summary>
    public const string Graphs = "matching.graphs";

    /// <summary>Weight classes, which borrow the coordinators' threads.</summary>
    public const string Classes = "matching.classes";

    /// <summary>The journal plugin, which blocks on SQLite.</summary>
    public const string Journal = "matching.journal";
}
