namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>The kinds of stream with values. The first five are bipartite.</summary>
internal enum ValuedWorkload
{
    /// <summary>Riders and drivers appear on a map, move and leave. The nearer, the better.</summary>
    Rides,

    /// <summary>Dense with sides 1 : 2, where all buyers want the same few goods.</summary>
    Market,

    /// <summary>Complete with the value i times j, in random order, and then half taken down.</summary>
    Products,

    /// <summary>Papers and reviewers close in topic, where some reviewers are better at everything.</summary>
    Reviews,

    /// <summary>Equal sides, mean degree 4 and values 1 to 3: ties everywhere, and long paths.</summary>
    Ranks,

    /// <summary>Uniform edges of mean degree 4, and uniform values.</summary>
    Sparse,

    /// <summary>Power-law degrees and values.</summary>
    Hubs,

    /// <summary>As rides but with one kind of vertex, so full of triangles.</summary>
    Players,

    /// <summary>Groups of 3, 5 or 7 with few edges between them, so full of odd sets.</summary>
    Lobbies,
}
