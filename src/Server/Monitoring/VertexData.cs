using System.Globalization;
using MatchingGrpc.Actors;
using MatchingGrpc.Actors.Routing;
using MatchingGrpc.Server.Calls;
using MatchingGrpc.V1;
using Microsoft.AspNetCore.Http;

namespace MatchingGrpc.Server.Monitoring;

/// <summary>What the status page reads of single pairs and vertices. It waits its turn like any large read.</summary>
internal sealed class VertexData(GraphGateway gateway, Admission admission, ExplainCalls explanations)
{
    private const int RowsPerPage = 10;
    private const int IdsPerList = 11;

    public async Task<object> FindMateAsync(IQueryCollection query, CancellationToken cancel)
    {
        GetMatesResponse found = await gateway.GetMatesAsync(query["graph"].ToString(), [VertexOf(query)], cancel);
        return new { found.Revision, Mate = found.Mates[0].Id is { Length: > 0 } mate ? mate : null };
    }

    public async Task<object> ExplainAsync(IQueryCollection query, CancellationToken cancel)
    {
        string graph = query["graph"].ToString();
        ExplainResponse why = await explanations.ExplainAsync(
            new() { Graph = graph, Vertex = VertexOf(query), MaxIds = IdsPerList }, cancel);
        bool bipartite = (await gateway.PeekAsync(graph, cancel)).Graph.Options?.Bipartite == true;
        return new
        {
            why.Revision,
            Reason = ExplanationWords.Key(why.Reason),
            Sentence = ExplanationWords.Sentence(why, bipartite),
            Lists = ExplanationWords.Lists(why).Select(each => new
            {
                each.Title,
                each.List.Ids,
                each.List.Count,
                SameSide = !bipartite || ReferenceEquals(each.List, why.Competitors),
            }),
        };
    }

    public async Task<object> ListAsync(IQueryCollection query, CancellationToken cancel)
    {
        string kind = query["kind"].ToString();
        if (kind is not ("pairs" or "unmatched")
            || !int.TryParse(query["skip"], NumberStyles.None, CultureInfo.InvariantCulture, out int skip))
        {
            throw RefusalException.BadRequest("a list needs the kind pairs or unmatched, and a number of rows to skip");
        }

        var request = new Request
        {
            Graph = query["graph"].ToString(),
            List = new() { VerticesWithRoom = kind == "unmatched", Skip = skip, Take = RowsPerPage },
        };
        Reply reply = await admission.WithCopyAsync(
            request.Graph, () => gateway.AskAsync(request, CancellationToken.None), _ => Task.CompletedTask, cancel);
        Listing listing = reply.Listing ?? throw RefusalException.Unavailable("the graph's node runs an older release");
        return new
        {
            reply.Graph.Figures.Revision,
            listing.Count,
            Size = RowsPerPage,
            Pairs = listing.Pairs.Select(p => new { p.U, p.V, Value = p.HasValue ? p.Value : (double?)null }),
            Vertices = listing.Vertices.Select(v => new { v.Id, Side = v.Side == Side.Right ? "right" : "left" }),
        };
    }

    private static Vertex VertexOf(IQueryCollection query) =>
        new() { Id = query["id"].ToString(), Side = query["side"] == "right" ? Side.Right : Side.Left };
}
