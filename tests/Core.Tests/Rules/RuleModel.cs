using MatchingGrpc.Core.Hosting.Data;
using Edge = (MatchingGrpc.Core.Vertex U, MatchingGrpc.Core.Vertex V);

namespace MatchingGrpc.Core.Tests.Rules;

/// <summary>What the manual says that each update does, in plain collections, with an exhaustive search.</summary>
internal sealed class RuleModel(MatchingOptions options)
{
    public MatchingOptions Options => options;

    public Dictionary<Edge, long> Edges { get; private init; } = [];

    public HashSet<Edge> Pins { get; private init; } = [];

    public Dictionary<Vertex, int> OwnCapacities { get; private init; } = [];

    public HashSet<Vertex> Declared { get; private init; } = [];

    public HashSet<Vertex> Vertices => [.. Edges.Keys.SelectMany(Ends), .. OwnCapacities.Keys, .. Declared];

    /// <summary>The edges that are no pins and have no end that pins have filled.</summary>
    public IEnumerable<Edge> Open => Edges.Keys.Where(e => !Pins.Contains(e) && !IsFilled(e.U) && !IsFilled(e.V));

    public static Vertex[] Ends(Edge edge) => [edge.U, edge.V];

    public static Vertex[] Others(IEnumerable<Edge> edges, Vertex vertex) =>
        [.. edges.Where(e => e.U == vertex || e.V == vertex).Select(e => e.U == vertex ? e.V : e.U)];

    public static Edge Join(Vertex a, Vertex b) =>
        a.Side < b.Side || (a.Side == b.Side && string.CompareOrdinal(a.Id, b.Id) < 0) ? (a, b) : (b, a);

    public Edge EdgeOf(Pair pair) => Join(new(pair.U), new(pair.V, options.Bipartite ? Side.Right : Side.Left));

    public RuleModel Copy() => new(options)
    {
        Edges = new(Edges),
        Pins = [.. Pins],
        OwnCapacities = new(OwnCapacities),
        Declared = [.. Declared],
    };

    public int CapacityOf(Vertex vertex) => OwnCapacities.GetValueOrDefault(
        vertex, (vertex.Side == Side.Left ? options.LeftCapacity : options.RightCapacity) ?? 1);

    public int RoomOf(Vertex vertex) => CapacityOf(vertex) - Others(Pins, vertex).Length;

    public bool IsFilled(Vertex vertex) => RoomOf(vertex) == 0 && CapacityOf(vertex) > 0;

    /// <summary>Why a step must be refused, given the pairs when its batch began.</summary>
    public BatchFault? Judge(Step step, HashSet<Edge> pairs)
    {
        Edge edge = Join(step.U, step.V);
        return step.Kind switch
        {
            UpdateKind.PinIfPaired when !pairs.Contains(edge) || Pins.Contains(edge) => BatchFault.StaleClaim,
            UpdateKind.Pin or UpdateKind.PinIfPaired when !Pins.Contains(edge) =>
                Edges.ContainsKey(edge) && RoomOf(edge.U) > 0 && RoomOf(edge.V) > 0 ? null : BatchFault.PinConflict,
            UpdateKind.SetCapacity when Others(Pins, step.U).Length > step.Number => BatchFault.PinConflict,
            _ => null,
        };
    }

    /// <summary>Returns whether the step changed anything.</summary>
    public bool Apply(Step step) => step.Kind switch
    {
        UpdateKind.Insert => Set(step.U, step.V, null),
        UpdateKind.SetWeight or UpdateKind.SetValue => Set(step.U, step.V, step.Number),
        UpdateKind.Delete => Delete(step.U, step.V),
        UpdateKind.RemoveVertex => SetEdges(step.U, []) | Declared.Remove(step.U) | OwnCapacities.Remove(step.U),
        UpdateKind.Pin or UpdateKind.PinIfPaired => Pins.Add(Join(step.U, step.V)),
        UpdateKind.Unpin => Pins.Remove(Join(step.U, step.V)),
        UpdateKind.SetCapacity => Exists(step.U) && Put(OwnCapacities, step.U, (int)step.Number),
        UpdateKind.SetEdges => SetEdges(step.U, step.List),
        UpdateKind.AddVertex => Declared.Add(step.U),
    };

    public long GainOf(Edge edge, HashSet<Edge> standing) => !options.HasValues ? 0
        : (options.Objective == Objective.Cost ? -Edges[edge] : Edges[edge])
            + (standing.Contains(edge) ? (long)options.Stickiness : 0);

    /// <summary>Greater is better.</summary>
    public (int Pairs, long Gain) Score(IReadOnlyCollection<Edge> pairs, HashSet<Edge> standing) =>
        (options.Objective == Objective.Value ? 0 : pairs.Count, pairs.Sum(edge => GainOf(edge, standing)));

    /// <summary>Every matching that holds the pins.</summary>
    public List<Edge[]> Matchings()
    {
        List<Edge[]> all = [[.. Pins]];
        foreach (Edge edge in Open)
        {
            List<Edge[]> roomy = all.FindAll(pairs => Fits(pairs, edge.U) && Fits(pairs, edge.V));
            all.AddRange(roomy.Select(pairs => (Edge[])[.. pairs, edge]));
        }

        return all;

        bool Fits(Edge[] pairs, Vertex end) => pairs.Count(e => e.U == end || e.V == end) < CapacityOf(end);
    }

    private static bool Put<TKey, TValue>(Dictionary<TKey, TValue> map, TKey key, TValue value)
        where TKey : notnull
    {
        bool same = map.Contains(new(key, value));
        map[key] = value;
        return !same;
    }

    private bool Exists(Vertex vertex) => !options.DeclaredVertices || Declared.Contains(vertex);

    private bool Set(Vertex a, Vertex b, long? number) =>
        a != b && Exists(a) && Exists(b) && Put(Edges, Join(a, b), number ?? Edges.GetValueOrDefault(Join(a, b)));

    private bool Delete(Vertex a, Vertex b) => Pins.Remove(Join(a, b)) | Edges.Remove(Join(a, b));

    private bool SetEdges(Vertex vertex, (Vertex Other, long Value)[] list) =>
        Others(Edges.Keys, vertex).Except(list.Select(n => n.Other)).Count(other => Delete(vertex, other))
        + list.GroupBy(n => n.Other).Count(same => Set(vertex, same.Key, options.HasValues ? same.Last().Value : null))
        > 0;
}
