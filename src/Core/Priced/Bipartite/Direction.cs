namespace MatchingGrpc.Core.Priced.Bipartite;

/// <summary>
/// How a search moves the prices that it reaches: those of one side fall, and those of the other rise as much.
/// </summary>
internal enum Direction : byte
{
    None,

    /// <summary>From a left vertex that is short, or a right one that is over.</summary>
    LeftFalls,

    /// <summary>From a right vertex that is short, or a left one that is over.</summary>
    RightFalls,
}
