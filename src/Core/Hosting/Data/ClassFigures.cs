namespace MatchingGrpc.Core.Hosting.Data;

/// <summary>The figures of one weight class, or of the heavy edges.</summary>
/// <param name="Weight">The least weight in the class.</param>
/// <param name="Heavy">Whether these are the heavy edges.</param>
/// <param name="Edges">The edges in the class.</param>
/// <param name="Kept">Those of them that are in the sparsifier.</param>
internal readonly record struct ClassFigures(double Weight, bool Heavy, int Edges, int Kept);
