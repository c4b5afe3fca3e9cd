using System.Diagnostics;
using MatchingGrpc.Actors;
using MatchingGrpc.Actors.Routing;
using MatchingGrpc.Actors.Wire;
using MatchingGrpc.Raw;
using MatchingGrpc.V1;

namespace MatchingGrpc.Server.Calls;

/// <summary>Feeds a watcher from its graph's history, at the watcher's own pace.</summary>
internal sealed class WatchCalls(GraphGateway gateway, ReadCalls reads, Traffic traffic)
{
    /// <summary>A watch that stands waits this long for its graph to move or its store to return.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(200);

    public async Task WatchAsync(ServerCall<WatchMatchingRequest, RawWatchResponse> call)
    {
        WatchMatchingRequest request = await call.ReadOnlyRequestAsync();
        if (request.After is { Incarnation: "" } or { Revision: < 0 })
        {
            throw RefusalException.BadRequest("`after` needs the graph's incarnation and a revision from 0");
        }

        Position position = request.After is null
            ? await SendSnapshotAsync(call, request.Graph, SnapshotCause.Start)
            : await StepAsync(call, request.Graph, request.After, first: true);
        long? failingSince = null;
        while (true)
        {
            try
            {
                position = await StepAsync(call, request.Graph, position, first: false);
                failingSince = null;
            }
            catch (RefusalException e) when (e.IsWorthRetrying
                && Stopwatch.GetElapsedTime(failingSince ??= Stopwatch.GetTimestamp()) < Patience)
            {
                await Task.Delay(RetryAfter, call.Ending);
            }
        }
    }

    private async Task<Position> StepAsync(
        ServerCall<WatchMatchingRequest, RawWatchResponse> call, string graph, Position position, bool first)
    {
        call.Ending.ThrowIfCancellationRequested();
        var poll = new Poll { After = position.Revision, Wait = !first };
        Reply reply = await gateway.AskAsync(
            new Request { Graph = graph, Incarnation = position.Incarnation, Poll = poll }, call.Ending);
        if (reply.NeedsSnapshot == SnapshotCause.OtherGraph
            && (await gateway.GetAsync(graph, call.Ending)).Graph is var current
            && current.Incarnation == position.Incarnation
            && current.Figures.Revision >= position.Revision)
        {
            // Unlike a poll, a read is checked against the store: the poll reached a node that had lost the graph.
            reply = new Reply();
        }

        if (first)
        {
            await call.WriteHeadersAsync();
        }

        if (reply.NeedsSnapshot != SnapshotCause.Unspecified)
        {
            return await SendSnapshotAsync(call, graph, reply.NeedsSnapshot);
        }

        using ByteBudget.Lease? room = reply.DeltaBytes > Traffic.SmallBytes
            ? await traffic.Responses.WaitAsync(reply.DeltaBytes, call.Ending)
            : null;
        List<RawDelta> parts = [.. reply.Deltas.SelectMany(DeltaParts.Of)];
        foreach (RawDelta part in parts)
        {
            bool flush = part.More || ReferenceEquals(part, parts[^1]);
            await call.WriteAsync(new RawWatchResponse { Delta = part }, flush);
        }

        return parts is [.., var last] ? new Position(position) { Revision = last.Revision } : position;
    }

    private async Task<Position> SendSnapshotAsync(
        ServerCall<WatchMatchingRequest, RawWatchResponse> call, string name, SnapshotCause cause)
    {
        Graph sent = await reads.SendAsync(call, name, Read.Pairs, (graph, chunk, more) =>
        {
            GetMatchingResponse part = GetMatchingResponse.Parser.ParseFrom(chunk);
            return new RawWatchResponse
            {
                Snapshot = new()
                {
                    Graph = graph,
                    Cause = cause,
                    Pairs = { part.Pairs },
                    Offers = { part.Offers },
                    More = more,
                },
            };
        });
        return new Position { Incarnation = sent.Incarnation, Revision = sent.Figures.Revision };
    }
}
