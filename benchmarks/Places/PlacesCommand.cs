using System.CommandLine;
using System.Text.Json;
using MatchingGrpc.Benchmarks.Comparing;
using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Places;

/// <summary>
/// Measures graphs with places: streams beside a peer, what a move costs, and inputs of other shapes.
/// </summary>
internal sealed class PlacesCommand : Command
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly Option<double> _scale =
        new("--scale") { Description = "Of all sizes", DefaultValueFactory = _ => 1 };

    private readonly Option<Part[]> _parts = new("--only")
    {
        Description = "The tables to print; by default all",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<FileInfo> _peer = new("--peer")
    {
        Description = "A program that takes a stream's file and --reach R, and prints JSON with seconds and matching",
    };

    private readonly Option<DirectoryInfo> _streams = new("--streams")
    {
        Description = "Read pings.csv, rush.csv, cohort.csv and ladder.csv from here, as op,id,side,x1,x2...",
    };

    public PlacesCommand()
        : base("places", "Time graphs with places, in the tool, the library and a durable server.")
    {
        this.AddAll(_scale, _parts, _peer.AcceptExistingOnly(), _streams.AcceptExistingOnly());
        SetAction(Run);
    }

    private enum Part
    {
        Streams,
        Ladder,
        Moves,
        Shapes,
    }

    /// <summary>So that no time in the library includes compiling it.</summary>
    private static void WarmUp()
    {
        var small = new PlaceGenerators(scale: 0.04);
        PlaceStream ladder = small.Ladder();
        PlaceStream.Time(new(ladder.Options with { Space = null }), ladder.AsEdges());
        foreach (PlaceStream stream in (PlaceStream[])[ladder, small.Pings(), .. small.Shapes()])
        {
            PlaceStream.Time(new(stream.Options), PlaceStream.BatchesOf(stream.Moves));
        }
    }

    private static void PrintStreams(PlaceStream[] streams, FileInfo? peer)
    {
        Console.WriteLine(
            $"| stream | updates | seconds | pairs | peer, seconds | peer, pairs |\n| --- |{Markdown.Right(5)}");
        DirectoryInfo folder = Directory.CreateTempSubdirectory("matching-places-");
        try
        {
            foreach (PlaceStream stream in streams)
            {
                string path = Path.Combine(folder.FullName, $"{stream.Name}.csv");
                stream.Write(path);
                (double seconds, int pairs) =
                    Read(ChildProcess.Matching, ["replay", path, "--direct", "--json", .. stream.Flags]);
                string theirs =
                    peer is not null && Read(peer.FullName, [path, .. stream.ReachFlag]) is var (time, found)
                    ? $"{time:0.00} ({time / seconds:0.0}×) | {found:N0}"
                    : " |";
                Console.WriteLine(
                    $"| {stream.Name} | {stream.Moves.Length:N0} | {seconds:0.00} | {pairs:N0} | {theirs} |");
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static (double Seconds, int Pairs) Read(string program, string[] arguments)
    {
        using var process = new ChildProcess(program, arguments);
        JsonElement result =
            JsonElement.Parse(process.Wait(Patience) ?? throw new BenchmarkException($"{program} did not end"));
        return (result.GetProperty("seconds").GetDouble(), result.GetProperty("matching").GetInt32());
    }

    private static void PrintLadder(PlaceStream ladder)
    {
        (DynamicMatching placed, DynamicMatching sent) =
            (new(ladder.Options), new(ladder.Options with { Space = null }));
        (double asPlaces, double asEdges) = (0, 0);

        // In turn, so that a slow spell falls on both.
        foreach ((UpdateBatch places, UpdateBatch edges) in PlaceStream.BatchesOf(ladder.Moves).Zip(ladder.AsEdges()))
        {
            asPlaces += PlaceStream.Time(placed, [places]);
            asEdges += PlaceStream.Time(sent, [edges]);
        }

        if ((placed.Figures.Edges, placed.Figures.Total) != (sent.Figures.Edges, sent.Figures.Total))
        {
            throw new BenchmarkException("the ladder's places and its edges give different results");
        }

        Console.WriteLine(
            $"| stream | edges at the end | as places, seconds | as edges, seconds |\n| --- |{Markdown.Right(3)}");
        Console.WriteLine($"| ladder | {placed.Figures.Edges:N0} | {asPlaces:0.00} | {asEdges:0.00} |");
    }

    private static void PrintShapes(IEnumerable<PlaceStream> shapes)
    {
        Console.WriteLine("| vertices, left and right | pairs | in one batch, seconds | in batches, seconds |");
        Console.WriteLine($"| --- |{Markdown.Right(3)}");
        foreach (PlaceStream shape in shapes)
        {
            (DynamicMatching whole, DynamicMatching batched) = (new(shape.Options), new(shape.Options));
            double once =
                PlaceStream.Time(whole, [shape.Moves.Aggregate(new UpdateBatch(), (all, move) => move.AddTo(all))]);
            double often = PlaceStream.Time(batched, PlaceStream.BatchesOf(shape.Moves));
            Console.WriteLine($"| {shape.Name} | {whole.Figures.Matching:N0} | {once:0.00} | {often:0.00} |");
        }
    }

    private void Run(ParseResult parsed)
    {
        DirectoryInfo? folder = parsed.GetValue(_streams);
        WarmUp();
        foreach (Part part in parsed.GetValue(_parts) is [_, ..] parts ? parts : Enum.GetValues<Part>())
        {
            var make = new PlaceGenerators(parsed.GetValue(_scale));
            switch (part)
            {
                case Part.Streams:
                    PrintStreams(
                        [make.Pings().From(folder), make.Rush().From(folder), make.Cohort().From(folder)],
                        parsed.GetValue(_peer));
                    break;
                case Part.Ladder:
                    PrintLadder(make.Ladder().From(folder));
                    break;
                case Part.Moves:
                    MoveCosts.PrintAsync([make.Pings(), make.Pings(times: 10)]).GetAwaiter().GetResult();
                    break;
                case Part.Shapes:
                    PrintShapes(make.Shapes());
                    break;
            }

            Console.WriteLine();
        }
    }
}
