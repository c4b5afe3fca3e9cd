using System.Numerics;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Moves the floors of <see cref="OddComponents{TPrice}"/>, and repairs what that breaks.
/// <para>
/// As a floor rises, the own prices of the component's vertices fall, and so does the slack of the edges that leave it.
/// These vertices and edges are its <i>exits</i>: when one is at 0, a search can end there and leave it unpaired within
/// the component. An exit that the floor passes is repaired like a new edge, and the root that this leaves searches
/// backwards from the exit. So the component's own root is met halfway.
/// </para>
/// </summary>
internal sealed class Floors<TPrice>(
    PricedProblem problem, Blossoms<TPrice> blossoms, OddComponents<TPrice> components, Repairs<TPrice> repairs)
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    // An exit is a vertex, or the complement of an edge. The highest of the lowest is on top.
    private readonly PriorityQueue<int, TPrice> _lowest = new();
    private readonly FlatList<int> _passed = new();

    // With the bases of the components, these name every node that has no mate in its component.
    private readonly TouchSet _suspects = new();

    /// <summary>Has the component of a vertex checked before the batch ends.</summary>
    public void Suspect(int vertex)
    {
        if (blossoms.Nodes[vertex].Component != 0 && components.IsUnpairedWithin(vertex))
        {
            _suspects.Add(BaseOf(vertex));
        }
    }

    /// <summary>It must come before the changed nodes are forgotten.</summary>
    public void SuspectChanged()
    {
        foreach (int leader in components.Count > 0 ? blossoms.Changed.Span : [])
        {
            Suspect(leader);
        }
    }

    public void ClearSuspects() => _suspects.Clear();

    /// <summary>The components that lack a pair, or hold a vertex that is gone. Some may come twice.</summary>
    public IReadOnlyList<OddComponent<TPrice>> Unfilled()
    {
        SuspectChanged();
        List<OddComponent<TPrice>>? unfilled = null;
        foreach (int vertex in _suspects.Span)
        {
            if (components.Around(vertex) is { } component && components.IsUnpairedWithin(vertex))
            {
                component.Base = BaseOf(components.IsUnpairedWithin(component.Base) ? component.Base : vertex);
                if (BaseOf(vertex) != component.Base || problem.Graph.Degree(vertex) == 0)
                {
                    (unfilled ??= []).Add(component);
                }
            }
        }

        return (IReadOnlyList<OddComponent<TPrice>>?)unfilled ?? [];
    }

    /// <summary>Raises a floor past the component's next exits, but no higher than a limit.</summary>
    public void Raise(OddComponent<TPrice> component, TPrice most)
    {
        ref TPrice floor = ref components.Floor(component.Number);
        TPrice limit = most;
        ReadOnlySpan<int> vertices = component.Vertices.Span;
        for (int i = 0; i < vertices.Length; i++)
        {
            Arrays.Prefetch(blossoms.Nodes, vertices[Math.Min(i + Arrays.PrefetchDistance, vertices.Length - 1)]);
            TPrice price = blossoms.Price(vertices[i]);
            limit = price < limit ? Offer(component, vertices[i], price, most) : limit;
        }

        foreach (int edge in component.Boundary)
        {
            TPrice height = floor - repairs.Surplus(edge);
            limit = height < limit ? Offer(component, ~edge, height, most) : limit;
        }

        foreach ((int exit, _) in _lowest.UnorderedItems)
        {
            _passed.Add(exit);
        }

        // The vertices come first, since the repair of an edge counts on prices that are not negative.
        floor = limit;
        _passed.Span.Sort();
        while (_passed.Count > 0)
        {
            int exit = _passed.Pop();
            if (exit >= 0)
            {
                repairs.Raise(exit, floor - blossoms.Price(exit));
            }
            else if (repairs.Surplus(~exit) is var surplus && surplus > TPrice.Zero)
            {
                // Most vertices outside can bear a far higher price, and are then no exit for a long time.
                (int u, int v) = problem.Graph.Ends(~exit);
                int outside = components.Around(u) == component ? v : u;
                TPrice covering = (repairs.Worth(problem.Gains[~exit]) << 1) - components.OwnPrice(outside);
                repairs.Raise(outside, TPrice.Min(surplus + most - floor, covering));
            }
        }

        _lowest.Clear();
    }

    /// <summary>Passes the prices of components to their vertices. Those without a mate within become roots.</summary>
    public void Drop(IEnumerable<OddComponent<TPrice>> dropped)
    {
        SuspectChanged();
        foreach (OddComponent<TPrice> component in dropped)
        {
            components.Floor(component.Number) = TPrice.Zero;
            _suspects.Add(component.Base);
        }

        VertexState<TPrice>[] nodes = blossoms.Nodes;
        foreach (int vertex in _suspects.Span)
        {
            int number = nodes[vertex].Component;
            if (number != 0 && components.Floor(number) == TPrice.Zero && components.IsUnpairedWithin(vertex))
            {
                repairs.Free(BaseOf(vertex));
            }
        }
    }

    private int BaseOf(int vertex) => blossoms.Nodes[blossoms.Nodes[vertex].Leader].Base;

    /// <summary>Notes an exit with the floor at which it is 0, and returns how high the floor may rise now.</summary>
    private TPrice Offer(OddComponent<TPrice> component, int exit, TPrice height, TPrice most)
    {
        if (height == components.Floor(component.Number))
        {
            _passed.Add(exit);
        }
        else if (_lowest.Count <= component.Exits)
        {
            _lowest.Enqueue(exit, -height);
        }
        else
        {
            _lowest.DequeueEnqueue(exit, -height);
        }

        return _lowest.Count > component.Exits && _lowest.TryPeek(out _, out TPrice top) ? -top : most;
    }
}
