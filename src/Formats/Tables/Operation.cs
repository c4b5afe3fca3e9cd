namespace MatchingGrpc.Formats.Tables;

/// <summary>What a row does to its edge.</summary>
internal enum Operation
{
    Insert,
    Delete,
    Pin,
    PinIfPaired,
    Unpin,
}
