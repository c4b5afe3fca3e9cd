namespace MatchingGrpc.Core.Hosting.Data;

/// <summary>What each kind of update carries, for code that stores or copies updates without applying them.</summary>
internal static class UpdateKinds
{
    private static readonly uint OnVertex = Where(Traits.OnVertex);
    private static readonly uint Numbered = Where(Traits.Numbered);
    private static readonly uint Creating = Where(Traits.Creating);

    [Flags]
    private enum Traits
    {
        None = 0,
        OnVertex = 1,
        Numbered = 2,
        Creating = 4,
    }

    /// <summary>Whether it names one vertex, and not the two ends of an edge.</summary>
    public static bool NamesVertex(this UpdateKind kind) => (OnVertex & kind.Bit()) != 0;

    /// <summary>Whether it carries a weight, a value or a capacity.</summary>
    public static bool HasNumber(this UpdateKind kind) => (Numbered & kind.Bit()) != 0;

    /// <summary>Whether the vertices that it names may be new.</summary>
    public static bool CreatesVertices(this UpdateKind kind) => (Creating & kind.Bit()) != 0;

    /// <summary>The kind as a member of a set of kinds.</summary>
    public static uint Bit(this UpdateKind kind) => 1u << (int)kind;

    private static Traits Describe(UpdateKind kind) => kind switch
    {
        UpdateKind.Insert => Traits.Creating,
        UpdateKind.Delete or UpdateKind.Pin or UpdateKind.PinIfPaired or UpdateKind.Unpin => Traits.None,
        UpdateKind.SetWeight or UpdateKind.SetValue => Traits.Creating | Traits.Numbered,
        UpdateKind.RemoveVertex => Traits.OnVertex,
        UpdateKind.SetCapacity => Traits.OnVertex | Traits.Creating | Traits.Numbered,
        UpdateKind.SetEdges or UpdateKind.AddVertex => Traits.OnVertex | Traits.Creating,
    };

    private static uint Where(Traits trait) => Enum.GetValues<UpdateKind>()
        .Where(kind => Describe(kind).HasFlag(trait))
        .Aggregate(0u, (set, kind) => set | kind.Bit());
}
