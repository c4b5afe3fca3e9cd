using MatchingGrpc.Core.Hosting.Data;
using Edge = (MatchingGrpc.Core.Vertex U, MatchingGrpc.Core.Vertex V);

namespace MatchingGrpc.Core.Tests.Rules;

/// <summary>What the manual says that each update does, in plain collections, with an exhaustive search.</summary>
internal sealed class RuleModel(MatchingOptions created)
{
    private static readonly VertexSettings NoRules = new() { Priority = 0, Pool = "", Label = "" };

    public MatchingOptions Options => created;

    /// <summary>The options that updates can change.</summary>
    public Dictionary<GraphOption, double> Settings { get; private init; } = new()
    {
        [GraphOption.Stickiness] = created.Stickiness,
        [GraphOption.LeftCapacity] = created.LeftCapacity ?? 1,
        [GraphOption.RightCapacity] = created.RightCapacity ?? 1,
        [GraphOption.LeftMinimum] = created.LeftMinimum,
        [GraphOption.RightMinimum] = created.RightMinimum,
        [GraphOption.LeftBalance] = created.LeftBalance,
        [GraphOption.RightBalance] = created.RightBalance,
        [GraphOption.PerLabel] = created.PerLabel ?? double.PositiveInfinity,
    };

    public Dictionary<Edge, long> Edges { get; private init; } = [];

    public HashSet<Edge> Pins { get; private init; } = [];

    public HashSet<Edge> Forbidden { get; private init; } = [];

    /// <summary>The vertices that last without edges.</summary>
    public Dictionary<Vertex, VertexSettings> Own { get; private init; } = [];

    public Dictionary<string, int> Pools { get; private init; } = [];

    public Dictionary<string, int> LabelLimits { get; private init; } = [];

    public HashSet<Vertex> Vertices => [.. Edges.Keys.Concat(Forbidden).SelectMany(Ends), .. Own.Keys];

    /// <summary>The edges that are neither pinned nor forbidden, and have no end that pins have filled.</summary>
    public IEnumerable<Edge> Open =>
        Edges.Keys.Where(e => !Pins.Contains(e) && !Forbidden.Contains(e) && !IsFilled(e.U) && !IsFilled(e.V));

    public bool BreaksFewest => double.IsInfinity(Settings[GraphOption.Stickiness]);

    /// <summary>The units in an amount of 1. The tests give graphs with values no decimals.</summary>
    public long Unit => created.HasValues ? 1 : 1_000_000;

    public static Vertex[] Ends(Edge edge) => [edge.U, edge.V];

    public static Vertex[] Others(IEnumerable<Edge> edges, Vertex vertex) =>
        [.. edges.Where(e => e.U == vertex || e.V == vertex).Select(e => e.U == vertex ? e.V : e.U)];

    public static Edge Join(Vertex a, Vertex b) =>
        a.Side < b.Side || (a.Side == b.Side && string.CompareOrdinal(a.Id, b.Id) < 0) ? (a, b) : (b, a);

    public Edge EdgeOf(Pair pair) => Join(new(pair.U), new(pair.V, created.Bipartite ? Side.Right : Side.Left));

    public RuleModel Copy() => new(created)
    {
        Settings = new(Settings),
        Edges = new(Edges),
        Pins = [.. Pins],
        Forbidden = [.. Forbidden],
        Own = new(Own),
        Pools = new(Pools),
        LabelLimits = new(LabelLimits),
    };

    public VertexSettings RulesOf(Vertex vertex) => Own.GetValueOrDefault(vertex, NoRules);

    public int CapacityOf(Vertex vertex) =>
        RulesOf(vertex).Capacity ?? (int)OfSide(GraphOption.LeftCapacity, vertex.Side);

    public int MinimumOf(Vertex vertex) =>
        RulesOf(vertex).Minimum ?? Math.Min(CapacityOf(vertex), (int)OfSide(GraphOption.LeftMinimum, vertex.Side));

    public long BalanceOf(Side side) => Unit * (long)OfSide(GraphOption.LeftBalance, side);

    public string PoolOf(Vertex vertex) => RulesOf(vertex).Pool!;

    public string LabelOf(Vertex vertex) => RulesOf(vertex).Label!;

    public int RoomOf(Vertex vertex) => CapacityOf(vertex) - Others(Pins, vertex).Length;

    public bool IsFilled(Vertex vertex) => RoomOf(vertex) == 0 && CapacityOf(vertex) > 0;

    /// <summary>What some pairs leave a pool. The pool without a name has no end of room.</summary>
    public double RoomOfPool(IEnumerable<Edge> pairs, string pool) => pool == ""
        ? double.PositiveInfinity
        : Pools[pool] - pairs.SelectMany(Ends).Count(end => PoolOf(end) == pool);

    /// <summary>How many more mates with a label some pairs leave a vertex.</summary>
    public double RoomForLabel(IEnumerable<Edge> pairs, Vertex vertex, string label) => label == ""
        ? double.PositiveInfinity
        : (LabelLimits.TryGetValue(label, out int limit) ? limit : Settings[GraphOption.PerLabel])
            - Others(pairs, vertex).Count(mate => LabelOf(mate) == label);

    /// <summary>
    /// The faults for which a step may be refused, given the pairs when its batch began. Empty for none.
    /// </summary>
    public List<BatchFault> Judge(Step step, HashSet<Edge> pairs)
    {
        Edge edge = Join(step.U, step.V);
        if (step.Kind == UpdateKind.PinIfPaired && (!pairs.Contains(edge) || Pins.Contains(edge)))
        {
            return [BatchFault.StaleClaim];
        }

        RuleModel next = Copy();
        next.Apply(step);
        return next.Own.Keys.Any(vertex => next.PoolOf(vertex) != "" && !Pools.ContainsKey(next.PoolOf(vertex)))
            ? [BatchFault.RuleConflict]
            : [.. next.PinsHold() ? [] : (BatchFault[])[BatchFault.PinConflict],
               .. next.RulesAgree() ? [] : (BatchFault[])[BatchFault.RuleConflict]];
    }

    /// <summary>Returns whether the step changed anything.</summary>
    public bool Apply(Step step) => step.Kind switch
    {
        UpdateKind.Insert => Set(step.U, step.V, null),
        UpdateKind.SetWeight or UpdateKind.SetValue => Set(step.U, step.V, step.Number),
        UpdateKind.Delete => Delete(step.U, step.V),
        UpdateKind.RemoveVertex =>
            SetEdges(step.U, []) | Own.Remove(step.U) | Forbidden.RemoveWhere(e => Ends(e).Contains(step.U)) > 0,
        UpdateKind.Pin or UpdateKind.PinIfPaired => Pins.Add(Join(step.U, step.V)),
        UpdateKind.Unpin => Pins.Remove(Join(step.U, step.V)),
        UpdateKind.SetCapacity => Exists(step.U) && SetVertex(step.U, new() { Capacity = (int)step.Number }),
        UpdateKind.SetEdges => SetEdges(step.U, step.List),
        UpdateKind.AddVertex => Keep(step.U),
        UpdateKind.SetVertex => SetVertex(step.U, step.Settings),
        UpdateKind.SetPool => Put(Pools, step.Name, (int)step.Number),
        UpdateKind.SetLabel => Put(LabelLimits, step.Name, (int)step.Number),
        UpdateKind.Forbid =>
            step.U != step.V && Exists(step.U) && Exists(step.V) && Forbidden.Add(Join(step.U, step.V)),
        UpdateKind.Allow => Forbidden.Remove(Join(step.U, step.V)),
        UpdateKind.SetOption => Put(Settings, step.Option, step.OptionValue),
        _ => throw new NotSupportedException("A model knows neither places nor time."),
    };

    /// <summary>Without the stickiness.</summary>
    public long GainOf(Edge edge) => (Unit * (long)(RulesOf(edge.U).Priority + RulesOf(edge.V).Priority)!.Value)
        + (!created.HasValues ? 0 : created.Objective == Objective.Cost ? -Edges[edge] : Edges[edge]);

    public int MissingOf(IEnumerable<Edge> pairs, Vertex vertex) =>
        Math.Max(0, MinimumOf(vertex) - pairs.Count(e => e.U == vertex || e.V == vertex));

    /// <summary>For some pairs, what comes before their worth and that worth. Greater is better.</summary>
    public Func<IReadOnlyCollection<Edge>, ((int Met, int Pairs, int Kept) Aims, long Worth)> Scorer(
        HashSet<Edge> standing)
    {
        long stickiness = BreaksFewest ? 0 : Unit * (long)Settings[GraphOption.Stickiness];
        Dictionary<Edge, long> gains =
            Edges.Keys.ToDictionary(e => e, e => GainOf(e) + (standing.Contains(e) ? stickiness : 0));
        Vertex[] ruled = [.. Vertices.Where(vertex => MinimumOf(vertex) > 0 || BalanceOf(vertex.Side) > 0)];
        return pairs =>
        {
            (int met, long worth) = (0, pairs.Sum(edge => gains[edge]));
            foreach (Vertex vertex in ruled)
            {
                int mates = pairs.Count(e => e.U == vertex || e.V == vertex);
                met += Math.Min(mates, MinimumOf(vertex));
                worth -= BalanceOf(vertex.Side) * (mates * (mates - 1) / 2);
            }

            int kept = BreaksFewest ? pairs.Count(standing.Contains) : 0;
            return ((met, created.Objective == Objective.Value ? 0 : pairs.Count, kept), worth);
        };
    }

    /// <summary>Every matching that holds the pins.</summary>
    public List<Edge[]> Matchings()
    {
        List<Edge[]> all = [[.. Pins]];
        foreach (Edge edge in Open)
        {
            all.AddRange(all.FindAll(pairs => Fits(pairs, edge)).Select(pairs => (Edge[])[.. pairs, edge]));
        }

        return all;
    }

    private static bool Put<TKey, TValue>(Dictionary<TKey, TValue> map, TKey key, TValue value)
        where TKey : notnull
    {
        bool same = map.Contains(new(key, value));
        map[key] = value;
        return !same;
    }

    private double OfSide(GraphOption left, Side side) => Settings[left + (int)side];

    private bool Fits(Edge[] pairs, Edge edge) => Fits(pairs, edge.U, edge.V) && Fits(pairs, edge.V, edge.U);

    private bool Fits(Edge[] pairs, Vertex end, Vertex mate) =>
        pairs.Count(e => e.U == end || e.V == end) < CapacityOf(end)
        && RoomOfPool(pairs, PoolOf(end)) > 0 && RoomForLabel(pairs, end, LabelOf(mate)) > 0;

    private bool PinsHold() =>
        Pins.All(pin => Edges.ContainsKey(pin) && !Forbidden.Contains(pin) && Fits([.. Pins.Except([pin])], pin));

    private bool RulesAgree() => Own.Keys.All(vertex => MinimumOf(vertex) <= CapacityOf(vertex))
        && Enum.GetValues<Side>()
            .All(side => OfSide(GraphOption.LeftMinimum, side) <= OfSide(GraphOption.LeftCapacity, side))
        && Pools.Keys.All(pool => Own.Keys.Where(v => PoolOf(v) == pool).DistinctBy(v => v.Side).Count() < 2);

    private bool Exists(Vertex vertex) => !created.DeclaredVertices || Own.ContainsKey(vertex);

    private bool Keep(Vertex vertex) => Own.TryAdd(vertex, NoRules);

    private bool SetVertex(Vertex vertex, VertexSettings set) => Put(Own, vertex, new VertexSettings
    {
        Capacity = set.Capacity ?? RulesOf(vertex).Capacity,
        Minimum = set.Minimum ?? RulesOf(vertex).Minimum,
        Priority = set.Priority ?? RulesOf(vertex).Priority,
        Pool = set.Pool ?? PoolOf(vertex),
        Label = set.Label ?? LabelOf(vertex),
    });

    private bool Set(Vertex a, Vertex b, long? number) =>
        a != b && Exists(a) && Exists(b) && Put(Edges, Join(a, b), number ?? Edges.GetValueOrDefault(Join(a, b)));

    private bool Delete(Vertex a, Vertex b)
    {
        bool deleted = Pins.Remove(Join(a, b)) | Edges.Remove(Join(a, b));
        foreach (Vertex end in Ends((a, b)).Where(end => deleted && OfSide(GraphOption.LeftMinimum, end.Side) > 0))
        {
            Keep(end);
        }

        return deleted;
    }

    private bool SetEdges(Vertex vertex, (Vertex Other, long Value)[] list) =>
        Others(Edges.Keys, vertex).Except(list.Select(n => n.Other)).Count(other => Delete(vertex, other))
        + list.GroupBy(n => n.Other).Count(same => Set(vertex, same.Key, created.HasValues ? same.Last().Value : null))
        > 0;
}
