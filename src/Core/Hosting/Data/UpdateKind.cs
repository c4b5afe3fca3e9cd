namespace MatchingGrpc.Core.Hosting.Data;

/// <summary>
/// What an update does. Every switch over these names them all and has no default arm, so a new kind fails the build
/// wherever it is not handled.
/// </summary>
internal enum UpdateKind
{
    /// <summary>Inserts an edge. A present edge or a loop is ignored.</summary>
    Insert,

    /// <summary>Deletes an edge. An absent edge is ignored.</summary>
    Delete,

    /// <summary>Removes a vertex with its edges, pins and own capacity. An absent vertex is ignored.</summary>
    RemoveVertex,

    /// <summary>Sets the weight of an edge of a supplied graph, and inserts the edge if it is absent.</summary>
    SetWeight,

    /// <summary>Sets the value of an edge, and inserts the edge if it is absent.</summary>
    SetValue,

    /// <summary>Makes an edge a pair until it is unpinned or deleted. A standing pin is ignored.</summary>
    Pin,

    /// <summary>A pin that is refused unless the edge was a pair when the batch began, and is not pinned.</summary>
    PinIfPaired,

    /// <summary>Ends a pin. An edge that is not pinned is ignored.</summary>
    Unpin,

    /// <summary>Gives a vertex its own number of mates.</summary>
    SetCapacity,

    /// <summary>Replaces all edges of a vertex.</summary>
    SetEdges,

    /// <summary>Declares a vertex. One that exists is ignored.</summary>
    AddVertex,
}
