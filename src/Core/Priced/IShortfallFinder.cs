namespace MatchingGrpc.Core.Priced;

/// <summary>A solver whose problem a <see cref="ShortfallSearch"/> cannot copy.</summary>
internal interface IShortfallFinder
{
    /// <summary>The edge of a vertex that loses least as a pair, and that loss. Null if each costs a minimum.</summary>
    (int Neighbour, Int128 Units)? FindShortfall(int vertex);
}
