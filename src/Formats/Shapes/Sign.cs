namespace MatchingGrpc.Formats.Shapes;

/// <summary>Something that speaks against reading the first two columns of each row as an edge.</summary>
/// <param name="Seen">What the table shows.</param>
/// <param name="Advice">How to read it if the sign is right.</param>
/// <param name="IsStrong">Whether an edge list hardly ever shows it, so that it refuses and does not just warn.</param>
internal sealed record Sign(string Seen, string Advice, bool IsStrong);
