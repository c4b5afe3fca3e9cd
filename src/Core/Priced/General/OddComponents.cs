using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Large odd sets that have a price but are no blossoms. The proof asks of an odd set only that it holds as many pairs
/// as it can. A blossom also has a cycle of tight edges, which for most of a graph takes a search of all its edges to
/// build, and which almost any update breaks.
/// <para>
/// Components are disjoint, and each is made of whole nodes. Half a component's price is its <i>floor</i>. The price
/// stored for one of its vertices includes the floor, so the edges within it need no correction, and moving the floor
/// visits no vertex. Searches treat the floor as fixed, and may leave a component with too few pairs. Before a batch
/// ends, <see cref="ComponentPricing{TPrice}"/> therefore checks those in which a mate has changed.
/// </para>
/// </summary>
internal sealed class OddComponents<TPrice>(Blossoms<TPrice> blossoms)
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private const int None = -1;

    // By number. The number 0 stands for no component, and has the floor 0.
    private readonly List<OddComponent<TPrice>?> _components = [null];
    private readonly FlatList<int> _unused = new();
    private TPrice[] _floors = [TPrice.Zero];
    private FlatList<int>? _spareList;

    public int Count { get; private set; }

    public IEnumerable<OddComponent<TPrice>> All => _components.OfType<OddComponent<TPrice>>();

    public OddComponent<TPrice>? Around(int vertex) => _components[blossoms.Nodes[vertex].Component];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref TPrice Floor(int component) => ref _floors[component];

    /// <summary>The dual variable of a vertex that is in no tree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TPrice OwnPrice(int vertex) => blossoms.Price(vertex) - _floors[blossoms.Nodes[vertex].Component];

    /// <summary>By how much the stored prices of two vertices overstate the cover of their edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TPrice Excess(in VertexState<TPrice> u, in VertexState<TPrice> v) =>
        u.Component == v.Component ? TPrice.Zero : _floors[u.Component] + _floors[v.Component];

    /// <summary>Whether the node of a vertex has no mate in its component.</summary>
    public bool IsUnpairedWithin(int vertex)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        int mate = nodes[nodes[vertex].Leader].Mate;
        return mate == None || nodes[mate].Component != nodes[vertex].Component;
    }

    /// <summary>Makes a component with the floor 0 for a root. All its vertices must then join it.</summary>
    /// <param name="root">The vertex that has no mate.</param>
    /// <param name="isLarge">Whether it will hold most of the graph.</param>
    public OddComponent<TPrice> Add(int root, bool isLarge)
    {
        if (_unused.Count == 0)
        {
            _unused.Add(_components.Count);
            _components.Add(null);
            Arrays.Reserve(ref _floors, _components.Count);
        }

        var component = new OddComponent<TPrice>(_unused.Pop(), root, (isLarge ? _spareList : null) ?? new());
        _spareList = isLarge ? null : _spareList;
        _components[component.Number] = component;
        Count++;
        return component;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Join(OddComponent<TPrice> component, int vertex)
    {
        component.Vertices.Add(vertex);
        blossoms.Nodes[vertex].Component = component.Number;
    }

    /// <summary>Forgets a component. Its floor stays in the prices of its vertices.</summary>
    public void Remove(OddComponent<TPrice> component)
    {
        VertexState<TPrice>[] nodes = blossoms.Nodes;
        foreach (int vertex in component.Vertices.Span)
        {
            nodes[vertex].Component = 0;
        }

        // A list for most of the graph should not become garbage in every batch, nor pass to a small component.
        _spareList = component.Vertices.Count > nodes.Length / 2 ? component.Vertices : _spareList;
        component.Vertices.Clear();
        (_components[component.Number], _floors[component.Number]) = (null, TPrice.Zero);
        _unused.Add(component.Number);
        Count--;
    }
}
