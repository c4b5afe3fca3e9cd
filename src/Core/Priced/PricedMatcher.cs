using System.Diagnostics;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Matchers;
using MatchingGrpc.Core.Places;
using MatchingGrpc.Core.Priced.Spatial;

namespace MatchingGrpc.Core.Priced;

/// <summary>
/// The exact matcher, for values, capacities and rules. It turns the objective into a <see cref="PricedProblem"/>, has
/// a solver keep that optimal, and takes back the <see cref="Ties"/>. Values, priorities and stickiness become
/// <see cref="EdgeGains"/>. What comes before all gains, such as the number of pairs, earns a bonus from the
/// <see cref="PriceScale"/>.
/// </summary>
internal sealed class PricedMatcher : IMatcher, IMatcherView
{
    private readonly IRuleView _rules;
    private readonly VertexIds _ids;
    private readonly DynamicGraph _graph;
    private readonly PricedProblem _problem;
    private readonly Ties _ties;
    private readonly PairBound _bound;
    private readonly IEdgeSource _edges;
    private readonly EdgeGains _gains;
    private readonly PriceScale _scale;
    private readonly FlatList<(int U, int V)> _broken = new();
    private readonly FlatList<(int U, int V)> _adopted = new();
    private readonly FlatList<int> _flips = new();

    // Made when pairs are first needed, so that a stored graph is solved once and not batch by batch.
    private IPricedSolver? _solver;
    private bool _isDeferred;

    public PricedMatcher(
        IRuleView rules, VertexIds ids, DynamicGraph graph, IDerivedEdges? derived, CancellationToken cancellation)
    {
        (_rules, _ids, _graph) = (rules, ids, graph);
        _problem = new PricedProblem(graph) { Cancellation = cancellation };
        _ties = new Ties(_problem);
        _bound = new PairBound(_problem, ids);
        Pairs = new MarkedPairs(graph);
        var values = new ValueBound();
        var stored = new StoredEdges(_problem, rules, _bound, values);
        _edges = derived is null ? stored : new PlacedEdges(stored, derived, _problem, rules, ids);
        _scale = new PriceScale(rules, _edges, values);
        _gains = new EdgeGains(_problem, _scale, values, rules.Options.ValuesAreCosts, GainChanged);
        _scale.Refit(edges: 0);
    }

    public IMatcherView View => this;

    public IPairs Pairs { get; }

    public int UpperBound =>
        _isDeferred || _scale.Bonus == 0 || _solver is IRuleSolver { MayLackPairs: true }
            ? _edges.MostPairs
            : Pairs.Count;

    public Int128 Total => _gains.Total;

    public long GreatestValue => _edges.GreatestValue;

    public void ReserveVertices(int limit)
    {
        _problem.ReserveVertices(limit);
        _solver?.ReserveVertices(limit);
    }

    public void Prefetch(ReadOnlySpan<int> vertices)
    {
    }

    public void Prefetch(int edge, int vertex) => _problem.PrefetchGain(edge);

    public void Inserted(int edge, int u, int v, double number)
    {
        _gains.Inserted(edge, u, v, (long)number);
        _bound.Inserted(u, v);
        _solver?.Inserted(edge, u, v);
    }

    public void Deleted(int edge, int u, int v, bool wasMarked)
    {
        if (wasMarked)
        {
            _broken.Add((u, v));
        }

        _gains.Deleted(edge, u, v, wasMarked);
        _bound.Deleted(u, v);
        _solver?.Deleted(edge, u, v, wasMarked);
    }

    public bool SetNumber(int edge, double number) => _gains.SetValue(edge, (long)number);

    public void RoomChanged(int vertex, int room)
    {
        if (room != _problem.Capacities[vertex])
        {
            _bound.SetCapacity(vertex, room);
            _solver?.CapacityChanged(vertex);
        }
    }

    public void RulesChanged(int vertex)
    {
        _gains.SetPriority(vertex, _rules.PriorityOf(vertex));
        _solver?.RulesChanged(vertex);
    }

    public void PoolChanged(string pool) => (_solver as IRuleSolver)?.PoolChanged(pool);

    public void AllRulesChanged() => _solver = null;

    public void Adopt(int u, int v) => _adopted.Add((u, v));

    public void Finish(int updates, PairChanges changes)
    {
        _isDeferred = false;
        Rescale();
        _broken.Span.CopyTo(changes.Removed.Extend(_broken.Count));
        Reinstate(_broken, changes);
        Reinstate(_adopted, changes);
        _flips.Clear();
        Solve();
        foreach (int edge in _flips.Span)
        {
            bool isPair = _graph.IsMarked(edge);
            (isPair ? changes.Added : changes.Removed).Add(_graph.Ends(edge));
            _gains.SetStanding(edge, isPair);
        }

        if (_scale.Stickiness != 0 && _flips.Count > 0)
        {
            // Moving the stickiness to the new pairs only favours them. They stay optimal, so whatever this flips while
            // it repairs the prices is a tie, and is taken back.
            int reported = _flips.Count;
            Solve();
            if (_flips.Count != reported)
            {
                throw new UnreachableException("Pairs that were optimal changed when they were made sticky.");
            }
        }
    }

    public bool TryDefer(PairChanges changes)
    {
        // To the solver, all batches until the next solve are one.
        _broken.Span.CopyTo(changes.Removed.Extend(_broken.Count));
        _broken.Clear();
        _adopted.Clear();
        return _isDeferred = true;
    }

    public void Unsettle(PairChanges changes)
    {
        (_solver, _isDeferred) = (null, true);
        Reinsert(changes);
        Rescale();
        Reinstate(_adopted, new PairChanges());
    }

    public void Exchange(PairChanges changes)
    {
        Reinsert(changes);
        Finish(0, new PairChanges());
        if (_flips.Count > 0)
        {
            throw new UnreachableException("Pairs that were optimal for these edges and rules are not so now.");
        }
    }

    public void Resume()
    {
        Finish(0, new PairChanges());
        if (_flips.Count > 0)
        {
            throw new InvalidDataException("its pairs are not the best that its edges allow");
        }

        // A server makes a new graph by restoring an empty one, and that must break ties as the library's does.
        _solver = Enumerable.Range(0, _ids.Limit).Any(_edges.MayHaveEdges) ? _solver : null;
    }

    public double NumberOf(int edge) => _gains.ValueOf(edge);

    public Certificate GetCertificate() =>
        DualCertificate.Of(_solver?.GetDual() ?? new Dual([], []), UpperBound, _scale, _edges, _ids);

    public (int Neighbour, long Units)? FindShortfall(int vertex)
    {
        (int Neighbour, Int128 Units)? best = _solver is null || _scale.Bonus != 0 ? null
            : _solver is IShortfallFinder solver ? solver.FindShortfall(vertex)
            : new ShortfallSearch(_problem, _ids.Bipartite, _solver.GetDual(), _scale.GreatestGain).From(vertex);

        // No value makes up for a broken pair where the fewest are to break.
        long most = _rules.Options.HasMaxStickiness ? _scale.Stickiness / 2 : long.MaxValue;
        return best is (int neighbour, Int128 units) && units <= most ? (neighbour, (long)units) : null;
    }

    private void GainChanged(int edge, long former) => _solver?.GainChanged(edge, former);

    /// <summary>Lets the removed pairs go, and has the added ones wait to be adopted.</summary>
    private void Reinsert(PairChanges changes)
    {
        foreach ((int U, int V) pair in changes.Removed.Span)
        {
            Reinsert(pair);
        }

        _broken.Clear();
        foreach ((int U, int V) pair in changes.Added.Span)
        {
            Reinsert(pair);
            _adopted.Add(pair);
        }
    }

    /// <summary>A solver takes a pair over, or lets one go, only with its edge.</summary>
    private void Reinsert((int U, int V) ends)
    {
        int edge = _edges.Fetch(ends.U, ends.V);
        ((int u, int v), double number, bool wasPair) = (_graph.Ends(edge), NumberOf(edge), _graph.IsMarked(edge));
        Deleted(_graph.Delete(u, v), u, v, wasPair);
        Inserted(_graph.Insert(u, v), u, v, number);
    }

    /// <summary>Makes pairs again of those that stood when the batch began and whose edges are open now.</summary>
    private void Reinstate(FlatList<(int U, int V)> stood, PairChanges changes)
    {
        foreach ((int u, int v) in stood.Span)
        {
            if (_edges.Fetch(u, v) is int edge and not DynamicGraph.NoEdge)
            {
                _gains.SetStanding(edge, stands: true);
                _problem.Flip(edge);
                _solver?.Adopted(edge);
                ReportIfOverfull(u);
                ReportIfOverfull(v);
                changes.Added.Add((u, v));
                changes.MayCancel = true;
            }
        }

        _problem.Commit();
        stood.Clear();
    }

    private void ReportIfOverfull(int vertex)
    {
        if (_graph.MarkedDegree(vertex) > _problem.Capacities[vertex])
        {
            _solver?.CapacityChanged(vertex);
        }
    }

    /// <summary>Fits the scale to the graph, and moves the pairs to the stickiness that it then has.</summary>
    private void Rescale()
    {
        long former = _scale.Stickiness;
        _solver = _scale.Refit(_graph.EdgeCount) ? null : _solver;
        _gains.Restick(former);
    }

    /// <summary>Makes the pairs optimal, and adds the edges that this flipped to the batch's.</summary>
    private void Solve()
    {
        (_solver ??= _edges.CreateSolver(_scale)).Solve();
        if (_solver is IEdgeSolver solver)
        {
            solver.Reverted(_ties.Revert(_scale.Bonus, solver.CostOfMate));
        }

        ReadOnlySpan<int> flips = _problem.NetFlips();
        flips.CopyTo(_flips.Extend(flips.Length));
        _problem.Commit();
    }
}
