using System.Globalization;
using Google.Protobuf;
using MatchingGrpc.Actors;
using MatchingGrpc.Actors.Routing;
using MatchingGrpc.Server.Calls;
using MatchingGrpc.V1;
using Microsoft.AspNetCore.Http;

namespace MatchingGrpc.Server.Monitoring;

/// <summary>What the status page reads of single pairs and vertices. It waits its turn like any large read.</summary>
internal sealed class VertexData(
    GraphGateway gateway, Admission admission, ExplainCalls explanations, TimeProvider clock)
{
    private const int RowsPerPage = 10;
    private const int IdsPerList = 30;
    private const int PositionsPerMap = 20_000;

    public async Task<object> FindMateAsync(IQueryCollection query, CancellationToken cancel)
    {
        GetMatesResponse found = await gateway.GetMatesAsync(query["graph"].ToString(), [VertexOf(query)], cancel);
        return new { found.Revision, Mate = found.Mates[0].Id is { Length: > 0 } mate ? mate : null };
    }

    /// <summary>An id that only the other side has is explained there.</summary>
    public async Task<object> ExplainAsync(IQueryCollection query, CancellationToken cancel)
    {
        (string graph, Vertex vertex) = (query["graph"].ToString(), VertexOf(query));
        ExplainResponse why = await AskAsync(vertex);
        GraphOptions options = (await gateway.PeekAsync(graph, cancel)).Graph.Options ?? new();
        bool bipartite = options.Bipartite;
        var opposite = new Vertex(vertex) { Side = vertex.Side == Side.Left ? Side.Right : Side.Left };
        if (bipartite && why.Reason == ExplainReason.Unknown
            && await AskAsync(opposite) is { Reason: not ExplainReason.Unknown } there)
        {
            (vertex, why) = (opposite, there);
        }

        return new
        {
            why.Revision,
            Side = Noun.Word(vertex.Side),
            Reason = ExplanationWords.Key(why.Reason),
            Sentence = bipartite && why.Reason == ExplainReason.Unknown
                ? "does not exist on either side."
                : ExplanationWords.Sentence(why, bipartite, hasPlaces: options.Space is not null),
            Rules = ExplanationWords.Rules(why).Select(each => new { each.Title, each.Text }),
            Lists = ExplanationWords.Lists(why).Select(each => new
            {
                each.Title,
                each.List.Ids,
                each.List.Count,
                SameSide = !bipartite || ReferenceEquals(each.List, why.Competitors),
            }),
        };

        Task<ExplainResponse> AskAsync(Vertex whom) => explanations.ExplainAsync(
            new() { Graph = graph, Vertex = whom, MaxIds = NumberOf(query, "ids") ?? IdsPerList },
            query["incarnation"].ToString(),
            cancel);
    }

    /// <summary>The page after the row that the query names, or with <c>backwards</c> the one before it.</summary>
    public async Task<object> ListAsync(IQueryCollection query, CancellationToken cancel)
    {
        string kind = query["kind"].ToString();
        if (kind is not ("pairs" or "pins" or "offers" or "unmatched"))
        {
            throw RefusalException.BadRequest("a list needs the kind pairs, pins, offers or unmatched");
        }

        var list = new ListRequest
        {
            VerticesWithRoom = kind == "unmatched",
            Pins = kind == "pins",
            Offers = kind == "offers",
            Skip = NumberOf(query, "skip") ?? 0,
            Take = RowsPerPage,
            Cursor = new()
            {
                Vertex = query.ContainsKey("id") ? VertexOf(query) : null,
                Mate = query["mate"].ToString(),
                Backwards = query.ContainsKey("backwards"),
            },
        };
        Reply reply = await AskAsync(query, list, cancel);
        (Listing listing, Figures figures) = (reply.Listing, reply.Graph.Figures);

        // A quiet graph's time is that of its last batch.
        double now = reply.Graph.Options.Clock == Clock.Server
            ? Math.Max(figures.Time, clock.GetUtcNow().ToUnixTimeMilliseconds() / 1000.0)
            : figures.Time;
        return new
        {
            reply.Graph.Figures.Revision,
            listing.Start,
            listing.Count,
            Size = RowsPerPage,
            Pairs = listing.Pairs.Zip(
                listing.Pinned,
                (pair, pinned) => new { pair.U, pair.V, Value = pair.HasValue ? pair.Value : (double?)null, pinned }),
            Offers = listing.Offers.Select(offer => new
            {
                offer.Number,
                Left = offer.HasDeadline ? Math.Max(0, offer.Deadline - now) : (double?)null,
            }),
            Waited = listing.WaitingSince.Select(since => now - since),
            Vertices = listing.Vertices.Select(vertex => new { vertex.Id, Side = Noun.Word(vertex.Side) }),
        };
    }

    /// <summary>The places of a graph in two dimensions, or a sample of them if they are many.</summary>
    public async Task<object> MapAsync(IQueryCollection query, CancellationToken cancel)
    {
        Reply reply = await AskAsync(query, new() { Map = true, Take = PositionsPerMap }, cancel);
        return new
        {
            reply.Graph.Figures.Revision,
            reply.Graph.Figures.Vertices,
            Dots = reply.Listing.Dots.Select(dot => new { At = dot.Position, dot.Right, Mates = dot.Mates.Chunk(2) }),
        };
    }

    /// <summary>Who is short, and how loads, values and pools stand. It reads every vertex.</summary>
    public async Task<object> ReportAsync(IQueryCollection query, CancellationToken cancel)
    {
        var request = new Request
        {
            Graph = query["graph"].ToString(),
            Incarnation = query["incarnation"].ToString(),
            Read = Read.Allocation,
        };
        object report = new();
        await admission.WithCopyAsync(
            request.Graph,
            () => gateway.AskToEndAsync(request, cancel),
            reply => Task.FromResult(report = Summarize(reply)),
            cancel);
        return report;
    }

    private static object Summarize(Reply reply)
    {
        var all = new GetAllocationResponse { Graph = reply.Graph };
        reply.Chunks.ToList().ForEach(chunk => all.MergeFrom(chunk));
        var summary = new AllocationSummary(all);
        return new
        {
            reply.Graph.Figures.Revision,
            summary.Shortage,
            Values = AllocationSummary.Histogram(summary.Values).ToArray(),
            Pools = summary.Pools.Take(IdsPerList).ToArray(),
            PoolCount = all.Pools.Count,
            Sides = summary.Sides.Select(side => new
            {
                Side = Noun.Word(side.Side),
                side.Noun.Many,
                Loads = AllocationSummary.Histogram(side.Loads).ToArray(),
                Unserved = side.Unserved.Take(IdsPerList)
                    .Select(state => new { state.Vertex.Id, Missing = AllocationSummary.MissingOf(state) }).ToArray(),
                UnservedCount = side.Unserved.Count(),
            }).ToArray(),
        };
    }

    private Task<Reply> AskAsync(IQueryCollection query, ListRequest list, CancellationToken cancel)
    {
        var request = new Request
        {
            Graph = query["graph"].ToString(),
            Incarnation = query["incarnation"].ToString(),
            List = list,
        };
        return admission.WithCopyAsync(
            request.Graph, () => gateway.AskToEndAsync(request, cancel), _ => Task.CompletedTask, cancel);
    }

    private static int? NumberOf(IQueryCollection query, string key) =>
        !query.ContainsKey(key) ? null
        : int.TryParse(query[key], NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number
        : throw RefusalException.BadRequest($"{key} must be a whole number from 0");

    private static Vertex VertexOf(IQueryCollection query) =>
        new() { Id = query["id"].ToString(), Side = query["side"] == "right" ? Side.Right : Side.Left };
}
