using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Fits the prices to a changed edge, between searches. It only raises the prices of vertices, so no other edge loses
/// its cover, and it parts the pairs that this loosens.
/// </summary>
internal sealed class Repairs<TPrice>(
    PricedProblem problem, TPrice bonus, Blossoms<TPrice> blossoms, OddComponents<TPrice> components)
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;

    /// <summary>Among them are all vertices that have a price and no mate.</summary>
    public TouchSet Roots { get; set; } = new();

    /// <summary>Raises prices until they cover an edge.</summary>
    public void Cover(int edge)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        (int u, int v) = problem.Graph.Ends(edge);
        blossoms.ForgetEnclosure(u);
        blossoms.ForgetEnclosure(v);
        TPrice surplus = Surplus(u, v, edge);
        if (surplus <= TPrice.Zero)
        {
            return;
        }

        if (nodes[u].Leader == nodes[v].Leader)
        {
            surplus -= blossoms.SharedPrice(u, v);
            if (surplus <= TPrice.Zero)
            {
                return;
            }

            Separate(u, v);
        }

        if (IsFree(u) && IsFree(v))
        {
            // Equal prices leave both room to fall.
            TPrice share = TPrice.Clamp(Worth(problem.Gains[edge]) - blossoms.Price(u), TPrice.Zero, surplus);
            Raise(u, share);
            Raise(v, surplus - share);
        }
        else
        {
            Raise(CostOfRaising(u) <= CostOfRaising(v) ? u : v, surplus);
        }
    }

    /// <summary>Makes an edge neither a cycle edge nor a pair, so that it need not be tight.</summary>
    public void Loosen(int u, int v)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        if (nodes[u].Leader == nodes[v].Leader)
        {
            if (!blossoms.IsCycleEdge(u, v))
            {
                return;
            }

            Separate(u, v);
        }

        ref VertexState<TPrice> node = ref nodes[nodes[u].Leader];
        if (node.Mate == v && node.Base == u)
        {
            Free(u);
        }
    }

    /// <summary>If an edge that gained is a pair with an end in no blossom, adds the rise to that end.</summary>
    public bool TryKeepPair(int u, int v, long rise)
    {
        (u, v) = IsSingle(u) ? (u, v) : (v, u);
        if (!IsSingle(u) || blossoms.Nodes[u].Mate != v)
        {
            return false;
        }

        blossoms.Nodes[u].LazyPrice += TPrice.CreateTruncating(rise) << 1;
        return true;
    }

    public void PairIfTight(int edge)
    {
        (int u, int v) = problem.Graph.Ends(edge);
        if (IsSingle(u) && IsSingle(v) && IsFree(u) && IsFree(v) && Surplus(u, v, edge) == TPrice.Zero)
        {
            blossoms.SetMate(u, v);
            blossoms.SetMate(v, u);
        }
    }

    /// <summary>Raises the price of a vertex, at the expense of the blossoms around it.</summary>
    public void Raise(int vertex, TPrice amount)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        while (amount > TPrice.Zero)
        {
            int leader = nodes[vertex].Leader;
            TPrice step = blossoms.IsBlossom(leader) ? TPrice.Min(amount, blossoms.HalfPrice(leader)) : amount;
            if (step == TPrice.Zero)
            {
                blossoms.Expand(leader);
            }
            else
            {
                Free(vertex);
                nodes[leader].LazyPrice += step;
                amount -= step;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TPrice Worth(long gain) => TPrice.CreateTruncating(gain) + bonus;

    /// <summary>How far the prices are from covering an edge between two nodes.</summary>
    public TPrice Surplus(int edge)
    {
        (int u, int v) = problem.Graph.Ends(edge);
        return Surplus(u, v, edge);
    }

    /// <summary>A vertex with a mate leaves two roots, and a search reads all edges of a root's node.</summary>
    private long CostOfRaising(int vertex) =>
        (IsFree(vertex) ? 0 : 1L << 40) + (16L * blossoms.Size(blossoms.Nodes[vertex].Leader))
        + problem.Graph.Degree(vertex);

    /// <summary>
    /// Expands the blossoms around two vertices, and moves their prices to their vertices. That loosens only the edges
    /// that leave them, and with one base for all of them, only one of those is a pair.
    /// </summary>
    private void Separate(int u, int v)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        for (int leader = nodes[u].Leader; leader == nodes[v].Leader; leader = nodes[u].Leader)
        {
            Raise(u, blossoms.HalfPrice(leader));
            blossoms.Expand(leader);
        }
    }

    /// <summary>Parts a node from its mate, and makes a vertex its base.</summary>
    public void Free(int vertex)
    {
        int mate = blossoms.Nodes[blossoms.Nodes[vertex].Leader].Mate;
        if (mate != None)
        {
            blossoms.SetMate(mate, None);
            Roots.Add(mate);
        }

        blossoms.SetMate(vertex, None);
        Roots.Add(vertex);
    }

    public bool IsFree(int vertex) => blossoms.Nodes[blossoms.Nodes[vertex].Leader].Mate == None;

    private bool IsSingle(int vertex) => !blossoms.IsBlossom(blossoms.Nodes[vertex].Leader);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TPrice Surplus(int u, int v, int edge) =>
        (Worth(problem.Gains[edge]) << 1) - blossoms.Price(u) - blossoms.Price(v)
        + components.Excess(blossoms.Nodes[u], blossoms.Nodes[v]);
}
