using System.Globalization;
using System.Text;
using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>
/// Updates with values, in memory. In a bipartite stream the left end is first, and the sides share no number.
/// </summary>
internal sealed record ValuedStream(string Name, bool Bipartite, ValuedChange[] Changes)
{
    public int Vertices => 1 + Changes.Max(change => Math.Max(change.U, change.V));

    public int BatchCount => (Changes.Length + UpdateFile.BatchSize - 1) / UpdateFile.BatchSize;

    /// <summary>The flags of <c>matching replay</c> that tell the kind of graph.</summary>
    public string[] Flags => Bipartite ? ["--bipartite"] : [];

    public static string NameOf(ValuedWorkload workload) => workload.ToString().ToLowerInvariant();

    public static FileInfo FileOf(DirectoryInfo folder, ValuedWorkload workload) =>
        new(Path.Combine(folder.FullName, $"{NameOf(workload)}.valued.seq"));

    public static ValuedStream Of(ValuedWorkload workload, IEnumerable<ValuedChange> changes) =>
        new(NameOf(workload), workload <= ValuedWorkload.Ranks, [.. changes]);

    public static ValuedStream Read(DirectoryInfo folder, ValuedWorkload workload)
    {
        FileInfo file = FileOf(folder, workload);
        return Of(workload, File.ReadLines(file.FullName).Skip(1).Select(line => line.Split(' ') switch
        {
            ["0", string u, string v] => new ValuedChange((int)Whole(u), (int)Whole(v), null),
            ["1", string u, string v, string value] => new ValuedChange((int)Whole(u), (int)Whole(v), Whole(value)),
            _ => throw new BenchmarkException($"{file.Name}: \"{line}\" is neither \"1 u v value\" nor \"0 u v\""),
        }));

        long Whole(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out long number)
            ? number
            : throw new BenchmarkException($"{file.Name}: \"{text}\" is no whole number");
    }

    public FileInfo Write(FileInfo file, bool withValues = true)
    {
        File.WriteAllLines(file.FullName, Changes.Select(Line).Prepend($"# {Vertices} {Changes.Length}"));
        return file;

        string Line(ValuedChange change) => change.Value is null ? $"0 {change.U} {change.V}"
            : withValues ? $"1 {change.U} {change.V} {change.Value}"
            : $"1 {change.U} {change.V}";
    }

    /// <summary>The insertions that build the graph as it is after that many updates.</summary>
    public ValuedStream GraphAfter(int updates)
    {
        Dictionary<long, ValuedChange> edges = [];
        long vertices = Vertices;
        foreach (ValuedChange change in Changes.AsSpan(0, updates))
        {
            long key = (Math.Min(change.U, change.V) * vertices) + Math.Max(change.U, change.V);
            if (change.Value is null)
            {
                edges.Remove(key);
            }
            else
            {
                edges[key] = change;
            }
        }

        return this with { Changes = [.. edges.Values] };
    }

    /// <summary>The updates in batches, with decimal ids. Each batch is overwritten by the next.</summary>
    public IEnumerable<UpdateBatch> Batches(int size = UpdateFile.BatchSize)
    {
        byte[][] ids = [.. Enumerable.Range(0, Vertices).Select(vertex => Encoding.UTF8.GetBytes($"{vertex}"))];
        var batch = new UpdateBatch();
        foreach (ValuedChange[] chunk in Changes.Chunk(size))
        {
            batch.Clear();
            foreach ((int u, int v, long? value) in chunk)
            {
                _ = value is null ? batch.Delete(ids[u], ids[v]) : batch.SetValue(ids[u], ids[v], value.Value);
            }

            yield return batch;
        }
    }
}
