using MatchingGrpc.Core.Certifying;
using MatchingGrpc.Core.Fractional;

namespace MatchingGrpc.Core.Pipeline;

/// <summary>
/// Makes a theorem's ratio hold under rounding constants that are too coarse for the paper's proof. The size of the
/// fractional matching is known, so a rounding that may have lost too much is seen at once. The matcher is then lent
/// the edges outside the sparsifier, for one search.
/// </summary>
internal sealed class Backstop(Stages stages)
{
    private readonly IEdgeWeights _weights = stages.Source.Outputs[^1];

    // A supplied graph promises a ratio to its weights, and the others promise one to the maximum.
    private readonly bool _supplied = stages.Supplied is not null;
    private double _maximumAtMost = double.PositiveInfinity;

    /// <summary>How often the sparsifier was not enough.</summary>
    public int Uses { get; private set; }

    /// <summary>Restores the promised ratio, if there is one, after a batch of that many updates.</summary>
    public void KeepRatio(int updates)
    {
        if (stages.Tuning.Promise is not (double ratio, double fractionalRatio))
        {
            return;
        }

        _maximumAtMost = Math.Min(_maximumAtMost + updates, Certificates.CountingBound(stages.Ids));
        double reference = fractionalRatio * FixedPoint.ToDouble(_weights.Size);
        if (ratio * stages.Matcher.Pairs.Count < (_supplied ? reference : Math.Min(reference, _maximumAtMost)))
        {
            Maximize();
            _maximumAtMost = stages.Matcher.Pairs.Count;
        }
    }

    private void Maximize()
    {
        Uses++;
        int[] lent = [.. Enumerable.Range(0, stages.Graph.EdgeLimit).Where(IsMissing)];
        Array.ForEach(lent, stages.Graph.Keep);
        stages.Matcher.Repair(joined: lent, left: []);
        stages.Matcher.GapKeeper.Maximize();
        Array.ForEach(lent, stages.Graph.Drop);
        stages.Matcher.Repair(joined: [], left: lent);
    }

    private bool IsMissing(int edge) =>
        stages.Graph.Exists(edge) && !stages.Graph.IsKept(edge) && (!_supplied || _weights.WeightOf(edge) > 0);
}
