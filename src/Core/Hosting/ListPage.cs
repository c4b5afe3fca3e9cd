namespace MatchingGrpc.Core.Hosting;

/// <summary>What a list of a graph holds.</summary>
internal enum ListKind
{
    Pairs,
    Pins,
    Offers,

    /// <summary>The vertices that have fewer mates than they may.</summary>
    VerticesWithRoom,
}

/// <summary>A pair, or a vertex, whose <paramref name="Mate"/> is then empty.</summary>
internal sealed record ListRow(Vertex Vertex, string Mate, double? Value = null, bool Pinned = false)
{
    /// <summary>The offer that holds the pair, if any.</summary>
    public Offer? Offer { get; init; }

    /// <summary>With a clock: when the vertex, or the end of the pair that has waited longer, began to wait.</summary>
    public double? WaitingSince { get; init; }
}

/// <summary>Some rows of a list that follow each other.</summary>
/// <param name="Rows">The rows, in the order of the list.</param>
/// <param name="Start">The number of rows before them.</param>
/// <param name="Count">The length of the whole list.</param>
internal sealed record ListPage(IReadOnlyList<ListRow> Rows, int Start, int Count);
