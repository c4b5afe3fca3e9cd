using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Rules;

/// <summary>
/// Each vertex's capacity, and whether it lasts without edges because it was declared or has its own.
/// </summary>
internal sealed class VertexRules(MatchingOptions options, VertexIds ids)
{
    private readonly Dictionary<int, int> _capacities = [];
    private bool[] _lasting = [];

    public bool Lasts(int vertex) => (uint)vertex < (uint)_lasting.Length && _lasting[vertex];

    public int? OwnCapacityOf(int vertex) => Lasts(vertex) && _capacities.TryGetValue(vertex, out int own) ? own : null;

    public int CapacityOf(int vertex) => OwnCapacityOf(vertex) ?? options.CapacityOf(ids.SideOf(vertex));

    /// <summary>Makes a vertex last, and returns whether it did not before.</summary>
    public bool Declare(int vertex)
    {
        bool isNew = !Lasts(vertex);
        Arrays.Reserve(ref _lasting, vertex + 1);
        _lasting[vertex] = true;
        return isNew;
    }

    public void SetCapacity(int vertex, int capacity)
    {
        Declare(vertex);
        _capacities[vertex] = capacity;
    }

    /// <summary>Returns whether there was anything to forget.</summary>
    public bool Forget(int vertex)
    {
        if (!Lasts(vertex))
        {
            return false;
        }

        _lasting[vertex] = false;
        _capacities.Remove(vertex);
        return true;
    }
}
