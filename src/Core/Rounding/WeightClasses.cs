using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Fractional;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Rounding;

/// <summary>
/// Steps I and II of the paper's rounding, on the coordinator's side: rounds each weight down to its class, writes
/// the net changes of each class, and notes which edges the classes keep. Class 0 holds the heavy edges, which are
/// all kept and need no sparsifier. An edge of weight 0 is in no class.
/// </summary>
internal sealed class WeightClasses
{
    private const int Heavy = 0;
    private const int NoClass = -1;

    private readonly DynamicGraph _graph;
    private readonly IEdgeWeights _weights;
    private readonly RoundingParameters _parameters;
    private readonly int _firstKey;
    private readonly long[] _leastWeight;
    private readonly int[] _firstClassByMagnitude = new int[64];
    private readonly Class?[] _classes;
    private readonly TouchSet _changed = new();
    private readonly Anchors? _anchors;
    private PagedArray<Placement> _edges = new();
    private int _heavyCount;

    public WeightClasses(DynamicGraph graph, IEdgeWeights weights, RoundingParameters parameters, int firstKey)
    {
        (_graph, _weights, _parameters, _firstKey) = (graph, weights, parameters, firstKey);
        _leastWeight = FixedPoint.Ladder(parameters.Beta, parameters.ClassRatio);
        _anchors = parameters.Anchors > 0 ? new Anchors(parameters.Anchors) : null;
        _classes = new Class[_leastWeight.Length];
        for (int bits = 0; bits < 62; bits++)
        {
            _firstClassByMagnitude[bits] = Array.FindIndex(_leastWeight, least => least < 2L << bits);
        }
    }

    /// <summary>The keys of these classes are below this.</summary>
    public int KeyLimit => _firstKey + _classes.Length;

    /// <summary>The weight that an edge's own is rounded down to, or 0 if the edge is in no class.</summary>
    public long RoundedWeightOf(int edge) => _edges[edge].Class == NoClass ? 0 : _leastWeight[_edges[edge].Class];

    public bool Keeps(int edge) => _edges[edge].Kept;

    public void Prefetch(int edge) => _edges.Prefetch(edge);

    /// <summary>Takes an edge out of its class.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int edge, int u, int v)
    {
        // An edge that came and went within one batch may never have been placed.
        if (edge >= _edges.Length)
        {
            return;
        }

        ref Placement placement = ref _edges[edge];
        if (placement.Class == Heavy)
        {
            _heavyCount--;
        }
        else if (placement.Class != NoClass)
        {
            Class home = Touch(placement.Class);
            home.Changes.Deletions.Add(placement.Slot);
            home.FreeSlots.Add(placement.Slot);
            home.Kept -= placement.Kept ? 1 : 0;
            if (placement.IsAnchor)
            {
                _anchors!.Release(edge, u, v);
            }
        }

        placement = default;
    }

    /// <summary>
    /// Moves the reweighted edges between classes, and lists the changes of each class in class order.
    /// </summary>
    public void Route(List<ClassChanges> outgoing, FlatList<int> reconsidered)
    {
        _edges.Reserve(_graph.EdgeLimit);
        ReadOnlySpan<int> edges = _weights.Changed.Span;
        for (int i = 0; i < edges.Length; i++)
        {
            if (i + Arrays.PrefetchDistance < edges.Length)
            {
                _graph.PrefetchEnds(edges[i + Arrays.PrefetchDistance]);
                Prefetch(edges[i + Arrays.PrefetchDistance]);
            }

            int edge = edges[i];
            if (_graph.Exists(edge))
            {
                Place(edge, ClassOf(_weights.WeightOf(edge)), reconsidered);
            }
        }

        _weights.Changed.Clear();
        foreach (int index in _changed.Sorted())
        {
            Class changed = _classes[index]!;
            changed.Changes.EmptiesClass = changed.Edges == 0;
            outgoing.Add(changed.Changes);
        }
    }

    /// <summary>
    /// Replaces the changes on their way to a class by all its edges, for a sparsifier that starts anew.
    /// </summary>
    public ClassChanges Restart(int classKey, FlatList<int> reconsidered)
    {
        int index = classKey - _firstKey;
        _classes[index] = null;
        Class restarted = Touch(index);
        for (int edge = 0; edge < _graph.EdgeLimit; edge++)
        {
            if (_edges[edge].Class == index)
            {
                Add(edge, index, restarted, _edges[edge].IsAnchor);
                reconsidered.Add(edge);
            }
        }

        restarted.Changes.EmptiesClass = restarted.Edges == 0;
        return restarted.Changes;
    }

    /// <summary>Reads the answers in class order, and returns the work that the classes did.</summary>
    public long Merge(FlatList<int> reconsidered)
    {
        long work = 0;
        foreach (int index in _changed.Span)
        {
            Class answered = _classes[index]!;
            ClassChanges answer = answered.Changes;
            Mark(answer.Dropped.Span, kept: false, reconsidered);
            Mark(answer.Kept.Span, kept: true, reconsidered);
            answered.Kept += answer.Kept.Count - answer.Dropped.Count;
            work += answer.Work + answer.Insertions.Count + answer.Deletions.Count;
            answer.Clear();
            if (answer.EmptiesClass)
            {
                _classes[index] = null;
            }
        }

        _changed.Clear();
        return work;
    }

    public IEnumerable<ClassFigures> Figures()
    {
        yield return new ClassFigures(FixedPoint.ToDouble(_parameters.Beta), Heavy: true, _heavyCount, _heavyCount);
        for (int index = 1; index < _classes.Length; index++)
        {
            if (_classes[index] is Class held)
            {
                yield return new ClassFigures(FixedPoint.ToDouble(_leastWeight[index]), false, held.Edges, held.Kept);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ClassOf(long weight)
    {
        if (weight == 0)
        {
            return NoClass;
        }

        int index = _firstClassByMagnitude[BitOperations.Log2((ulong)weight)];
        while (_leastWeight[index] > weight)
        {
            index++;
        }

        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int edge, int index, FlatList<int> reconsidered)
    {
        Placement old = _edges[edge];
        if (old.Class == index)
        {
            return;
        }

        if (old.Class != NoClass)
        {
            (int u, int v) = _graph.Ends(edge);
            Remove(edge, u, v);
        }

        if (index == Heavy)
        {
            _edges[edge] = new Placement { Class = Heavy, Kept = true };
            _heavyCount++;
        }
        else if (index != NoClass)
        {
            Add(edge, index, Touch(index), isAnchor: null);
        }

        if (old.Kept != (index == Heavy))
        {
            reconsidered.Add(edge);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int edge, int index, Class home, bool? isAnchor)
    {
        int slot = home.FreeSlots.Count > 0 ? home.FreeSlots.Pop() : home.SlotLimit++;
        (int u, int v) = _graph.Ends(edge);
        bool hasLowEnd = Math.Min(_graph.Degree(u), _graph.Degree(v)) <= _parameters.DegreeThreshold;
        bool anchor = isAnchor ?? (!hasLowEnd && _anchors is not null && _anchors.TryClaim(edge, u, v));
        _edges[edge] = new Placement { Class = index, Slot = slot, IsAnchor = anchor };
        home.Changes.Insertions.Add(new ClassChanges.Insertion(slot, edge, u, v, hasLowEnd || anchor));
    }

    private void Mark(ReadOnlySpan<int> edges, bool kept, FlatList<int> reconsidered)
    {
        foreach (int edge in edges)
        {
            _edges[edge].Kept = kept;
            reconsidered.Add(edge);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Class Touch(int index)
    {
        _changed.Add(index);
        return _classes[index] ?? Open(index);
    }

    private Class Open(int index)
    {
        int rounds = BitOperations.Log2((ulong)((_parameters.Beta - 1) / _leastWeight[index]));
        var parameters = new ClassParameters(rounds, _parameters.DegreeThreshold, _parameters.Laziness);
        return _classes[index] = new Class(new ClassChanges(_firstKey + index, parameters));
    }

    /// <summary>Where an edge is. All zero means in no class.</summary>
    private struct Placement
    {
        public int Slot;
        public bool Kept;
        public bool IsAnchor;
        private short _classPlusOne;

        public int Class
        {
            readonly get => _classPlusOne - 1;
            init => _classPlusOne = (short)(value + 1);
        }
    }

    private sealed class Class(ClassChanges changes)
    {
        public ClassChanges Changes => changes;

        public FlatList<int> FreeSlots { get; } = new();

        public int SlotLimit { get; set; }

        public int Kept { get; set; }

        public int Edges => SlotLimit - FreeSlots.Count;
    }
}
