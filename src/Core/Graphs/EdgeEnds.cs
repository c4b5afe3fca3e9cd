using System.Runtime.CompilerServices;

namespace MatchingGrpc.Core.Graphs;

/// <summary>The two ends of an edge, in the order of its insertion.</summary>
[InlineArray(2)]
internal struct EdgeEnds
{
    private EdgeEnd _first;
}
