using System.Runtime.InteropServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Places;

namespace MatchingGrpc.Core.Planning;

/// <summary>
/// The vertices of a <see cref="Draft"/>: their ids, rules and numbers of pins. One that the graph does not know has
/// a number from the graph's limit on.
/// </summary>
internal sealed class DraftVertices(WholeGraph graph)
{
    private readonly VertexIds _ids = graph.Ids;
    private readonly TouchSet _changed = new();
    private readonly Dictionary<int, State> _states = [];

    /// <summary>The ids that the graph does not know.</summary>
    public VertexIds NewIds { get; } = new(graph.Ids.Bipartite);

    /// <summary>The rules of the sides, for vertices that have none of their own.</summary>
    public MatchingOptions Options { get; set; } = graph.Options;

    /// <summary>Also those that the batch has removed.</summary>
    public IEnumerable<int> All => graph.Vertices.Concat(Enumerable.Range(_ids.Limit, NewIds.Count));

    /// <summary>The vertices whose rules or pins have changed, in the order of the first change.</summary>
    public ReadOnlySpan<int> Changed => _changed.Span;

    public void Clear()
    {
        NewIds.Clear();
        Options = graph.Rules.Options;
        _changed.Clear();
        _states.Clear();
    }

    /// <summary>Whether a vertex is one of the graph's.</summary>
    public bool Stands(int vertex) => (uint)vertex < (uint)_ids.Limit;

    /// <summary>The vertex at a place in a list of ids, or <see cref="VertexIds.None"/> for an unknown one.</summary>
    public int Resolve(IdPairs list, int place, Side side, bool create)
    {
        int vertex = _ids.Resolve(list, place, side, create: false);
        if (vertex != VertexIds.None)
        {
            return vertex;
        }

        vertex = NewIds.Resolve(list, place, side, create);
        return vertex == VertexIds.None ? vertex : _ids.Limit + vertex;
    }

    public Side SideOf(int vertex) => Locate(ref vertex).SideOf(vertex);

    public int IdBytesOf(int vertex) => Locate(ref vertex).IdOf(vertex).Length;

    public Vertex Decode(int vertex) => Locate(ref vertex).Decode(vertex);

    /// <summary>A vertex as a message names it.</summary>
    public string Name(int vertex)
    {
        (string id, Side side) = Locate(ref vertex).Decode(vertex);
        return $"the {(!_ids.Bipartite ? "" : side == Side.Left ? "left " : "right ")}vertex '{id}'";
    }

    public OwnRules? RulesOf(int vertex) => StateOf(vertex).Rules;

    public Place? PlaceOf(int vertex) => RulesOf(vertex)?.Place;

    public int PinsAt(int vertex) => StateOf(vertex).Pins;

    public int CapacityOf(int vertex) => RulesOf(vertex)?.Capacity ?? Options.CapacityOf(SideOf(vertex));

    /// <summary>In a graph with declared vertices, only those have edges or rules.</summary>
    public bool IsAdmitted(int vertex) => !graph.Options.DeclaredVertices || RulesOf(vertex) is not null;

    public void SetRules(int vertex, OwnRules? rules) => Change(vertex).Rules = rules;

    public void AddPins(int vertex, int count) => Change(vertex).Pins += count;

    private VertexIds Locate(ref int vertex)
    {
        if (Stands(vertex))
        {
            return _ids;
        }

        vertex -= _ids.Limit;
        return NewIds;
    }

    private State StateOf(int vertex) => _changed.Contains(vertex) ? _states[vertex] : Standing(vertex);

    private State Standing(int vertex) =>
        Stands(vertex) ? new State(graph.Rules.OwnOf(vertex), graph.Pins.Pairs.MateCount(vertex)) : default;

    private ref State Change(int vertex)
    {
        ref State state = ref CollectionsMarshal.GetValueRefOrAddDefault(_states, vertex, out _);
        if (_changed.Add(vertex))
        {
            state = Standing(vertex);
        }

        return ref state;
    }

    private record struct State(OwnRules? Rules, int Pins);
}
