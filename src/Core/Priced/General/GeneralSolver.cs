using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Keeps a matching of the greatest worth in a general graph, by Edmonds' primal-dual method with prices and blossoms
/// that last from batch to batch.
/// <code>
/// maximise  sum w(e) x(e)                       minimise  sum y(v) + sum z(B) (|B| - 1) / 2
/// x(edges at v)     &lt;= 1                        y(u) + y(v) + sum of z(B) around both &gt;= w(uv)
/// x(edges within B) &lt;= (|B| - 1) / 2, B odd     x, y, z &gt;= 0
/// </code>
/// Between searches the prices cover every edge that has been looked at, pairs and the links of blossoms are tight,
/// and only blossoms have a z. The pairs are optimal once every vertex without a mate has the price 0. An update
/// keeps the rest true by raising prices and parting pairs, and the vertices that it leaves so are the roots of the
/// next <see cref="TreeSearch{TPrice}"/>.
/// <para>
/// Prices are doubled. Every z is then even, so the ends of a tight edge have one parity, and so has a whole tree. The
/// roots of one search are given one parity too, and halving the slack between outer vertices is exact. No price
/// exceeds the doubled worth of some edge by more than 1, so none drifts, and sums of a few fit.
/// </para>
/// </summary>
internal sealed class GeneralSolver<TPrice> : IPricedSolver
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;

    // Most trees end within a few vertices, and prune best alone. The rest grow together, to meet halfway.
    private const int LoneBudget = 64;

    private readonly PricedProblem _problem;
    private readonly TPrice _bonus;
    private readonly Blossoms<TPrice> _blossoms = new();
    private readonly AlternatingTrees<TPrice> _trees;
    private readonly TreeSearch<TPrice> _search;
    private readonly PairWriter<TPrice> _writer;
    private readonly PairReader<TPrice> _reader;
    private readonly TouchSet _unchecked = new();
    private readonly TouchSet _roots = new();
    private readonly FlatList<int> _adopted = new();
    private readonly FlatList<int> _farRoots = new();
    private bool _solved;

    public GeneralSolver(PricedProblem problem, TPrice bonus)
    {
        (_problem, _bonus) = (problem, bonus);
        _trees = new AlternatingTrees<TPrice>(_blossoms);
        _search = new TreeSearch<TPrice>(problem, bonus, _blossoms, _trees);
        _writer = new PairWriter<TPrice>(problem, _blossoms);
        _reader = new PairReader<TPrice>(problem, _blossoms, _trees);
        ReserveVertices(problem.Graph.VertexLimit);
    }

    public void ReserveVertices(int limit)
    {
        _blossoms.ReserveVertices(limit);
        _trees.ReserveVertices(limit);
        _search.ReserveVertices(limit);
    }

    public void Inserted(int edge, int u, int v) => _unchecked.Add(edge);

    public void Deleted(int edge, int u, int v, bool wasPair) => Untie(u, v);

    public void GainChanged(int edge, long formerGain)
    {
        long gain = _problem.Gains[edge];
        if (gain == formerGain)
        {
            return;
        }

        (int u, int v) = _problem.Graph.Ends(edge);
        int single = IsSingle(u) ? u : v;
        if (gain > formerGain && IsSingle(single) && _blossoms.Nodes[single].Mate == (u ^ v ^ single))
        {
            _blossoms.Nodes[single].Level += Twice(gain) - Twice(formerGain);
            return;
        }

        Untie(u, v);
        _unchecked.Add(edge);
    }

    public void CapacityChanged(int vertex) => throw new UnreachableException("A general graph has no capacities.");

    public void Adopted(int edge) => _adopted.Add(edge);

    public void Solve()
    {
        if (!_solved || _unchecked.Count > _problem.Graph.EdgeCount / 4 * 3)
        {
            StartAnew();
        }
        else
        {
            CoverUnchecked();
        }

        _solved = true;
        _unchecked.Clear();
        _adopted.Clear();
        Search();
        _writer.Write();
    }

    public void Reverted(ReadOnlySpan<int> edges) => _reader.Read(edges);

    public Dual GetDual() => DualWriter.Write(_blossoms);

    /// <summary>Gives each vertex half the worth of its best edge, and keeps the pairs that this makes tight.</summary>
    private void StartAnew()
    {
        DynamicGraph graph = _problem.Graph;
        ReadOnlySpan<long> gains = _problem.Gains;
        Node<TPrice>[] nodes = _blossoms.Nodes;
        _blossoms.Clear();
        _roots.Clear();
        int limit = Math.Min(nodes.Length, graph.VertexLimit);
        for (int vertex = 0; vertex < limit; vertex++)
        {
            if (graph.Degree(vertex) > 0)
            {
                long best = long.MinValue;
                foreach (Neighbour neighbour in graph.Neighbours(vertex))
                {
                    best = Math.Max(best, gains[neighbour.Edge]);
                }

                nodes[vertex].Level = TPrice.Max(TPrice.Zero, Twice(best) >> 1);
                _roots.Add(vertex);
                _blossoms.Changed.Add(vertex);
            }
        }

        foreach (int vertex in _roots.Span)
        {
            if (graph.KeptNeighbours(vertex) is [Neighbour pair, ..])
            {
                PairIfTight(pair.Edge);
            }
        }
    }

    private void CoverUnchecked()
    {
        DynamicGraph graph = _problem.Graph;
        foreach (int edge in _unchecked.Span)
        {
            if (graph.Exists(edge))
            {
                Cover(edge);
            }
        }

        foreach (int edge in _adopted.Span)
        {
            if (graph.Exists(edge) && graph.IsKept(edge))
            {
                _problem.Flip(edge);
                PairIfTight(edge);
            }
        }
    }

    private void PairIfTight(int edge)
    {
        (int u, int v) = _problem.Graph.Ends(edge);
        if (IsSingle(u) && IsSingle(v) && IsFree(u) && IsFree(v) && Lack(u, v, edge) == TPrice.Zero)
        {
            _blossoms.SetMate(u, v);
            _blossoms.SetMate(v, u);
        }
    }

    /// <summary>Raises prices until they cover an edge.</summary>
    private void Cover(int edge)
    {
        Node<TPrice>[] nodes = _blossoms.Nodes;
        (int u, int v) = _problem.Graph.Ends(edge);
        TPrice lack = Lack(u, v, edge);
        if (lack <= TPrice.Zero)
        {
            return;
        }

        if (nodes[u].Leader == nodes[v].Leader)
        {
            lack -= _blossoms.SharedPrice(u, v);
            if (lack <= TPrice.Zero)
            {
                return;
            }

            Separate(u, v);
        }

        if (IsFree(u) && IsFree(v))
        {
            // Even prices leave both room to fall.
            TPrice half = Twice(_problem.Gains[edge]) >> 1;
            TPrice share = TPrice.Clamp(half - _blossoms.Price(u), TPrice.Zero, lack);
            Raise(u, share);
            Raise(v, lack - share);
        }
        else
        {
            Raise(CostOfRaising(u) <= CostOfRaising(v) ? u : v, lack);
        }
    }

    private long CostOfRaising(int vertex) =>
        (IsFree(vertex) ? 0 : 1L << 40) + _blossoms.Size(_blossoms.Nodes[vertex].Leader) * 16L
        + _problem.Graph.Degree(vertex);

    /// <summary>Makes an edge neither a link nor a pair, so that it need not be tight.</summary>
    private void Untie(int u, int v)
    {
        Node<TPrice>[] nodes = _blossoms.Nodes;
        if (nodes[u].Leader == nodes[v].Leader)
        {
            if (!_blossoms.IsLink(u, v))
            {
                return;
            }

            Separate(u, v);
        }

        ref Node<TPrice> node = ref nodes[nodes[u].Leader];
        if (node.Mate == v && node.Base == u)
        {
            Free(u);
        }
    }

    /// <summary>
    /// Splits the blossoms around two vertices, and moves their prices to their vertices. That loosens only the edges
    /// that leave them, and with one base for all of them, only one of those is a pair.
    /// </summary>
    private void Separate(int u, int v)
    {
        Node<TPrice>[] nodes = _blossoms.Nodes;
        for (int leader = nodes[u].Leader; leader == nodes[v].Leader; leader = nodes[u].Leader)
        {
            Raise(u, _blossoms.Reserve(leader));
            _blossoms.Split(leader);
        }
    }

    /// <summary>Raises the price of a vertex, at the expense of the blossoms around it.</summary>
    private void Raise(int vertex, TPrice amount)
    {
        Node<TPrice>[] nodes = _blossoms.Nodes;
        while (amount > TPrice.Zero)
        {
            int leader = nodes[vertex].Leader;
            TPrice step = _blossoms.IsBlossom(leader) ? TPrice.Min(amount, _blossoms.Reserve(leader)) : amount;
            if (step == TPrice.Zero)
            {
                _blossoms.Split(leader);
            }
            else
            {
                Free(vertex);
                nodes[leader].Level += step;
                amount -= step;
            }
        }
    }

    /// <summary>Parts a node from its mate, and makes a vertex its base.</summary>
    private void Free(int vertex)
    {
        int mate = _blossoms.Nodes[_blossoms.Nodes[vertex].Leader].Mate;
        if (mate != None)
        {
            _blossoms.SetMate(mate, None);
            _roots.Add(mate);
        }

        _blossoms.SetMate(vertex, None);
        _roots.Add(vertex);
    }

    private void Search()
    {
        Node<TPrice>[] nodes = _blossoms.Nodes;
        _farRoots.Clear();
        foreach (int vertex in _roots.Span)
        {
            if (IsRoot(vertex) && !_search.Run([nodes[vertex].Leader], LoneBudget))
            {
                _farRoots.Add(vertex);
            }
        }

        int count = 0;
        foreach (int vertex in _farRoots.Span)
        {
            if (IsRoot(vertex))
            {
                Raise(vertex, _blossoms.Price(vertex) & TPrice.One);
                _farRoots[count++] = nodes[vertex].Leader;
            }
        }

        _search.Run(_farRoots.Span[..count], long.MaxValue);
        _roots.Clear();
    }

    private bool IsRoot(int vertex)
    {
        ref Node<TPrice> node = ref _blossoms.Nodes[_blossoms.Nodes[vertex].Leader];
        return node.Mate == None && node.Base == vertex && _blossoms.Price(vertex) > TPrice.Zero;
    }

    private bool IsFree(int vertex) => _blossoms.Nodes[_blossoms.Nodes[vertex].Leader].Mate == None;

    private bool IsSingle(int vertex) => !_blossoms.IsBlossom(_blossoms.Nodes[vertex].Leader);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TPrice Lack(int u, int v, int edge) =>
        Twice(_problem.Gains[edge]) - _blossoms.Price(u) - _blossoms.Price(v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TPrice Twice(long gain) => (TPrice.CreateTruncating(gain) + _bonus) << 1;
}
