using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced;

/// <summary>
/// Turns the values of edges into the gains of a <see cref="PricedProblem"/>, and back. An edge's gain is its value,
/// negated for costs, plus the priorities of its ends, plus the stickiness while it stands as a pair.
/// </summary>
/// <param name="problem">It holds the gains, so no value is stored.</param>
/// <param name="scale">It has the stickiness.</param>
/// <param name="values">Is told of each value that comes or goes.</param>
/// <param name="areCosts">Whether a lower value is the better one.</param>
/// <param name="changed">Is told of an edge whose gain has changed, and of its former gain.</param>
internal sealed class EdgeGains(
    PricedProblem problem, PriceScale scale, ValueBound values, bool areCosts, Action<int, long> changed)
{
    private readonly DynamicGraph _graph = problem.Graph;
    private readonly int _sign = areCosts ? -1 : 1;

    // As the gains count them. Empty until there is one.
    private long[] _priorities = [];

    /// <summary>The sum of the standing pairs' values.</summary>
    public Int128 Total { get; private set; }

    public long ValueOf(int edge) => ValueOf(edge, stands: _graph.IsMarked(edge));

    public void Inserted(int edge, int u, int v, long value)
    {
        values.Add(value);
        problem.SetGain(edge, (_sign * value) + PriorityOf(u) + PriorityOf(v));
    }

    public void Deleted(int edge, int u, int v, bool stood)
    {
        long value = ValueOf(edge, (u, v), stood);
        Total -= stood ? value : 0;
        values.Remove(value);
    }

    /// <summary>Returns whether the value is another.</summary>
    public bool SetValue(int edge, long value)
    {
        bool stands = _graph.IsMarked(edge);
        long former = ValueOf(edge, stands);
        values.Add(value);
        values.Remove(former);
        Total += stands ? value - former : 0;
        Add(edge, _sign * (value - former));
        return value != former;
    }

    public void SetPriority(int vertex, long priority)
    {
        if (priority - PriorityOf(vertex) is long change and not 0)
        {
            Arrays.Reserve(ref _priorities, vertex + 1);
            _priorities[vertex] = priority;
            scale.GreatestPriority = Math.Max(scale.GreatestPriority, Math.Abs(priority));
            foreach (Neighbour neighbour in _graph.Neighbours(vertex))
            {
                Add(neighbour.Edge, change);
            }
        }
    }

    /// <summary>An edge begins to stand as a pair, or ends that.</summary>
    public void SetStanding(int edge, bool stands)
    {
        Total += stands ? ValueOf(edge, stands: false) : -ValueOf(edge, stands: true);
        Add(edge, stands ? scale.Stickiness : -scale.Stickiness);
    }

    /// <summary>After the scale was fitted: moves the pairs to the stickiness that it now has.</summary>
    public void Restick(long former)
    {
        for (int edge = 0; scale.Stickiness != former && edge < _graph.EdgeLimit; edge++)
        {
            Add(edge, _graph.Exists(edge) && _graph.IsMarked(edge) ? scale.Stickiness - former : 0);
        }
    }

    private long PriorityOf(int vertex) => vertex < _priorities.Length ? _priorities[vertex] : 0;

    private long ValueOf(int edge, bool stands) =>
        ValueOf(edge, _priorities.Length == 0 ? default : _graph.Ends(edge), stands);

    private long ValueOf(int edge, (int U, int V) ends, bool stands) =>
        _sign * (problem.Gains[edge] - PriorityOf(ends.U) - PriorityOf(ends.V) - (stands ? scale.Stickiness : 0));

    private void Add(int edge, long change)
    {
        if (change != 0)
        {
            long former = problem.Gains[edge];
            problem.SetGain(edge, former + change);
            changed(edge, former);
        }
    }
}
