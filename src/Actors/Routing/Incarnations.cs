using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Routing;

/// <summary>
/// A restored store uses revisions again, so no position or writer from before may pass for one of its own. Callers
/// therefore know a graph by its stored incarnation and the store's generation together. Actors know only the former.
/// </summary>
internal sealed class Incarnations(string generation)
{
    private readonly string _suffix = generation.Length == 0 ? "" : $"-{generation}";

    /// <summary>What a caller's incarnation is in the store. One of another generation is that of no graph.</summary>
    public string ToStored(string shown) =>
        shown.Length == 0 ? ""
        : shown.Length > _suffix.Length && shown.EndsWith(_suffix, StringComparison.Ordinal) ? shown[..^_suffix.Length]
        : "of another generation";

    public Graph Show(Graph stored) =>
        _suffix.Length == 0 ? stored : new Graph(stored) { Incarnation = stored.Incarnation + _suffix };

    public Task<Reply> Show(Task<Reply> stored) => _suffix.Length == 0 ? stored : ShowAsync(stored);

    private async Task<Reply> ShowAsync(Task<Reply> stored)
    {
        Reply reply = await stored;
        reply.Graph = reply.Graph is null ? null : Show(reply.Graph);
        reply.Incarnation += reply.Incarnation.Length == 0 ? "" : _suffix;
        return reply;
    }
}
