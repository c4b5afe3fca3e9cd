using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Planning;

/// <summary>Where a graph's edges come from: updates send them, or places make them.</summary>
internal interface IEdgeOrigin
{
    /// <summary>The kinds of update that can each be their own edit, as bits.</summary>
    uint PlainKinds { get; }

    /// <summary>Whether a few updates can make more edges than any memory holds.</summary>
    bool Multiplies { get; }

    /// <summary>How the latest plan could have needed less memory, to follow the words of a refusal.</summary>
    string Advice { get; }

    /// <summary>What two vertices need to have an edge, to follow the words that they have none.</summary>
    string Condition { get; }

    static IEdgeOrigin Of(WholeGraph graph) =>
        graph.Rules.Places is { } places ? new EdgesOfPlaces(graph, places) : new SentEdges(graph.Options);

    /// <summary>Why the graph takes no update of a kind, or null.</summary>
    string? FaultOf(UpdateKind kind);

    /// <summary>Why a batch is refused that would give the graph more edges than a limit.</summary>
    string TooMany(long edges, int limit);

    /// <summary>Brings one edge up to date in the middle of a batch, for a pin. The ends may be unknown.</summary>
    void Derive(Draft draft, int u, int v);

    /// <summary>After the last update: brings all edges up to date.</summary>
    /// <param name="draft">The draft.</param>
    /// <param name="maxEdges">Counting may stop above this.</param>
    /// <param name="admit">Is told how many edges are to be drafted, if they are many. It may throw.</param>
    void DeriveAll(Draft draft, long maxEdges, Action<long> admit);
}
