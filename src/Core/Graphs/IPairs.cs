namespace MatchingGrpc.Core.Graphs;

/// <summary>Pairs, as all but their owner read them.</summary>
internal interface IPairs
{
    int Count { get; }

    int MateCount(int vertex);

    /// <summary>One of a vertex's mates; <paramref name="index"/> is below <see cref="MateCount"/>.</summary>
    int Mate(int vertex, int index);

    bool Contains(int u, int v);
}
