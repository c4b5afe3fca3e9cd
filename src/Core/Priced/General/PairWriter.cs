using System.Numerics;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>Flips the problem's pairs to those that the bases and mates of the changed nodes stand for.</summary>
internal sealed class PairWriter<TPrice>(PricedProblem problem, Blossoms<TPrice> blossoms)
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;

    private readonly FlatList<(int Blossom, int Base)> _unwritten = new();

    public void Write()
    {
        Node<TPrice>[] nodes = blossoms.Nodes;
        foreach (int vertex in blossoms.Changed.Span)
        {
            int leader = nodes[vertex].Leader;
            Pair(nodes[leader].Base, nodes[leader].Mate);
            Note(blossoms.Head(leader), nodes[leader].Base);
            while (_unwritten.Count > 0)
            {
                (int blossom, int @base) = _unwritten.Pop();
                WriteCycle(blossom, @base);
            }
        }

        blossoms.Changed.Clear();
    }

    private void WriteCycle(int blossom, int @base)
    {
        ReadOnlySpan<Link> cycle = blossoms.Cycle(blossom, @base);
        Note(Child(blossom, cycle[0].Child), @base);
        for (int i = 1; i < cycle.Length; i += 2)
        {
            Pair(cycle[i].From, cycle[i].To);
            Note(Child(blossom, cycle[i].Child), cycle[i].From);
            Note(Child(blossom, cycle[i + 1].Child), cycle[i].To);
        }
    }

    private int Child(int blossom, int leader) =>
        leader == blossoms.At(blossom).Leader ? blossoms.At(blossom).Below : blossoms.Head(leader);

    private void Note(int blossom, int @base)
    {
        if (blossom != None && blossoms.At(blossom).WrittenBase != @base)
        {
            blossoms.At(blossom).WrittenBase = @base;
            _unwritten.Add((blossom, @base));
        }
    }

    private void Pair(int vertex, int mate)
    {
        ReadOnlySpan<Neighbour> kept = problem.Graph.KeptNeighbours(vertex);
        if (kept.Length > 0 && kept[0].Vertex == mate)
        {
            return;
        }

        Unpair(vertex);
        if (mate != None)
        {
            Unpair(mate);
            problem.Flip(problem.Graph.Find(vertex, mate));
        }
    }

    private void Unpair(int vertex)
    {
        while (problem.Graph.KeptNeighbours(vertex) is [Neighbour pair, ..])
        {
            problem.Flip(pair.Edge);
        }
    }
}
