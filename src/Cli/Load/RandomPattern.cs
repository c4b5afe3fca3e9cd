namespace MatchingGrpc.Cli.Load;

/// <summary>A sliding window over random edges. It never looks at a delta, so many batches can be in flight.</summary>
internal sealed class RandomPattern(int edges, int vertices, bool bipartite, int seed)
    : Pattern(edges, vertices, bipartite, seed)
{
    private readonly Queue<Link> _window = new();

    protected override int Count => _window.Count;

    // An edge that is drawn twice is sent twice, and the report counts it as ignored.
    protected override bool TryAdd(Link edge)
    {
        _window.Enqueue(edge);
        return true;
    }

    protected override bool TryChooseVictim(out Link edge) => _window.TryDequeue(out edge);
}
