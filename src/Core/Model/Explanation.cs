namespace MatchingGrpc.Core;

/// <summary>Why a vertex has, or has not, room left. The first that holds is given.</summary>
public enum ExplanationReason
{
    /// <summary>There is no such vertex.</summary>
    Unknown,

    /// <summary>It has as many mates as it may.</summary>
    Full,

    /// <summary>All its neighbours are its mates.</summary>
    TooFewEdges,

    /// <summary>It can get another mate only if one of its competitors loses one.</summary>
    Outnumbered,

    /// <summary>Under <see cref="Objective.Value"/>: another mate would not raise the total.</summary>
    NotWorthIt,

    /// <summary>It could be paired, and the gap allows that it is not.</summary>
    WithinGap,
}

/// <summary>Says why a vertex has room left, in a way that can be checked against the edges.</summary>
public sealed record Explanation
{
    internal Explanation(ExplanationReason reason) => Reason = reason;

    /// <summary>The reason.</summary>
    public ExplanationReason Reason { get; internal init; }

    /// <summary>The most mates that the vertex may have.</summary>
    public int Capacity { get; internal init; }

    /// <summary>Its mates.</summary>
    public IReadOnlyList<string> Mates { get; internal init; } = [];

    /// <summary>
    /// When outnumbered: the vertex, and then those that it competes with. In a bipartite graph they are on its side,
    /// and an edge of theirs is a pair already or leads to <see cref="Contested"/> or <see cref="Pinned"/>. In a
    /// general graph, without those two they fall into connected groups of odd size, one more than are contested.
    /// </summary>
    public IReadOnlyList<string> Competitors { get; internal init; } = [];

    /// <summary>When outnumbered: the full vertices that the competitors depend on.</summary>
    public IReadOnlyList<string> Contested { get; internal init; } = [];

    /// <summary>When outnumbered: the competitors' other neighbours, which pins have filled.</summary>
    public IReadOnlyList<string> Pinned { get; internal init; } = [];

    /// <summary>
    /// When not worth it, or outnumbered under <see cref="Objective.Value"/>: the other end of the edge that comes
    /// closest to being a pair.
    /// </summary>
    public string? BestNeighbour { get; internal init; }

    /// <summary>The value of that edge.</summary>
    public double? BestValue { get; internal init; }

    /// <summary>That edge becomes a pair once its value rises by more than this.</summary>
    public double? Shortfall { get; internal init; }
}
