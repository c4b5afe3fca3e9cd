using System.Text.Json;
using MatchingGrpc.Actors;
using MatchingGrpc.Actors.Routing;
using MatchingGrpc.Actors.Wire;
using MatchingGrpc.Server.Access;
using MatchingGrpc.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace MatchingGrpc.Server.Monitoring;

/// <summary>
/// The JSON that the status page reads; it is the page's own, and no API. Nothing is kept for a reader, and only
/// <see cref="VertexData"/> reaches a coordinator or loads an idle graph.
/// </summary>
internal static class PageData
{
    private const int GraphsPerPage = 50;

    private delegate Task<object> Answer(IQueryCollection query, CancellationToken cancel);

    public static void Map(IEndpointRouteBuilder routes)
    {
        GraphGateway gateway = routes.ServiceProvider.GetRequiredService<GraphGateway>();
        VertexData vertices = ActivatorUtilities.CreateInstance<VertexData>(routes.ServiceProvider);
        IServer server = routes.ServiceProvider.GetRequiredService<IServer>();
        Get("graphs", (query, cancel) => ListAsync(gateway, server, query, cancel));
        Get("graph", (query, cancel) => DescribeAsync(gateway, query, cancel));
        Get("mate", vertices.FindMateAsync);
        Get("explain", vertices.ExplainAsync);
        Get("list", vertices.ListAsync);
        Get("report", vertices.ReportAsync);
        Get("map", vertices.MapAsync);

        void Get(string route, Answer answer) =>
            routes.MapGet($"/page/{route}", context => SendAsync(context, answer)).WithMetadata(Reads.Declaration);
    }

    private static async Task<object> ListAsync(
        GraphGateway gateway, IServer server, IQueryCollection query, CancellationToken cancel)
    {
        string after = query["after"].ToString();
        if (after.Any(char.IsControl))
        {
            throw RefusalException.BadRequest("no graph's name has a control character");
        }

        IReadOnlyList<Graph> graphs = await gateway.ListAsync(after, GraphsPerPage + 1, cancel);
        return new
        {
            Graphs = graphs.Take(GraphsPerPage).Select(Trusted)
                .Select(each => new { each.Name, each.Figures, each.Damage }),
            More = graphs.Count > GraphsPerPage,
            GrpcPort = new Uri(server.Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.First()).Port,
        };
    }

    private static async Task<object> DescribeAsync(
        GraphGateway gateway, IQueryCollection query, CancellationToken cancel)
    {
        (Graph graph, Activity? activity) = await gateway.PeekAsync(query["name"].ToString(), cancel);
        graph = Trusted(graph);
        return new
        {
            graph.Name,
            graph.Incarnation,
            graph.Figures,
            graph.Damage,
            Options = graph.OptionsNow()?.ToCore() is not { } options ? null : new
            {
                options.Bipartite,
                Algorithm = options.ChosenAlgorithm is { } algorithm ? Word(algorithm) : null,
                options.Gap,
                Objective = Word(options.Objective),
                options.Units.Decimals,
                Stickiness = options.HasMaxStickiness ? "max" : (object)options.Stickiness,
                Capacities = options.HasCapacities ? new[] { options.LeftCapacity, options.RightCapacity } : null,
                options.DeclaredVertices,
                Loads = Noun.Loads(graph),
                Names = new { Left = Noun.NameOf(graph, Side.Left), Right = Noun.NameOf(graph, Side.Right) },
                HasMinimums = options.LeftMinimum > 0 || options.RightMinimum > 0,
                Balance = new[] { options.LeftBalance, options.RightBalance },
                options.PerLabel,
                Clock = options.HasClock ? Word(options.Clock) : null,
                options.SolveEvery,
                Space = options.Space is { } space ? new { space.Dimensions, space.Earth } : null,
            },
            Idle = activity is null,
            Classes = activity?.Classes ?? [],
            Samples = activity?.Samples ?? [],
        };
    }

    /// <summary>What the store lists of a graph is unchecked, so it is left out where it may be garbage.</summary>
    private static Graph Trusted(Graph graph) =>
        graph is { Damage: "", Options: { } options, Figures: { } figures }
        && double.IsFinite(figures.Fractional + figures.Total)
        && AreUsable(options) && (graph.CurrentOptions is null || AreUsable(graph.CurrentOptions))
            ? graph
            : new Graph { Name = graph.Name, Incarnation = graph.Incarnation, Damage = graph.Damage };

    private static bool AreUsable(GraphOptions options)
    {
        try
        {
            _ = CoreMessages.Normalize(options);
            return true;
        }
        catch (RefusalException)
        {
            return false;
        }
    }

    private static string Word(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static async Task SendAsync(HttpContext context, Answer answer)
    {
        PageFiles.Protect(context.Response);
        IResult result;
        try
        {
            result = Results.Json(await answer(context.Request.Query, context.RequestAborted));
        }
        catch (RefusalException refusal)
        {
            if (refusal.IsWorthRetrying)
            {
                context.Response.Headers.RetryAfter = "1";
            }

            result = Results.Text(refusal.Message, statusCode: refusal.Detail.Reason switch
            {
                ErrorReason.GraphNotFound => StatusCodes.Status404NotFound,
                ErrorReason.BadRequest => StatusCodes.Status400BadRequest,
                _ => StatusCodes.Status503ServiceUnavailable,
            });
        }

        await result.ExecuteAsync(context);
    }
}
