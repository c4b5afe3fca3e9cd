namespace MatchingGrpc.Benchmarks.Faults;

/// <summary>Faults that held at once, each with its node.</summary>
/// <param name="Faults">In the order in which they began.</param>
/// <param name="Held">How long they all held.</param>
/// <param name="Pause">The longest that a graph went without a new revision.</param>
/// <param name="Recovery">From undoing the last of them until every graph had taken new batches.</param>
internal sealed record Round(
    IReadOnlyList<(Fault Fault, int Node)> Faults, TimeSpan Held, TimeSpan Pause, TimeSpan Recovery)
{
    public override string ToString() =>
        $"{string.Join(" + ", Faults.Select(pair => $"{pair.Fault.Name} ({pair.Node})"))}: "
        + $"held {Held.TotalSeconds:0.0} s, pause {Pause.TotalSeconds:0.0} s, recovery {Recovery.TotalSeconds:0.0} s";
}
