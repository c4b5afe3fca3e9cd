using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Prefetches for a search, which otherwise spends most of its time waiting for memory. Reading the edges of a vertex
/// takes three loads that depend on each other, so each is started some steps before the next.
/// </summary>
internal sealed class Prefetcher<TPrice>(PricedProblem problem, Blossoms<TPrice> blossoms)
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;

    // The processor overlaps the loads of a longer list by itself.
    private const int MostNeighbours = 16;

    /// <summary>For vertices whose edges will be read in this order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Vertices(ReadOnlySpan<int> coming)
    {
        if (coming.Length > 2)
        {
            Neighbours(coming[2]);
            if (coming.Length > 6)
            {
                problem.Graph.PrefetchNeighbours(coming[4]);
                Vertex(coming[6]);
            }
        }
    }

    /// <summary>
    /// For events that will be taken in this order, and may each make the mate of their far end outer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Events(ReadOnlySpan<SearchEvent> coming)
    {
        if (coming.Length > 1 && MateToGrow(coming[1]) is int next and not None)
        {
            Neighbours(next);
        }

        if (coming.Length > 3 && MateToGrow(coming[3]) is int soon and not None)
        {
            problem.Graph.PrefetchNeighbours(soon);
        }

        if (coming.Length > 9)
        {
            Vertex(MateToGrow(coming[6]));
            State(coming[9].To);
            Arrays.Prefetch(blossoms.Nodes, coming[9].From);
            problem.PrefetchGain(coming[9].Edge);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Vertex(int vertex)
    {
        State(vertex);
        problem.Graph.PrefetchVertex(vertex);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void List(int vertex) => Arrays.Prefetch(problem.Graph.Neighbours(vertex));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void State(int vertex) => Arrays.Prefetch(blossoms.Nodes, vertex);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Neighbours(int vertex)
    {
        ReadOnlySpan<Neighbour> neighbours = problem.Graph.Neighbours(vertex);
        foreach (Neighbour neighbour in neighbours[..Math.Min(neighbours.Length, MostNeighbours)])
        {
            State(neighbour.Vertex);
            problem.PrefetchGain(neighbour.Edge);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MateToGrow(SearchEvent item)
    {
        ref VertexState<TPrice> node = ref blossoms.Nodes[item.Edge < 0 ? item.From : item.To];
        return item.Edge >= 0 && node.Tree == 0 && node.Leader == item.To ? node.Mate : None;
    }
}
