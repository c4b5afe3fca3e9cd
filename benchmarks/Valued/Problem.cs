using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>Updates, and the objective and capacities under which they are matched.</summary>
internal sealed record Problem(ValuedStream Stream, string Objective, int Left = 1, int Right = 1)
{
    /// <summary>The flags of <c>matching replay</c> beside the objective.</summary>
    public string[] Flags =>
        (Left, Right) == (1, 1) ? Stream.Flags : [.. Stream.Flags, "--capacity", $"{Left},{Right}"];

    public MatchingOptions Options => new()
    {
        Bipartite = Stream.Bipartite,
        Objective = Enum.Parse<Objective>(Objective, ignoreCase: true),
        LeftCapacity = Left == 1 ? null : Left,
        RightCapacity = Right == 1 ? null : Right,
    };

    /// <summary>The tables, the queue and the streams under cost. With no name, all of them.</summary>
    public static IEnumerable<Problem> Named(string[] names, double scale)
    {
        List<(string Name, Func<Problem> Make)> all = [];
        all.AddRange(HardWorkloads.TableNames.Select((name, i) =>
            (name, (Func<Problem>)(() => HardWorkloads.Tables(scale).ElementAt(i)))));
        all.Add(("queue", () => HardWorkloads.Queue(scale)));
        foreach (ValuedWorkload workload in Enum.GetValues<ValuedWorkload>())
        {
            all.Add((ValuedStream.NameOf(workload), () => new(ValuedGenerators.Generate(workload, scale, 1), "cost")));
        }

        string[] known = [.. all.Select(entry => entry.Name)];
        return names.Except(known).FirstOrDefault() is string unknown
            ? throw new BenchmarkException($"\"{unknown}\" is none of the workloads {string.Join(", ", known)}")
            : all.Where(entry => names.Length == 0 || names.Contains(entry.Name)).Select(entry => entry.Make());
    }
}
