namespace MatchingGrpc.Core.Priced;

/// <summary>The open edges as a whole, of which the graph need not store all, and the solver that suits them.</summary>
internal interface IEdgeSource
{
    /// <summary>No matching has more pairs than this.</summary>
    int MostPairs { get; }

    /// <summary>No edge's value is further from 0, in units.</summary>
    long GreatestValue { get; }

    /// <summary>
    /// The number of the edge of two vertices, stored if need be, or a negative one if they have none.
    /// </summary>
    int Fetch(int u, int v);

    bool MayHaveEdges(int vertex);

    IPricedSolver CreateSolver(PriceScale scale);
}
