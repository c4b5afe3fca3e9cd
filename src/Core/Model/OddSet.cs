namespace MatchingGrpc.Core;

/// <summary>
/// An odd set in a <see cref="Certificate"/>. It holds its own vertices and those of the sets within it.
/// </summary>
public sealed class OddSet
{
    internal OddSet(Int128 price, int? parent, IReadOnlyList<Vertex> vertices) =>
        (Price, Parent, Vertices) = (price, parent, vertices);

    /// <summary>Its price, in halves of the values' last decimal place.</summary>
    public Int128 Price { get; }

    /// <summary>The position of the smallest set around it, which comes earlier.</summary>
    public int? Parent { get; }

    /// <summary>The vertices that are in no smaller set.</summary>
    public IReadOnlyList<Vertex> Vertices { get; }
}
