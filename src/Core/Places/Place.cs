namespace MatchingGrpc.Core.Places;

/// <summary>Where a vertex is, and whom it may be paired with. It never changes: a move makes another.</summary>
/// <param name="position">The coordinates as they were sent.</param>
/// <param name="point">The position in the space in which straight lines are measured.</param>
/// <param name="traits">Its reach, tags and needs.</param>
internal sealed class Place(double[] position, double[] point, Traits traits)
{
    // The objects of a place and of its vertex's rules, its share of a tree, and the copy that a read makes.
    private const long BytesPerPlace = 400;
    private const long BytesPerCoordinate = 56;

    /// <summary>The position, with all settings that the vertex has been sent.</summary>
    public Placing Sent => new(position, traits.Sent);

    public double[] Position => position;

    public double[] Point => point;

    public Traits Traits => traits;

    public long Bytes => BytesPerPlace + (BytesPerCoordinate * point.Length) + traits.Bytes;

    public bool IsSameAs(Place other) =>
        position.AsSpan().SequenceEqual(other.Position) && traits.AreSameAs(other.Traits);
}
