using System.Numerics;
using System.Runtime.CompilerServices;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// What a search reads of a vertex. A <i>node</i> of the shrunken graph is an outermost blossom, or a vertex that is in
/// none. One of its vertices, the <i>leader</i>, names it and holds what is true of all of it. The others are its
/// <i>followers</i>, and keep what is their own in the same places, so that two vertices fit in a cache line.
/// </summary>
internal struct VertexState<TPrice>
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    /// <summary>A leader's price, plus the time in an outer node and less the time in an inner one.</summary>
    public TPrice LazyPrice;

    public int Leader;

    /// <summary>The number of the node's tree if it is outer, the negative of that if it is inner, else 0.</summary>
    public int Tree;

    /// <summary>The one vertex of the node that has no mate within it.</summary>
    public int Base;

    /// <summary>The mate of the base, or -1.</summary>
    public int Mate;

    /// <summary>The largest blossom that this vertex leads, or led when it became a follower, or -1.</summary>
    public int Top;

    /// <summary>The number of the odd component around this vertex, or 0.</summary>
    public int Component;

    /// <summary>A follower's price less that of its leader.</summary>
    public TPrice Offset { readonly get => LazyPrice; set => LazyPrice = value; }

    /// <summary>How many vertices come before a follower in its node.</summary>
    public int Rank { readonly get => Base; set => Base = value; }

    /// <summary>A blossom that held a follower and all its neighbours, or -1.</summary>
    public int Enclosure { readonly get => Mate; set => Mate = value; }

    /// <summary>The offset, or 0 for a leader. Which it is cannot be predicted, so there is no branch.</summary>
    /// <param name="vertex">The vertex whose state this is.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly TPrice OffsetOf(int vertex) => LazyPrice & TPrice.CreateTruncating(-(Leader != vertex ? 1 : 0));
}
