namespace MatchingGrpc.Core.Places;

/// <summary>Whom a placed vertex may be paired with. A move that names no setting keeps the same object.</summary>
/// <param name="sent">The reach, tags and needs that the vertex has been sent.</param>
/// <param name="reach">The greatest length of its edges, in units.</param>
internal sealed class Traits(PlaceSettings sent, long reach)
{
    private const long BytesOfOwn = 200;
    private const long BytesPerName = 64;

    private readonly IReadOnlyList<string> _tags = sent.Tags ?? [];
    private readonly IReadOnlyList<string> _needs = sent.Needs ?? [];

    public PlaceSettings Sent => sent;

    public long Reach => reach;

    /// <summary>A bit for each tag. Names may share a bit, so bits can only show that a tag is missing.</summary>
    public ulong TagBits { get; } = BitsOf(sent.Tags);

    public ulong NeedBits { get; } = BitsOf(sent.Needs);

    public long Bytes { get; } = AreNone(sent) ? 0 : BytesOfOwn + BytesOf(sent.Tags) + BytesOf(sent.Needs);

    public static bool AreNone(PlaceSettings settings) => settings is { Reach: null, Tags: null, Needs: null };

    /// <summary>Whether each has the tags that the other needs.</summary>
    public bool Fit(Traits other) => (NeedBits | other.NeedBits) == 0 || (Meets(other) && other.Meets(this));

    public bool AreSameAs(Traits other) => this == other
        || (sent.Reach == other.Sent.Reach && _tags.SequenceEqual(other._tags) && _needs.SequenceEqual(other._needs));

    private static long BytesOf(IReadOnlyList<string>? names) =>
        names?.Sum(name => BytesPerName + (5 * name.Length)) ?? 0;

    /// <summary>The same in every process, as the bits steer searches and so decide ties.</summary>
    private static ulong BitsOf(IReadOnlyList<string>? names)
    {
        ulong bits = 0;
        foreach (string name in names ?? [])
        {
            bits |= 1UL << (int)(name.Aggregate(0UL, (hash, each) => (hash + each) * 0x9E3779B97F4A7C15) >> 58);
        }

        return bits;
    }

    /// <summary>Both lists are in order, so one pass will do.</summary>
    private bool Meets(Traits other)
    {
        if ((other.NeedBits & ~TagBits) != 0)
        {
            return false;
        }

        int found = 0;
        for (int i = 0; i < _tags.Count && found < other._needs.Count; i++)
        {
            found += _tags[i] == other._needs[found] ? 1 : 0;
        }

        return found == other._needs.Count;
    }
}
