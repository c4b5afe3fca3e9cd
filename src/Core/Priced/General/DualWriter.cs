using System.Numerics;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>Copies the prices out, with the blossoms that have a price as odd sets.</summary>
internal static class DualWriter
{
    private const int None = -1;

    public static Dual Write<TPrice>(Blossoms<TPrice> blossoms, OddComponents<TPrice> components, int vertexLimit)
        where TPrice : unmanaged, IBinaryInteger<TPrice>
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        var prices = new Int128[Math.Max(nodes.Length, vertexLimit)];
        var sets = new List<(Int128 Price, int Parent, List<int> Vertices)>();
        var chains = new Stack<(int Leader, int Set)>();
        Dictionary<int, int> setOfComponent = new() { [0] = None };
        foreach (OddComponent<TPrice> component in components.All)
        {
            setOfComponent[component.Number] = sets.Count;
            sets.Add((2 * Int128.CreateTruncating(components.Floor(component.Number)), None, []));
        }

        for (int vertex = 0; vertex < nodes.Length; vertex++)
        {
            prices[vertex] = Int128.CreateTruncating(components.OwnPrice(vertex));
            if (nodes[vertex].Leader == vertex)
            {
                chains.Push((vertex, setOfComponent[nodes[vertex].Component]));
            }
        }

        while (chains.TryPop(out (int Leader, int Set) chain))
        {
            (int leader, int set) = chain;
            TPrice price = blossoms.PriceAsLeader(leader);
            for (int blossom = blossoms.Top(leader); blossom != None; blossom = blossoms.At(blossom).Below)
            {
                TPrice atShrink = blossoms.At(blossom).PriceAtShrink;
                if (atShrink > price)
                {
                    sets.Add((2 * Int128.CreateTruncating(atShrink - price), set, []));
                    (set, price) = (sets.Count - 1, atShrink);
                }

                foreach (CycleEdge edge in blossoms.Cycle(blossom, leader)[1..])
                {
                    chains.Push((edge.Child, set));
                }
            }

            if (set != None)
            {
                sets[set].Vertices.Add(leader);
            }
        }

        return new Dual(prices, [.. sets.Select(set => new DualSet(set.Price, set.Parent, [.. set.Vertices]))]);
    }
}
