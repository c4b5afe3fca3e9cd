using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Planning;

/// <summary>The edges are those that updates send, so nothing is derived.</summary>
internal sealed class SentEdges(MatchingOptions options) : IEdgeOrigin
{
    public uint PlainKinds { get; } =
        UpdateKind.Delete.Bit() | (options.HasValues ? UpdateKind.SetValue : UpdateKind.Insert).Bit();

    public bool Multiplies => false;

    public string Advice => "";

    public string Condition => "";

    public string? FaultOf(UpdateKind kind) => null;

    public string TooMany(long edges, int limit) => $"the graph would have {edges} edges, and the limit is {limit}";

    public void Derive(Draft draft, int u, int v)
    {
    }

    public void DeriveAll(Draft draft, long maxEdges, Action<long> admit)
    {
    }
}
