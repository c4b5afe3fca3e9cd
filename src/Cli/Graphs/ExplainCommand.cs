using System.CommandLine;
using System.Text.Json;
using MatchingGrpc.Cli.Changes;
using MatchingGrpc.Cli.Flags;
using MatchingGrpc.Cli.Output;
using MatchingGrpc.Client;
using MatchingGrpc.Server.Monitoring;
using MatchingGrpc.V1;

namespace MatchingGrpc.Cli.Graphs;

/// <summary><c>matching explain</c>: why a vertex has room left.</summary>
internal sealed class ExplainCommand : GraphCommand
{
    private const int DefaultMaxIds = 100;

    private readonly Argument<string> _vertex = new("VERTEX") { Description = "The vertex's id" };

    private readonly Option<string?> _side =
        Flag.Text("--side", "SIDE", "left, right, or the side's name [default: left]");

    private readonly Option<string?> _with =
        Flag.Text("--with", "OTHER", "Say what pairing the two would cost and who would move. It changes nothing");

    private readonly Option<int?> _maxIds =
        Flag.Number("--max-ids", "N", $"The most ids to show of each list [default: {DefaultMaxIds}]", 1, 10_000);

    private readonly Option<bool> _json = Flag.Json();

    public ExplainCommand()
        : base(
            "explain",
            "Say why a vertex has no mate, or fewer than it may.",
            "reviews P17",
            "town d4 --side right",
            "reviews P17 --with R4")
    {
        Add(_vertex);
        this.AddAll(_side, _with, _maxIds, _json);
    }

    protected override async Task RunAsync(
        MatchingClient client, string graph, ParseResult parsed, CancellationToken cancellation)
    {
        string id = parsed.GetRequiredValue(_vertex);
        StoredGraph stored = await StoredGraph.OpenAsync(client, graph, cancellation);
        Side? side = stored.ParseSide(parsed.GetValue(_side));
        if (parsed.GetValue(_with) is string other)
        {
            (id, other) = side == Side.Right ? (other, id) : (id, other);
            await PairCost.ExplainAsync(stored, id, other, parsed.GetValue(_json), cancellation);
            return;
        }

        (bool right, bool bipartite) = (side == Side.Right, stored.Options.Bipartite);
        ExplainResponse why = await AskAsync(right);
        ExplainResponse? opposite = bipartite && why.Reason == ExplainReason.Unknown
            && await AskAsync(!right) is { Reason: not ExplainReason.Unknown } there ? there : null;

        // A program relies on the default, and a person means the vertex that there is.
        if (side is null && opposite is not null && !parsed.GetValue(_json))
        {
            Terminal.Note("Only the right side has this id, so this is the answer of --side right.");
            (right, why, opposite) = (true, opposite, null);
        }

        if (parsed.GetValue(_json))
        {
            JsonLines.Print(json =>
            {
                json.WriteString("graph", graph);
                json.WriteString("vertex", id);
                if (bipartite)
                {
                    json.WriteString("side", right ? "right" : "left");
                }

                Write(json, why);
            });
        }
        else
        {
            Print(id, why, bipartite, hasPlaces: stored.Options.Space is not null);
        }

        if (opposite is not null)
        {
            Terminal.Note($"The other side has a vertex of this id: give --side {(right ? "left" : "right")}.");
        }

        Task<ExplainResponse> AskAsync(bool onRight) => client.ExplainAsync(
            graph,
            new() { Id = id, Side = onRight ? Side.Right : Side.Left },
            parsed.GetValue(_maxIds) ?? DefaultMaxIds,
            cancellation);
    }

    private static void Print(string id, ExplainResponse why, bool bipartite, bool hasPlaces)
    {
        Terminal.Result($"{id} {ExplanationWords.Sentence(why, bipartite, hasPlaces)}");
        foreach ((string title, IdList list) in ExplanationWords.Lists(why))
        {
            string rest = list.Count > list.Ids.Count ? $" and {list.Count - list.Ids.Count:N0} more" : "";
            Terminal.Result($"{title + ":",-14}{string.Join(", ", list.Ids.Select(Quoted))}{rest}");
        }

        foreach ((string title, string text) in ExplanationWords.Rules(why))
        {
            Terminal.Result($"{title + ":",-14}{text}");
        }

        Terminal.Result($"{"Revision:",-14}{why.Revision}");
    }

    /// <summary>A name such as "Doe, Jo" must not read as two.</summary>
    private static string Quoted(string id) => id.AsSpan().ContainsAny(",\"") ? $"\"{id.Replace("\"", "\"\"")}\"" : id;

    private static void Write(Utf8JsonWriter json, ExplainResponse why)
    {
        json.WriteNumber("revision", why.Revision);
        json.WriteString("reason", ExplanationWords.Key(why.Reason));
        json.WriteNumber("capacity", why.Capacity);
        json.WriteNumber("minimum", why.Minimum);
        Write(json, "mates", why.Mates);
        WriteRules(json, why);
        if (why.Reason == ExplainReason.Outnumbered)
        {
            Write(json, "competitors", why.Competitors);
            Write(json, "contested", why.Contested);
            Write(json, "pinned", why.Pinned);
        }

        if (why.BestEdge is { } best)
        {
            json.WriteStartObject("best_edge");
            json.WriteString("id", best.Id);
            json.WriteNumber("value", best.Value);
            json.WriteEndObject();
            json.WriteNumber("shortfall", why.Shortfall);
        }

        if (why.Nearest is { } nearest)
        {
            json.WriteStartObject("nearest");
            json.WriteString("id", nearest.Id);
            json.WriteNumber("distance", nearest.Value);
            json.WriteEndObject();
        }

        json.WriteBoolean("cut", why.Cut);
    }

    private static void WriteRules(Utf8JsonWriter json, ExplainResponse why)
    {
        foreach ((string key, IdList? list) in new[] { ("forbidden", why.Forbidden), ("pools", why.Pools) })
        {
            if (list is not null)
            {
                Write(json, key, list);
            }
        }

        if (why.Labels.Count > 0)
        {
            json.WriteObjects("labels", why.Labels, full =>
            {
                json.WriteString("vertex", full.Vertex.Id);
                json.WriteString("side", Noun.Word(full.Vertex.Side));
                json.WriteString("label", full.Label);
            });
        }
    }

    private static void Write(Utf8JsonWriter json, string key, IdList? list)
    {
        json.WriteStartArray(key);
        foreach (string id in list?.Ids ?? [])
        {
            json.WriteStringValue(id);
        }

        json.WriteEndArray();
        json.WriteNumber($"{key}_count", list?.Count ?? 0);
    }
}
