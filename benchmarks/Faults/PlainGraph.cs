using MatchingGrpc.V1;

namespace MatchingGrpc.Benchmarks.Faults;

/// <summary>A graph and its pairs in plain sets, from batches and deltas alone. Values are whole numbers.</summary>
internal sealed class PlainGraph(GraphOptions options)
{
    private readonly Dictionary<(string U, string V), double> _edges = [];
    private readonly HashSet<(string U, string V)> _pairs = [];

    public long Updates { get; private set; }

    public string Pairs => Spell(_pairs);

    /// <summary>The same text for the same set.</summary>
    public static string Spell(IEnumerable<(string, string)> pairs) => string.Concat(pairs.Order());

    public string Spell(IEnumerable<Pair> pairs) => Spell(pairs.Select(Ends));

    public (string, string) Ends(Pair pair) => Ends(pair.U, pair.V);

    public bool HasEdgesOf(GetCertificateResponse graph) => graph.Edges.Select(edge => (Ends(edge.U, edge.V), 0.0))
        .Concat(graph.ValuedEdges.Select(edge => (Ends(edge.U, edge.V), edge.Value)))
        .Order()
        .SequenceEqual(_edges.Select(edge => (edge.Key, edge.Value)).Order());

    /// <summary>Returns what is wrong with the delta.</summary>
    public List<string> Apply(Batch batch, Delta delta)
    {
        foreach (Update update in batch.Updates)
        {
            Apply(update);
        }

        bool fits = delta.Changes.Removed.Count(pair => _pairs.Remove(Ends(pair))) == delta.Changes.Removed.Count
            & delta.Changes.Added.Count(pair => _pairs.Add(Ends(pair))) == delta.Changes.Added.Count;
        (bool Holds, string Fault)[] rules =
        [
            (fits, "removes what is no pair, or adds what is one"),
            (_pairs.All(_edges.ContainsKey), "leaves a pair that is no edge"),
            (IsWithinCapacities(), "gives a vertex too many mates"),
            (delta.Matching == _pairs.Count && delta.Updates == batch.Updates.Count, "miscounts"),
            (delta.Total == _pairs.Sum(_edges.GetValueOrDefault), "has a wrong total"),
        ];
        return [.. rules.Where(rule => !rule.Holds).Select(rule => rule.Fault)];
    }

    private void Apply(Update update)
    {
        Updates++;
        if (update.DeleteEdge is { } gone)
        {
            _edges.Remove(Ends(gone.U, gone.V));
        }
        else if (update.SetValue is { } valued)
        {
            _edges[Ends(valued.U, valued.V)] = valued.Value;
        }
        else
        {
            _edges[Ends(update.InsertEdge.U, update.InsertEdge.V)] = 0;
        }
    }

    private bool IsWithinCapacities() => options.Bipartite
        ? AtMost(options.HasLeftCapacity ? options.LeftCapacity : 1, _pairs.Select(pair => pair.U))
            && AtMost(options.HasRightCapacity ? options.RightCapacity : 1, _pairs.Select(pair => pair.V))
        : AtMost(1, _pairs.SelectMany(pair => (string[])[pair.U, pair.V]));

    private static bool AtMost(int mates, IEnumerable<string> ends) =>
        ends.CountBy(end => end).All(end => end.Value <= mates);

    private (string U, string V) Ends(string u, string v) =>
        options.Bipartite || string.CompareOrdinal(u, v) < 0 ? (u, v) : (v, u);
}
