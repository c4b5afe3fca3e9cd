using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Graphs;

/// <summary>
/// An undirected graph on dense vertex numbers with constant-time updates, and a subgraph of kept edges: the
/// sparsifier. Each vertex has one block of neighbours with the kept ones first, so the subgraph costs no memory
/// and a search of it reads nothing else. Edge numbers are dense and are reused.
/// </summary>
internal sealed class DynamicGraph
{
    public const int NoEdge = -1;

    private const int Deleted = -1;
    private const int SmallestBlock = 4;

    private readonly EdgeTable _table = new();
    private readonly BlockPool<Neighbour> _blocks = new();
    private Block[] _vertices = [];
    private EdgeEnd[] _ends = [];
    private int _firstDeleted = NoEdge;

    public int EdgeCount { get; private set; }

    public int KeptCount { get; private set; }

    /// <summary>Every edge number is below this.</summary>
    public int EdgeLimit { get; private set; }

    /// <summary>Vertex numbers below this may be used.</summary>
    public int VertexLimit => _vertices.Length;

    public void ReserveVertices(int limit) => Arrays.Reserve(ref _vertices, limit);

    public bool Exists(int edge) => _ends[2 * edge].Vertex != Deleted;

    /// <summary>The ends of an edge, in the order of its insertion.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int U, int V) Ends(int edge) => (_ends[2 * edge].Vertex, _ends[(2 * edge) + 1].Vertex);

    public int Degree(int vertex) => _vertices[vertex].Degree;

    public int KeptDegree(int vertex) => _vertices[vertex].Kept;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsKept(int edge) => _ends[2 * edge].Position < _vertices[_ends[2 * edge].Vertex].Kept;

    /// <summary>All neighbours, the kept ones first. Valid until the graph changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Neighbour> Neighbours(int vertex)
    {
        ref Block block = ref _vertices[vertex];
        return new(_blocks.Items, block.Start, block.Degree);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Neighbour> KeptNeighbours(int vertex)
    {
        ref Block block = ref _vertices[vertex];
        return new(_blocks.Items, block.Start, block.Kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchVertex(int vertex) => Arrays.Prefetch(_vertices, vertex);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchNeighbours(int vertex) => Arrays.Prefetch(_blocks.Items, _vertices[vertex].Start);

    /// <summary>Starts loading the place where an update of this vertex adds or takes its last neighbour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchLastNeighbour(int vertex)
    {
        ref Block block = ref _vertices[vertex];
        Arrays.Prefetch(_blocks.Items, block.Start + block.Degree);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchLookup(int u, int v) => _table.Prefetch(_table.HashOf(u, v));

    /// <summary>
    /// Most likely the edge between two vertices, without reading its ends: good enough to prefetch by.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Guess(int u, int v) => _table.Guess(_table.HashOf(u, v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchEnds(int edge) => Arrays.Prefetch(_ends, 2 * edge);

    /// <summary>Starts loading the places that deleting, keeping or dropping an existing edge will move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchPlaces(int edge)
    {
        for (int end = 2 * edge; end <= (2 * edge) + 1; end++)
        {
            ref Block block = ref _vertices[_ends[end].Vertex];
            Arrays.Prefetch(_blocks.Items, block.Start + _ends[end].Position);
            Arrays.Prefetch(_blocks.Items, block.Start + block.Kept);
        }
    }

    /// <summary>The edge between two vertices, or <see cref="NoEdge"/>.</summary>
    public int Find(int u, int v) => _table.Find(_table.HashOf(u, v), u, v, _ends, out _);

    /// <summary>Inserts an edge that is no loop and returns it, not kept, or <see cref="NoEdge"/> if present.</summary>
    public int Insert(int u, int v)
    {
        uint hash = _table.HashOf(u, v);
        if (_table.Find(hash, u, v, _ends, out int slot) != NoEdge)
        {
            return NoEdge;
        }

        int edge = _firstDeleted;
        if (edge == NoEdge)
        {
            edge = EdgeLimit++;
            Arrays.ReserveUnset(ref _ends, 2 * EdgeLimit);
        }
        else
        {
            _firstDeleted = _ends[2 * edge].Position;
        }

        _table.AddAt(slot, hash, edge);
        Link(u, v, 2 * edge);
        Link(v, u, (2 * edge) + 1);
        EdgeCount++;
        return edge;
    }

    /// <summary>Deletes an edge and returns the number that it had, or <see cref="NoEdge"/> if absent.</summary>
    public int Delete(int u, int v)
    {
        int edge = _table.Find(_table.HashOf(u, v), u, v, _ends, out int slot);
        if (edge != NoEdge)
        {
            _table.RemoveAt(slot);
            Unlink(2 * edge);
            KeptCount -= Unlink((2 * edge) + 1);
            _ends[2 * edge] = new EdgeEnd(Deleted, _firstDeleted);
            _firstDeleted = edge;
            EdgeCount--;
        }

        return edge;
    }

    /// <summary>Moves an edge that is not kept into the subgraph.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep(int edge)
    {
        for (int end = 2 * edge; end <= (2 * edge) + 1; end++)
        {
            ref Block block = ref _vertices[_ends[end].Vertex];
            Swap(block.Start, _ends[end].Position, block.Kept++);
        }

        KeptCount++;
    }

    /// <summary>Moves a kept edge out of the subgraph.</summary>
    public void Drop(int edge)
    {
        for (int end = 2 * edge; end <= (2 * edge) + 1; end++)
        {
            ref Block block = ref _vertices[_ends[end].Vertex];
            Swap(block.Start, _ends[end].Position, --block.Kept);
        }

        KeptCount--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int vertex, int other, int end)
    {
        ref Block block = ref _vertices[vertex];
        int position = block.Degree;
        if (position == block.Size)
        {
            Resize(ref block, BlockPool<Neighbour>.SizeFor(Math.Max(SmallestBlock, position + 1)));
        }

        _blocks.Items[block.Start + position] = new Neighbour(other, end);
        _ends[end] = new EdgeEnd(vertex, position);
        block.Degree = position + 1;
    }

    /// <summary>Returns 1 if the edge was kept, else 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Unlink(int end)
    {
        (int vertex, int hole) = _ends[end];
        ref Block block = ref _vertices[vertex];
        int last = --block.Degree;
        int wasKept = 0;
        if (hole < block.Kept)
        {
            wasKept = 1;
            Move(block.Start, --block.Kept, hole);
            hole = block.Kept;
        }

        if (hole != last)
        {
            Move(block.Start, last, hole);
        }

        if (last < block.Size >> 3 && block.Size > 2 * SmallestBlock)
        {
            Resize(ref block, BlockPool<Neighbour>.SizeFor(Math.Max(SmallestBlock, 2 * last)));
        }

        return wasKept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(int start, int from, int to)
    {
        Neighbour[] items = _blocks.Items;
        Neighbour moved = items[start + to] = items[start + from];
        _ends[moved.End].Position = to;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Swap(int start, int a, int b)
    {
        if (a != b)
        {
            Neighbour held = _blocks.Items[start + a];
            Move(start, b, a);
            _blocks.Items[start + b] = held;
            _ends[held.End].Position = b;
        }
    }

    private void Resize(ref Block block, int size)
    {
        int start = _blocks.Rent(size);
        if (block.Size > 0)
        {
            _blocks.Items.AsSpan(block.Start, block.Degree).CopyTo(_blocks.Items.AsSpan(start));
            _blocks.Return(block.Start, block.Size);
        }

        block.Start = start;
        block.Size = size;
        if (_blocks.IsWorthCompacting(_vertices.Length))
        {
            Compact();
        }
    }

    private void Compact()
    {
        using var order = new Rented<long>(_vertices.Length);
        for (int vertex = 0; vertex < _vertices.Length; vertex++)
        {
            order.Span[vertex] = ((long)_vertices[vertex].Start << 32) | (uint)vertex;
        }

        order.Span.Sort();
        _blocks.BeginCompacting();
        foreach (long entry in order.Span)
        {
            ref Block block = ref _vertices[(int)entry];
            block.Start = _blocks.Slide(block.Start, block.Size);
        }
    }

    private struct Block
    {
        public int Start;
        public int Size;
        public int Degree;
        public int Kept;
    }
}
