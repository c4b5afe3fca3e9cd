using System.CommandLine;
using MatchingGrpc.Cli.Flags;
using MatchingGrpc.Cli.Help;
using MatchingGrpc.Cli.Output;
using MatchingGrpc.Client;
using MatchingGrpc.Core;

namespace MatchingGrpc.Cli.Load;

/// <summary><c>matching load</c>: the load test.</summary>
internal sealed class LoadCommand : ToolCommand
{
    private const int MaxStreams = 10_000;
    private const long MaxEdges = 100_000_000;
    private const int MaxBatchesPerSecond = 1_000_000;
    private const double MaxSeconds = 86_400;

    private readonly Option<PatternKind?> _pattern = Flag.Choice<PatternKind>(
        "--pattern",
        "Delete the oldest edges; or the matched ones, as the deltas show them; or move places [default: random]");

    private readonly Option<int?> _graphs =
        Flag.Number("--graphs", "N", "Graphs to create [default: 1]", 1, MaxStreams);

    private readonly Option<int?> _streams = Flag.Number("--streams", "N", "Per graph [default: 1]", 1, MaxStreams);

    private readonly Option<int?> _vertices =
        Flag.Number("--vertices", "N", "Per graph [default: 10000, adversary 4000]", 8, int.MaxValue);

    private readonly Option<int?> _degree =
        Flag.Number("--degree", "D", "Mean edges per vertex [default: 8, adversary 100]", 1, int.MaxValue);

    private readonly Option<double?> _rate =
        Flag.Number("--rate", "N", "Updates a second over all streams [default: flat out]", 1, 1e9);

    private readonly Option<int?> _batch =
        Flag.Number("--batch", "N", "Updates per batch [default: 1024]", 1, 1_000_000);

    private readonly Option<int?> _inFlight =
        Flag.Number("--in-flight", "N", "Unanswered batches per stream [default: 32, adversary 1]", 1, 4096);

    private readonly Option<double?> _seconds =
        Flag.Number("--seconds", "S", "How long to measure [default: 10]", 0.1, MaxSeconds);

    private readonly Option<double?> _warmUp =
        Flag.Number("--warm-up", "S", "How long to load before measuring [default: 2]", 0, MaxSeconds);

    private readonly Option<string?> _prefix =
        Flag.Text("--prefix", "NAME", "Name the graphs NAME-0, NAME-1 and so on [default: load and a random word]");

    private readonly Option<int?> _seed =
        Flag.Number("--seed", "N", "Of the random updates [default: 1]", 0, int.MaxValue);

    private readonly Option<int?> _page =
        Flag.Number("--page", "PORT", "Without --server: show the private server's status page here", 0, 65_535);

    private readonly Option<bool> _json = Flag.Json();
    private readonly ServerFlags _server;
    private readonly GraphFlags _graphFlags;

    public LoadCommand()
        : base(
            "load",
            "Measure a server's throughput and latency, on graphs that are deleted afterwards.",
            "--server http://127.0.0.1:5050 --graphs 4 --rate 100000 --batch 100 --seconds 5")
    {
        _server = new(this, "Load a running server [default: a private one, in memory]");
        this.AddAll(_pattern, _graphs, _streams, _vertices, _degree, _rate, _batch, _inFlight);
        this.AddAll(_seconds, _warmUp, _prefix, _seed, _page, _json);
        _graphFlags = new(this);
        SetAction(RunAsync);
    }

    private static string? FindFault(LoadPlan plan) => plan switch
    {
        { Options.Algorithm: Algorithm.Supplied or Algorithm.Decremental } =>
            "the patterns insert and delete edges without weights, which suits levels and bands",
        { Pattern: not PatternKind.City, Options.Space: not null } => "a graph with places needs --pattern city",
        { Options.Space: { Dimensions: not 2 } or { Earth: true } } => "the city lies on a plane of two dimensions",
        { Pattern: not PatternKind.City, Options.DeclaredVertices: true } =>
            "the patterns declare no vertices, so all their edges would be ignored",
        { Pattern: PatternKind.Adversary } and not { StreamsPerGraph: 1, BatchesInFlight: 1 } =>
            "the adversary must see each delta before its next batch, so it has one stream and one batch in flight",
        { Streams: > MaxStreams } => $"--graphs times --streams must be at most {MaxStreams:N0}",
        { Pattern: not PatternKind.City } when plan.Degree > plan.Vertices / 4 =>
            "--degree must be at most a quarter of --vertices",
        _ when plan.EdgesPerGraph > MaxEdges / plan.Graphs => $"all graphs may have {MaxEdges:N0} edges together",
        _ when plan.Rate / plan.BatchSize > MaxBatchesPerSecond =>
            $"--rate over --batch must be at most {MaxBatchesPerSecond:N0}",
        _ => null,
    };

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        LoadPlan plan = ReadPlan(parsed);
        if (FindFault(plan) is string fault)
        {
            throw CommandException.BadUsage(fault);
        }

        await using PrivateServer? own = (_server.NamesServer(parsed), parsed.GetValue(_page)) switch
        {
            (true, null) => null,
            (true, _) =>
                throw CommandException.BadUsage("--page is for a private server; a running one has its own page"),
            (false, int port) => await PrivateServer.StartWithPageAsync(port, plan.BatchesInFlight, cancellation),
            (false, null) => await PrivateServer.StartAsync(plan.BatchesInFlight, cancellation),
        };
        if (own?.Page is Uri page)
        {
            Terminal.Note($"Page: {page}");
        }

        using MatchingClient client = own?.Client ?? _server.Connect(parsed, plan.BatchesInFlight);
        var test = new LoadTest(client, plan);
        await ProgressDisplay.ShowAsync(test.RunAsync(cancellation), test.Progress);
        if (parsed.GetValue(_json))
        {
            test.Results.PrintJson();
        }
        else
        {
            test.Results.Print();
        }
    }

    private LoadPlan ReadPlan(ParseResult parsed)
    {
        PatternKind pattern = parsed.GetValue(_pattern) ?? PatternKind.Random;
        bool adversary = pattern == PatternKind.Adversary;
        MatchingOptions defaults = pattern == PatternKind.City ? CityPattern.Options : new();
        return new()
        {
            Options = GraphFlags.Checked(_graphFlags.Over(defaults, parsed)),
            Pattern = pattern,
            Prefix = parsed.GetValue(_prefix) ?? $"load-{Random.Shared.Next():x8}",
            Graphs = parsed.GetValue(_graphs) ?? 1,
            StreamsPerGraph = parsed.GetValue(_streams) ?? 1,
            Vertices = parsed.GetValue(_vertices) ?? (adversary ? 4_000 : 10_000),
            Degree = parsed.GetValue(_degree) ?? (adversary ? 100 : 8),
            BatchSize = parsed.GetValue(_batch) ?? 1024,
            BatchesInFlight = parsed.GetValue(_inFlight) ?? (adversary ? 1 : 32),
            Rate = parsed.GetValue(_rate),
            WarmUpSeconds = parsed.GetValue(_warmUp) ?? 2,
            Seconds = parsed.GetValue(_seconds) ?? 10,
            Seed = parsed.GetValue(_seed) ?? 1,
        };
    }
}
