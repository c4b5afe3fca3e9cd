using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced.General;

// A blossom that holds a vertex and all its neighbours is an enclosure of that vertex. For as long as it stands, no
// search needs the vertex's edges. Searches mostly expand only the outermost blossoms, so a small enclosure lasts.
internal sealed partial class Blossoms<TPrice>
{
    // A sweep of the vertices frees the retired numbers once there is one for so many vertices.
    private const int VerticesPerRetired = 32;

    // The numbers of expanded blossoms that vertices may still name as their enclosure.
    private readonly FlatList<int> _retired = new();

    /// <summary>Whether a vertex is known to have no edge out of its node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsEnclosed(int vertex) =>
        _nodes[vertex].Leader != vertex && _nodes[vertex].Enclosure is int blossom and not None
        && _blossoms[blossom].Leader != None;

    /// <summary>
    /// For a vertex without an edge out of its node, notes the smallest enclosure in the chain of the node's leader.
    /// That is the blossom that took in the last of them in the node's order.
    /// </summary>
    public void Enclose(int vertex, ReadOnlySpan<Neighbour> neighbours)
    {
        VertexState<TPrice>[] nodes = _nodes;
        int leader = nodes[vertex].Leader;
        if (vertex == leader)
        {
            return;
        }

        // The rank in the high half, and the vertex in the low one. A leader has no rank.
        long last = ((long)nodes[vertex].Rank << 32) + vertex;
        foreach (Neighbour neighbour in neighbours)
        {
            int other = neighbour.Vertex;
            long later = other == leader ? 0 : ((long)nodes[other].Rank << 32) + other - last;
            last += later & ~(later >> 63);
        }

        int blossom = Above((int)last);
        while (_blossoms[blossom].Leader != leader)
        {
            blossom = Above(_blossoms[blossom].Leader);
        }

        (nodes[vertex].Enclosure, _blossoms[blossom].Encloses) = (blossom, true);
    }

    /// <summary>It must be called for each end of a new edge.</summary>
    public void ForgetEnclosure(int vertex)
    {
        if (_nodes[vertex].Leader != vertex)
        {
            _nodes[vertex].Enclosure = None;
        }
    }

    /// <summary>Gives up the number of an expanded blossom. It is used again once no vertex names it.</summary>
    private void Retire(int number)
    {
        _blossoms[number].Leader = None;
        (_blossoms[number].Encloses ? _retired : _unused).Add(number);
        if (_retired.Count > _nodes.Length / VerticesPerRetired)
        {
            for (int vertex = 0; vertex < _nodes.Length; vertex++)
            {
                if (!IsEnclosed(vertex))
                {
                    ForgetEnclosure(vertex);
                }
            }

            _retired.Span.CopyTo(_unused.Extend(_retired.Count));
            _retired.Clear();
        }
    }
}
