using System.Numerics;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Decides when to solve from nothing in place of repairing. A repair gets a share of the work that this is expected to
/// take, so a batch that is abandoned costs less than twice as much. Where batches of some size are abandoned again and
/// again, the next of that size do not try.
/// </summary>
internal sealed class Restarts(DynamicGraph graph, GeneralTuning tuning)
{
    // By the logarithm of a batch's changes: what repairs have lately cost, in solves from nothing.
    private readonly double[] _costs = new double[32];
    private double _workPerEdge;
    private long _changesUntilStale;

    /// <summary>The steps of starting again, before any search.</summary>
    private int Sweep => Math.Max(graph.EdgeLimit, graph.UsedVertexLimit);

    // Once the edges have turned over, the graph may have become easier. If not, a restart finds that out.
    private double WorkPerEdge =>
        _changesUntilStale > 0 ? _workPerEdge : Math.Min(_workPerEdge, tuning.StaleWorkPerEdge);

    /// <summary>The work that a repair may take.</summary>
    public long WorkLimit =>
        (long)(((WorkPerEdge * graph.EdgeCount) + Sweep) * tuning.RepairShare) + tuning.RestartMargin;

    /// <summary>Notes a batch, and returns whether to try to repair it.</summary>
    /// <param name="changes">How many changes it has.</param>
    /// <param name="newEdges">How many edges it inserted or revalued.</param>
    public bool ShouldRepair(int changes, int newEdges)
    {
        _changesUntilStale -= changes;
        ref double cost = ref CostOf(changes);
        if (cost > 1)
        {
            cost *= tuning.Forgetting;
            return false;
        }

        // Old prices would only mislead, and the batch is large enough to pay for a sweep.
        return newEdges <= Math.Max((long)graph.EdgeCount / 4 * tuning.RestartQuarters, Sweep / 16);
    }

    /// <summary>Notes the work of a repair. It was abandoned if that is over the limit.</summary>
    public void Tried(int changes, long work)
    {
        double cost = work > WorkLimit ? 1 + tuning.RepairShare : tuning.RepairShare * work / (WorkLimit + 1);
        CostOf(changes) += (cost - CostOf(changes)) / 3;
    }

    /// <summary>Notes the work of the searches of a solve from nothing.</summary>
    public void Solved(long work) =>
        (_workPerEdge, _changesUntilStale) = (work / (graph.EdgeCount + 1.0), graph.EdgeCount);

    private ref double CostOf(int changes) => ref _costs[BitOperations.Log2((uint)changes)];
}
