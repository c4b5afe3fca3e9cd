using MatchingGrpc.Core.Certifying;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Matching;

/// <summary>
/// Restores the gap between the pairs and the witness once the proof has run out, by the cheapest means that will
/// do: local searches, then one search from all free vertices, and phases if that search is slow to end.
/// </summary>
internal sealed class GapKeeper
{
    // The next rebuild must be many updates away: local searches are enough if they leave this share of the gap in
    // use, and a search from all free vertices, which costs more to start, goes on to the second share.
    private const double ShareAfterLocalSearch = 0.85;
    private const double ShareAfterSearch = 0.5;

    private readonly GraphView _view;
    private readonly Pairs _pairs;
    private readonly Witness _witness;
    private readonly Forest _forest;
    private readonly Decomposition _decomposition;
    private readonly LocalSearch _local;
    private readonly double _gap;
    private readonly int _maxPathLength;
    private Phases? _phases;

    // Phases that stop early prove the gap without a witness, for this many more harmful updates.
    private int _grace;

    public GapKeeper(GraphView view, Pairs pairs, Witness witness, double gap, int maxPathLength)
    {
        (_view, _pairs, _witness, _gap, _maxPathLength) = (view, pairs, witness, gap, maxPathLength);
        _forest = new Forest(pairs);
        _decomposition = new Decomposition(_forest, pairs, witness);
        Search = new ForestSearch(view, pairs, _forest);
        _local = new LocalSearch(view, pairs, witness, Search);
    }

    public ForestSearch Search { get; }

    /// <summary>How often a search may look at each edge before phases take over.</summary>
    public int MaxPasses { get; set; } = 8;

    /// <summary>The vertices and edges looked at.</summary>
    public long Work => Search.Work + _local.Work + (_phases?.Work ?? 0);

    public void ReserveVertices(int limit)
    {
        _forest.ReserveVertices(limit);
        _local.ReserveVertices(limit);
    }

    /// <summary>
    /// Rebuilds if need be, after that many updates that may each have cost a pair or made one possible.
    /// </summary>
    public void KeepGap(int harmfulUpdates)
    {
        _grace = Math.Max(_grace - harmfulUpdates, -1);
        if (_pairs.Count >= PairsNeeded(1) || _grace > 0)
        {
            return;
        }

        _local.Run(_witness.Suspects.Span);
        _witness.Suspects.Clear();
        if (_pairs.Count < PairsNeeded(ShareAfterLocalSearch))
        {
            Rebuild(PairsNeeded(ShareAfterSearch), _maxPathLength);
        }
    }

    /// <summary>Makes the pairs a maximum matching and the witness tight.</summary>
    public void Maximize() => Rebuild(int.MaxValue, int.MaxValue);

    private int PairsNeeded(double shareOfGap) => (int)Math.Ceiling((1 - (shareOfGap * _gap)) * _witness.Bound);

    private void Rebuild(int target, int maxPathLength)
    {
        long edges = _view.EdgeCount;
        SearchEnd end = Search.Run(target, MaxPasses * 2 * (edges + _pairs.Count));
        if (end == SearchEnd.OutOfWork)
        {
            _phases ??= new Phases(_view.Graph, _pairs);
            ReadOnlySpan<int> roots = Search.Abandon();
            if (!_phases.Run(roots, GraphView.Kept(_view.Graph), target, maxPathLength))
            {
                _grace = (int)(_gap / 2 * _pairs.Count);
                return;
            }

            if (edges > _view.Graph.KeptCount)
            {
                _phases.Run(roots, _view, target, maxPathLength);
            }

            end = Search.Run(target, long.MaxValue);
        }

        if (end == SearchEnd.NoPathLeft)
        {
            _decomposition.Tighten();
        }
    }
}
