using System.Numerics;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Checks what must hold of the solver's state between batches. It reads each blossom's vertices, so it is for tests.
/// </summary>
internal sealed class Invariants<TPrice>(
    PricedProblem problem, TPrice bonus, Blossoms<TPrice> blossoms, OddComponents<TPrice> components)
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;

    /// <exception cref="InvalidOperationException">It names the first invariant that is broken.</exception>
    public void Check()
    {
        int covered = 0;
        for (int vertex = 0; vertex < blossoms.Nodes.Length; vertex++)
        {
            VertexState<TPrice> state = blossoms.Nodes[vertex];
            Require(state.Tree == 0, "no search is under way", vertex);
            Require(components.OwnPrice(vertex) >= TPrice.Zero, "no price is negative", vertex);
            if (state.Leader == vertex)
            {
                CheckNode(vertex);
                covered += blossoms.Size(vertex);
            }
        }

        Require(covered == blossoms.Nodes.Length, "each vertex is in one node", None);
        foreach (OddComponent<TPrice> component in components.All)
        {
            int[] vertices = component.Vertices.Span.ToArray();
            Require(
                vertices.All(vertex => components.Around(vertex) == component && problem.Graph.Degree(vertex) > 0),
                "a component's vertices name it, and have edges",
                component.Base);
            Require(
                vertices.Count(vertex => MateOf(vertex) == None || components.Around(MateOf(vertex)) != component) == 1,
                "all but one vertex of a component have a mate in it",
                component.Base);
        }

        for (int edge = 0; edge < problem.Graph.EdgeLimit; edge++)
        {
            if (problem.Graph.Exists(edge))
            {
                TPrice slack = Slack(edge);
                int u = problem.Graph.Ends(edge).U;
                Require(slack >= TPrice.Zero, "prices cover each edge", u);
                Require(slack == TPrice.Zero || !problem.Graph.IsMarked(edge), "each pair is tight", u);
            }
        }
    }

    private static void Require(bool holds, string invariant, int vertex)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"At vertex {vertex} it is not true that {invariant}.");
        }
    }

    private void CheckNode(int leader)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        VertexState<TPrice> node = nodes[leader];
        Require(nodes[node.Base].Leader == leader, "a node holds its base", leader);
        Require(blossoms.Links(leader).FirstDeferred == 0, "no event waits", leader);
        Require(MateOf(node.Base) == node.Mate, "the base has the node's mate in the graph", leader);
        Require(
            node.Mate == None ? components.OwnPrice(node.Base) == TPrice.Zero : nodes[node.Mate].Leader != leader,
            "the base has a mate outside its node, or the price 0",
            leader);
        for (int vertex = leader, rank = 0; rank < blossoms.Size(leader); vertex = blossoms.Links(vertex).Next, rank++)
        {
            Require(rank == 0 || nodes[vertex].Rank == rank, "a follower knows its rank", vertex);
            Require(!blossoms.IsEnclosed(vertex) || IsInEnclosure(vertex), "an enclosure holds all neighbours", vertex);
            Require(nodes[vertex].Leader == leader, "a node's list holds its own vertices", vertex);
            Require(nodes[vertex].Component == node.Component, "a component is made of whole nodes", vertex);
            Require(
                blossoms.Price(vertex) >= blossoms.Price(blossoms.Cheapest(leader)),
                "a node knows its least price",
                vertex);
            Require(
                vertex == node.Base || (MateOf(vertex) is int mate and not None && nodes[mate].Leader == leader),
                "all but the base have a mate within their node",
                vertex);
            CheckChain(vertex);
        }
    }

    private void CheckChain(int leader)
    {
        TPrice above = blossoms.PriceAsLeader(leader);
        for (int number = blossoms.Top(leader); number != None; number = blossoms.At(number).Below)
        {
            Blossoms<TPrice>.Blossom blossom = blossoms.At(number);
            Require(blossom.PriceAtShrink >= above, "no blossom has a negative price", leader);
            above = blossom.PriceAtShrink;
            ReadOnlySpan<CycleEdge> cycle = blossoms.Cycle(number, leader);
            Require(cycle.Length >= 3 && cycle.Length % 2 == 1, "a blossom is an odd cycle", leader);
            int size = 0;
            foreach ((int child, int from, int to) in cycle)
            {
                size += child != leader ? blossoms.Size(child)
                    : blossom.Below == None ? 1 : blossoms.At(blossom.Below).Size;
                int edge = problem.Graph.Find(from, to);
                Require(edge != DynamicGraph.NoEdge && Slack(edge) == TPrice.Zero, "a cycle edge is tight", from);
            }

            Require(size == blossom.Size, "a blossom is as large as its children", leader);
        }
    }

    private bool IsInEnclosure(int vertex)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        Blossoms<TPrice>.Blossom enclosure = blossoms.At(nodes[vertex].Enclosure);
        int first = RankOf(enclosure.Leader);
        return problem.Graph.Neighbours(vertex).ToArray().Select(edge => edge.Vertex).Append(vertex).All(other =>
            nodes[other].Leader == nodes[enclosure.Leader].Leader
            && RankOf(other) >= first && RankOf(other) < first + enclosure.Size);

        int RankOf(int other) => nodes[other].Leader == other ? 0 : nodes[other].Rank;
    }

    private int MateOf(int vertex) =>
        vertex < problem.Graph.UsedVertexLimit && problem.Graph.MarkedNeighbours(vertex) is [Neighbour mate]
            ? mate.Vertex
            : None;

    private TPrice Slack(int edge)
    {
        (int u, int v) = problem.Graph.Ends(edge);
        bool together = blossoms.Nodes[u].Leader == blossoms.Nodes[v].Leader;
        return blossoms.Price(u) + blossoms.Price(v) + (together ? blossoms.SharedPrice(u, v) : TPrice.Zero)
            - components.Excess(blossoms.Nodes[u], blossoms.Nodes[v])
            - ((TPrice.CreateTruncating(problem.Gains[edge]) + bonus) << 1);
    }
}
