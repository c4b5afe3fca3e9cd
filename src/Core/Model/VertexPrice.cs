namespace MatchingGrpc.Core;

/// <summary>The price of a vertex in a <see cref="Certificate"/>.</summary>
public sealed class VertexPrice
{
    internal VertexPrice(Vertex vertex, Int128 price) => (Vertex, Price) = (vertex, price);

    /// <summary>The vertex.</summary>
    public Vertex Vertex { get; }

    /// <summary>Its price, in halves of the values' last decimal place.</summary>
    public Int128 Price { get; }
}
