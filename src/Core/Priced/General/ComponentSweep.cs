using System.Numerics;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Finds a component of most of the graph from the prices alone. An odd set need not be connected, so this takes every
/// vertex but those of the nodes that have less than half the root's price, and of their mates. It reads the vertices
/// in their order, and the edges only of the few that stay outside.
/// </summary>
internal sealed class ComponentSweep<TPrice>(
    PricedProblem problem, Blossoms<TPrice> blossoms, OddComponents<TPrice> components)
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;

    private readonly TouchSet _outsideLeaders = new();
    private readonly FlatList<int> _outside = new();
    private readonly FlatList<int> _boundary = new();

    /// <summary>Makes the component, unless the root would be outside it, alone in it, or one of two.</summary>
    /// <param name="root">A vertex with a price and no mate.</param>
    /// <param name="read">How many vertices and edges it read.</param>
    public OddComponent<TPrice>? TryFind(int root, out long read)
    {
        read = problem.Graph.UsedVertexLimit;
        OddComponent<TPrice>? component = null;
        if (TryExclude(root) && !_outsideLeaders.Contains(blossoms.Nodes[root].Leader))
        {
            component = Collect(root, ref read);
        }

        if (component is { Vertices.Count: 1 })
        {
            components.Remove(component);
            component = null;
        }

        _outsideLeaders.Clear();
        _outside.Clear();
        _boundary.Clear();
        return component;
    }

    private bool TryExclude(int root)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        TPrice least = (blossoms.Price(root) >> 1) + TPrice.One;
        for (int vertex = 0; vertex < problem.Graph.UsedVertexLimit; vertex++)
        {
            ref VertexState<TPrice> node = ref nodes[vertex];
            if (node.Leader != vertex)
            {
                continue;
            }

            if (node.Component != 0 || blossoms.Price(blossoms.Cheapest(vertex)) < least
                || (node.Mate == None && problem.Graph.Degree(vertex) == 0))
            {
                _outsideLeaders.Add(vertex);
                _outsideLeaders.Add(node.Mate == None ? vertex : nodes[node.Mate].Leader);
            }
            else if (node.Mate == None && node.Base != root)
            {
                return false;
            }
        }

        return true;
    }

    private OddComponent<TPrice> Collect(int root, ref long read)
    {
        DynamicGraph graph = problem.Graph;
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        OddComponent<TPrice> component = components.Add(root, isLarge: true);
        for (int vertex = 0; vertex < graph.UsedVertexLimit; vertex++)
        {
            if (_outsideLeaders.Contains(nodes[vertex].Leader))
            {
                _outside.Add(vertex);
            }
            else
            {
                components.Join(component, vertex);
            }
        }

        long degrees = 0;
        foreach (int vertex in _outside.Span)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            degrees += graph.Degree(vertex);
            foreach (Neighbour neighbour in graph.Neighbours(vertex))
            {
                if (nodes[neighbour.Vertex].Component == component.Number)
                {
                    _boundary.Add(neighbour.Edge);
                }
            }
        }

        read += degrees;
        (component.Boundary, component.Degrees) = (_boundary.Span.ToArray(), (2L * graph.EdgeCount) - degrees);
        return component;
    }
}
