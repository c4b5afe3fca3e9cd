using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced;

/// <summary>
/// What a solver solves: choose the pairs of the greatest total worth, with no vertex in more than its capacity. An
/// edge is worth its gain plus a bonus that is the same for all. The pairs are the graph's marked edges, so a
/// vertex's mates are its marked neighbours, and a capacity costs no memory.
/// </summary>
/// <param name="graph">In a bipartite graph, an edge's first end is the left one.</param>
internal sealed class PricedProblem(DynamicGraph graph)
{
    private const int FewEdgesPerVertex = 3;

    private readonly TouchSet _touched = new();
    private readonly FlatList<bool> _werePairs = new();
    private readonly FlatList<int> _flipped = new();
    private long[] _gains = [];
    private int[] _capacities = [];

    public DynamicGraph Graph => graph;

    /// <summary>Long loops poll it. Once it has thrown, the problem and its solver are discarded.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The gain of each edge, by number. Valid until the next insertion.</summary>
    public ReadOnlySpan<long> Gains => _gains;

    /// <summary>The most mates of each vertex, 1 unless set. Valid until vertices are reserved.</summary>
    public Span<int> Capacities => _capacities;

    public void ReserveVertices(int limit)
    {
        int old = _capacities.Length;
        Arrays.Follow(ref _capacities, limit);
        _capacities.AsSpan(old).Fill(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetGain(int edge, long gain)
    {
        if (edge >= _gains.Length)
        {
            GrowGains(edge + 1);
        }

        _gains[edge] = gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchGain(int edge) => Arrays.Prefetch(_gains, edge);

    /// <summary>Makes an edge a pair, or a pair a plain edge. This reorders the neighbours of both ends.</summary>
    public void Flip(int edge)
    {
        bool wasPair = graph.IsMarked(edge);
        if (_touched.Add(edge))
        {
            _werePairs.Add(wasPair);
        }

        if (wasPair)
        {
            graph.Unmark(edge);
        }
        else
        {
            graph.Mark(edge);
        }
    }

    /// <summary>The edges that are not as they were at the last <see cref="Commit"/>, until the next call.</summary>
    public ReadOnlySpan<int> NetFlips()
    {
        _flipped.Clear();
        ReadOnlySpan<int> touched = _touched.Span;
        for (int i = 0; i < touched.Length; i++)
        {
            if (graph.IsMarked(touched[i]) != _werePairs[i])
            {
                _flipped.Add(touched[i]);
            }
        }

        return _flipped.Span;
    }

    /// <summary>Forgets the flips. It must come before the graph's next deletion.</summary>
    public void Commit()
    {
        _touched.Clear();
        _werePairs.Clear();
    }

    /// <summary>A sparse graph holds much per edge as it is, so there the array leaves little room unused.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void GrowGains(int length)
    {
        if (length < FewEdgesPerVertex * (long)graph.UsedVertexLimit)
        {
            Array.Resize(ref _gains, length + (length / 8));
        }
        else
        {
            Arrays.ReserveUnset(ref _gains, length);
        }
    }
}
