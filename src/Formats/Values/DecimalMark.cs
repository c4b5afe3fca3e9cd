namespace MatchingGrpc.Formats.Values;

/// <summary>What stands before a number's decimals. The other of the two may group its thousands.</summary>
internal enum DecimalMark
{
    /// <summary>As in 1,234.5.</summary>
    Point,

    /// <summary>As in 1.234,5.</summary>
    Comma,
}
