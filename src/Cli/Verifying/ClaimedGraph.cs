using System.Runtime.InteropServices;
using MatchingGrpc.V1;

namespace MatchingGrpc.Cli.Verifying;

/// <summary>
/// The edges, pairs, pins, capacities and conflicts that a server shows. Reading them checks that no vertex has too
/// many mates, that every pin is a pair, and that no pair is forbidden.
/// </summary>
internal sealed class ClaimedGraph
{
    private const double MaxUnits = 1e15;

    /// <summary>Those of priorities, balance and stickiness.</summary>
    private const int DecimalsWithoutValues = 6;

    private readonly Dictionary<(string Id, bool Right), ClaimedVertex> _vertices = [];
    private readonly Dictionary<(ClaimedVertex, ClaimedVertex), ClaimedPair> _pairs = [];
    private readonly HashSet<(ClaimedVertex, ClaimedVertex)> _forbidden = [];
    private readonly List<Link> _edges = [];
    private readonly double _unitsInOne;

    public ClaimedGraph(GetCertificateResponse claims)
    {
        Claims = claims;
        Options = claims.Graph.CurrentOptions ?? claims.Graph.Options;
        int decimals =
            HasValues || Options.Space is not null ? Math.Clamp(Options.Decimals, 0, 15) : DecimalsWithoutValues;
        _unitsInOne = Enumerable.Repeat(10.0, decimals).Aggregate(1.0, (a, b) => a * b);
        ReadCapacities();
        ReadPairs();
        ReadPins();
        ReadConflicts();
        foreach (Edge edge in claims.Edges)
        {
            AddEdge(edge.U, edge.V, null);
        }

        foreach (ValuedEdge edge in claims.ValuedEdges)
        {
            AddEdge(edge.U, edge.V, edge.HasValue ? edge.Value : null);
        }
    }

    public GetCertificateResponse Claims { get; }

    /// <summary>As they hold now.</summary>
    public GraphOptions Options { get; }

    public bool HasValues => Options.Objective is not (Objective.Unspecified or Objective.Pairs);

    public bool ValuesAreCosts => Options.Objective == Objective.Cost || Options.Space is not null;

    public bool HasCapacities => Options.HasLeftCapacity || Options.HasRightCapacity;

    /// <summary>Whether its proof is by prices.</summary>
    public bool IsExact => HasValues || HasCapacities || Options.HasPerLabel
        || Options is not { Priorities: false, LeftMinimum: 0, RightMinimum: 0, LeftBalance: 0, RightBalance: 0 };

    public IReadOnlyList<Link> Edges => _edges;

    /// <summary>Null in a graph without places.</summary>
    public PlaceCheck? Places { get; set; }

    /// <summary>
    /// The edges that are neither pinned nor forbidden, and whose ends pins have not filled. Of those that places make
    /// and the server does not store, it has only enough to show which vertices have any.
    /// </summary>
    public IEnumerable<Link> OpenEdges => _edges.Concat(Places?.SomeUnstored ?? [])
        .Where(edge => !edge.IsPin && !edge.IsForbidden && edge.U.IsOpen && edge.V.IsOpen);

    public ClaimedVertex Find(Vertex? vertex) =>
        Find((vertex ?? throw False("the proof names a vertex without an id")).Id, vertex.Side == Side.Right);

    /// <summary>A number as a count of units. Up to the limit, the product errs by less than half a unit.</summary>
    public long ToUnits(double number) => Math.Round(number * _unitsInOne) is var units
        && Math.Abs(units) <= MaxUnits ? (long)units : throw False($"the value {number} is out of range");

    public bool IsForbidden(ClaimedVertex u, ClaimedVertex v) =>
        _forbidden.Count > 0 && _forbidden.Contains(Key(u, v));

    public void CheckPairsAreEdges()
    {
        if (_pairs.Values.FirstOrDefault(pair => !pair.IsEdge)?.Pair is Pair stray)
        {
            throw False($"the pair {stray.U} - {stray.V} is no edge");
        }
    }

    public CommandException False(string fault) =>
        new($"graph {Claims.Graph.Name} fails at revision {Claims.Graph.Figures.Revision}: {fault}");

    public static (ClaimedVertex, ClaimedVertex) Key(ClaimedVertex u, ClaimedVertex v) =>
        u.Number < v.Number ? (u, v) : (v, u);

    private ClaimedVertex Find(string id, bool right)
    {
        right &= Options.Bipartite;
        ref ClaimedVertex? vertex = ref CollectionsMarshal.GetValueRefOrAddDefault(_vertices, (id, right), out _);
        return vertex ??= new(_vertices.Count, id, right)
        {
            Capacity = right
                ? (Options.HasRightCapacity ? Options.RightCapacity : 1)
                : (Options.HasLeftCapacity ? Options.LeftCapacity : 1),
        };
    }

    private void ReadCapacities()
    {
        if (HasCapacities ? !Options.Bipartite : Claims.Capacities.Count > 0)
        {
            throw False("it shows capacities, which its options do not allow");
        }

        foreach (VertexCapacity own in Claims.Capacities)
        {
            ClaimedVertex vertex = Find(own.Vertex);
            vertex.Capacity =
                own.Capacity >= 0 ? own.Capacity : throw False($"vertex {vertex} has a negative capacity");
        }
    }

    private void ReadPairs()
    {
        foreach (Pair pair in Claims.Pairs)
        {
            (ClaimedVertex u, ClaimedVertex v) = (Find(pair.U, right: false), Find(pair.V, right: true));
            foreach (ClaimedVertex end in (ReadOnlySpan<ClaimedVertex>)[v, u])
            {
                if (++end.Mates > end.Capacity)
                {
                    throw False(end.Capacity == 1
                        ? $"vertex {end} is paired twice"
                        : $"vertex {end} has more mates than its capacity of {end.Capacity}");
                }
            }

            if (!_pairs.TryAdd(Key(u, v), new(pair)))
            {
                throw False($"the pair {u} - {v} is listed twice");
            }
        }
    }

    private void ReadPins()
    {
        foreach (Pair pin in Claims.Pins)
        {
            (ClaimedVertex u, ClaimedVertex v) = (Find(pin.U, right: false), Find(pin.V, right: true));
            ClaimedPair pair = _pairs.GetValueOrDefault(Key(u, v)) ?? throw False($"the pin {u} - {v} is no pair");
            pair.IsPin = pair.IsPin ? throw False($"the pin {u} - {v} is listed twice") : true;
            u.Pins++;
            v.Pins++;
        }
    }

    private void ReadConflicts()
    {
        foreach (Edge conflict in Claims.Forbidden)
        {
            (ClaimedVertex u, ClaimedVertex v) = (Find(conflict.U, right: false), Find(conflict.V, right: true));
            _forbidden.Add(_pairs.ContainsKey(Key(u, v)) ? throw False($"the pair {u} - {v} is forbidden") : Key(u, v));
        }
    }

    private void AddEdge(string first, string second, double? value)
    {
        (ClaimedVertex u, ClaimedVertex v) = (Find(first, right: false), Find(second, right: true));
        if (value.HasValue != HasValues)
        {
            throw False($"the edge {u} - {v} has {(HasValues ? "no value" : "a value in a graph without values")}");
        }

        long units = ToUnits(value ?? 0);
        ClaimedPair? pair = u.Mates > 0 && v.Mates > 0 ? _pairs.GetValueOrDefault(Key(u, v)) : null;
        if (pair is not null)
        {
            pair.IsEdge = pair.IsEdge ? throw False($"the edge {u} - {v} is listed twice") : true;
            if (pair.Pair.HasValue && ToUnits(pair.Pair.Value) != units)
            {
                throw False($"the pair {u} - {v} has the value {pair.Pair.Value}, but its edge has {value}");
            }
        }

        bool isForbidden = IsForbidden(u, v);
        _edges.Add(new(u, v, units, IsPair: pair is not null, IsPin: pair?.IsPin == true, isForbidden));
    }

    private sealed class ClaimedPair(Pair pair)
    {
        public Pair Pair => pair;

        public bool IsEdge { get; set; }

        public bool IsPin { get; set; }
    }
}
