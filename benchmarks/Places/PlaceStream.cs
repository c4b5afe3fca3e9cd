using System.Diagnostics;
using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Places;

/// <summary>The moves of one graph with places, in batches of 1,024.</summary>
internal sealed record PlaceStream(string Name, MatchingOptions Options, Move[] Moves)
{
    public const int BatchSize = 1024;

    /// <summary>The flags with which the tool reads its file.</summary>
    public string[] Flags =>
    [
        "--position", string.Join(',', Axes), "--objective", "cost", "--decimals", "0", "--batch", $"{BatchSize}",
        .. Options.Bipartite ? ["--bipartite"] : Array.Empty<string>(), .. ReachFlag,
    ];

    public string[] ReachFlag => Options.Space!.Reach is double reach ? ["--reach", $"{reach:0}"] : [];

    /// <summary>The first moves, which only bring vertices.</summary>
    public int Arrivals
    {
        get
        {
            HashSet<(string, Side)> seen = [];
            return Moves.TakeWhile(move => seen.Add((move.Id, move.Side))).Count();
        }
    }

    private IEnumerable<string> Axes => Enumerable.Range(1, Options.Space!.Dimensions).Select(axis => $"x{axis}");

    public static IEnumerable<UpdateBatch> BatchesOf(IEnumerable<Move> moves) =>
        moves.Chunk(BatchSize).Select(chunk => chunk.Aggregate(new UpdateBatch(), (batch, move) => move.AddTo(batch)));

    /// <summary>The seconds that a graph takes for some batches, without the time to make them.</summary>
    public static double Time(DynamicMatching graph, IEnumerable<UpdateBatch> batches)
    {
        (Stopwatch watch, Delta delta) = (new(), new());
        foreach (UpdateBatch batch in batches)
        {
            watch.Start();
            graph.Apply(batch, delta);
            watch.Stop();
        }

        return watch.Elapsed.TotalSeconds;
    }

    /// <summary>With the moves of the file of its name, if a folder is given.</summary>
    public PlaceStream From(DirectoryInfo? folder) => folder is null ? this : this with
    {
        Moves = [.. File.ReadLines(Path.Combine(folder.FullName, $"{Name}.csv")).Skip(1).Select(Move.Parse)],
    };

    public void Write(string path) => File.WriteAllLines(
        path,
        [
            $"op,id,side,{string.Join(',', Axes)}",
            .. Moves.Select(move => move.ToRow(Options.Space!, Options.Bipartite)),
        ]);

    /// <summary>The same batches of a general graph, as a client would send them that makes the edges itself.</summary>
    public IEnumerable<UpdateBatch> AsEdges()
    {
        double reach = Options.Space!.Reach!.Value;
        Dictionary<string, long> stripOf = [];
        Dictionary<long, Dictionary<string, double[]>> strips = [];
        foreach (Move[] chunk in Moves.Chunk(BatchSize))
        {
            var batch = new UpdateBatch();
            foreach ((string id, _, double[]? at) in chunk)
            {
                if (stripOf.Remove(id, out long strip))
                {
                    strips[strip].Remove(id);
                    batch.RemoveVertex(id);
                }

                if (at is not null)
                {
                    strip = stripOf[id] = (long)Math.Floor(at[0] / (reach + 1));
                    foreach ((string other, double[] there) in Near(strip))
                    {
                        double length = Math.Round(double.Hypot(at[0] - there[0], at[1] - there[1]));
                        _ = length <= reach ? batch.SetValue(id, other, length) : batch;
                    }

                    strips.TryAdd(strip, []);
                    strips[strip][id] = at;
                }
            }

            yield return batch;
        }

        IEnumerable<KeyValuePair<string, double[]>> Near(long strip) =>
            new[] { strip - 1, strip, strip + 1 }.SelectMany(each => strips.GetValueOrDefault(each) ?? []);
    }
}
