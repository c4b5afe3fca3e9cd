using MatchingGrpc.Core.Fractional;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Matching;
using MatchingGrpc.Core.Rounding;

namespace MatchingGrpc.Core.Pipeline;

/// <summary>All the state of one graph but its weight classes, in the order in which a batch passes it.</summary>
internal sealed class Stages
{
    public Stages(MatchingOptions options)
    {
        Options = options;
        Tuning = new Tuning(options);
        Ids = new VertexIds(options.Bipartite);
        Source = options.Algorithm switch
        {
            Algorithm.Levels => new Levels(Graph, Tuning.Levels),
            Algorithm.Bands => new Bands(Graph, Tuning.Bands),
            Algorithm.Decremental => new Decremental(Graph, Tuning.DecrementalRatio),
            _ => new Supplied(Graph),
        };
        DegreeCap? cap = options.Gap is null
            ? DegreeCap.Losing(Tuning.MatcherGap, Source.Outputs.Count * Tuning.Rounding.MaxOutDegree)
            : null;
        Sparsifier = new Sparsifier(Graph, Source.Outputs, Tuning.Rounding, cap);
        Matcher = options.Gap is null
            ? new SparsifierMatcher(Graph, Tuning.MatcherGap)
            : new CertifiedMatcher(Graph, Tuning.MatcherGap);
        Backstop = new Backstop(this);
    }

    public MatchingOptions Options { get; }

    public Tuning Tuning { get; }

    public VertexIds Ids { get; }

    public DynamicGraph Graph { get; } = new();

    public IFractionalSource Source { get; }

    public Sparsifier Sparsifier { get; }

    public Matcher Matcher { get; }

    public Backstop Backstop { get; }
}
