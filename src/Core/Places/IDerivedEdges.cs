namespace MatchingGrpc.Core.Places;

/// <summary>The open edges of a bipartite graph that stores only its pairs, as its matcher sees them.</summary>
internal interface IDerivedEdges
{
    PlaceIndex Places { get; }

    /// <summary>The places and their capacities allow no more pairs than this, pins included.</summary>
    int MostPairs { get; }

    /// <summary>Whether any two vertices are forbidden or pinned.</summary>
    bool HasBars { get; }

    /// <summary>The capacities of a side's placed vertices, in sum.</summary>
    long CapacityOf(Side side);

    /// <summary>Whether pins have filled a vertex.</summary>
    bool IsParked(int vertex);

    /// <summary>Whether two vertices are forbidden or pinned.</summary>
    bool AreBarred(int u, int v);

    /// <summary>
    /// The number of the open edge of two vertices, or a negative one if they have none. The edge is stored for the
    /// rest of the batch, and after that only if it is a pair.
    /// </summary>
    int Fetch(int u, int v);
}
