namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// What ties a vertex into a blossom or a tree, and is read less often than its <see cref="VertexState{TPrice}"/>. Here
/// too a leader and a follower use the same places.
/// </summary>
internal struct VertexLinks
{
    /// <summary>The vertices of a blossom are its leader and those that come next, as many as its size.</summary>
    public int Next;

    /// <summary>The blossom that has a follower, or its top, as a child. For a leader it is -1.</summary>
    public int Above;

    /// <summary>The cycle edge that leaves that child.</summary>
    public CycleExit Exit;

    /// <summary>The edge by which the node of a leader hangs in a tree, while it is inner.</summary>
    public (int Outer, int Own) Parent
    {
        readonly get => (Exit.From, Exit.To);
        set => (Exit.From, Exit.To) = value;
    }

    /// <summary>The place of the first event that waits with the node of a leader, or 0.</summary>
    public int FirstDeferred { readonly get => Exit.NextChild; set => Exit.NextChild = value; }
}

/// <summary>The cycle edge that leaves a child of a blossom, and the leader of the child that it enters.</summary>
internal record struct CycleExit(int From, int To, int NextChild);
