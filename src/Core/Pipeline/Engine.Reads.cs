using System.Diagnostics.CodeAnalysis;
using MatchingGrpc.Core.Certifying;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Fractional;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Rounding;

namespace MatchingGrpc.Core;

// What can be read between batches. Results are copies.
internal sealed partial class Engine
{
    public GraphFigures Figures => new()
    {
        Revision = _revision,
        Updates = _updates,
        Ignored = _ignored,
        Vertices = Stages.Ids.Count,
        Edges = Stages.Graph.EdgeCount,
        Matching = Stages.Matcher.Pairs.Count,
        UpperBound = UpperBound,
        Fractional = FractionalSize,
        SparsifierEdges = Stages.Graph.KeptCount,
    };

    private int UpperBound =>
        Stages.Options.Gap is null ? Certificates.CountingBound(Stages.Ids) : Stages.Matcher.Witness.Bound;

    private double FractionalSize
    {
        get
        {
            long largest = 0;
            for (int i = 0; i < Stages.Source.Outputs.Count; i++)
            {
                largest = Math.Max(largest, Stages.Source.Outputs[i].Size);
            }

            return FixedPoint.ToDouble(largest);
        }
    }

    public bool TryGetMate(ReadOnlySpan<byte> id, Side side, [NotNullWhen(true)] out string? mate)
    {
        int vertex = Stages.Ids.Find(id, side);
        int other = vertex == VertexIds.None ? Pairs.Free : Stages.Matcher.Pairs[vertex];
        mate = other == Pairs.Free ? null : Stages.Ids.Decode(other).Id;
        return mate is not null;
    }

    public IdPairs GetPairs()
    {
        var pairs = new IdPairs();
        for (int vertex = 0; vertex < Stages.Ids.Limit; vertex++)
        {
            if (Stages.Matcher.Pairs[vertex] > vertex)
            {
                Stages.Ids.Append(pairs, vertex, Stages.Matcher.Pairs[vertex]);
            }
        }

        return pairs;
    }

    public IdPairs GetEdges() => ListEdges(keptOnly: false);

    public IdPairs GetSparsifier() => ListEdges(keptOnly: true);

    public Certificate GetCertificate() => Stages.Options.Gap is null
        ? Certificates.ByCounting(Stages.Ids)
        : Certificates.From(Stages.Matcher.Witness, Stages.Ids);

    /// <summary>The heavy edges and each class that has edges, heaviest first.</summary>
    public IReadOnlyList<ClassFigures> GetClasses() =>
    [
        .. Stages.Sparsifier.Roundings.SelectMany(rounding => rounding.Figures())
            .GroupBy(figures => figures.Weight)
            .Select(same => same.First() with { Edges = same.Sum(c => c.Edges), Kept = same.Sum(c => c.Kept) })
            .OrderByDescending(figures => figures.Weight),
    ];

    private IdPairs ListEdges(bool keptOnly)
    {
        var edges = new IdPairs();
        DynamicGraph graph = Stages.Graph;
        for (int edge = 0; edge < graph.EdgeLimit; edge++)
        {
            if (graph.Exists(edge) && (!keptOnly || graph.IsKept(edge)))
            {
                (int u, int v) = graph.Ends(edge);
                Stages.Ids.Append(edges, u, v);
            }
        }

        return edges;
    }
}
