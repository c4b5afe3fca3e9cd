namespace MatchingGrpc.Formats.Conversions;

/// <summary>A row of a converted file, and the line of that file, or the row of its sheet, where it begins.</summary>
internal readonly record struct ConvertedRow(long Line, IReadOnlyList<string> Cells);
