using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Editing;

/// <summary>
/// Sums by how many mates the vertices are short of their minimums. It looks again only at those that a batch touched,
/// and does nothing in a graph that has never had a minimum.
/// </summary>
internal sealed class Shortfalls(WholeGraph graph)
{
    private readonly TouchSet _touched = new();
    private int[] _missing = [];
    private bool _touchedAll = true;

    public long Missing { get; private set; }

    public int ShortVertices { get; private set; }

    /// <summary>The vertex may be new, or have other rules.</summary>
    public void Touch(int vertex)
    {
        if (!_touchedAll)
        {
            _touched.Add(vertex);
        }
    }

    public void TouchAll() => _touchedAll = true;

    /// <summary>After the pairs were chosen.</summary>
    public void Recount(PairChanges changes)
    {
        if (!graph.Rules.NeedsNetwork)
        {
            return;
        }

        Arrays.Reserve(ref _missing, graph.Ids.Limit);
        for (int vertex = 0; _touchedAll && vertex < graph.Ids.Limit; vertex++)
        {
            Recount(vertex);
        }

        foreach (int vertex in _touched.Span)
        {
            Recount(vertex);
        }

        Recount(changes.Removed.Span);
        Recount(changes.Added.Span);
        _touched.Clear();
        _touchedAll = false;
    }

    private void Recount(ReadOnlySpan<(int U, int V)> pairs)
    {
        foreach ((int u, int v) in pairs)
        {
            Recount(u);
            Recount(v);
        }
    }

    private void Recount(int vertex)
    {
        int missing = graph.IsKept(vertex) ? Math.Max(0, graph.Rules.MinimumOf(vertex) - graph.MateCount(vertex)) : 0;
        Missing += missing - _missing[vertex];
        ShortVertices += Math.Sign(missing) - Math.Sign(_missing[vertex]);
        _missing[vertex] = missing;
    }
}
