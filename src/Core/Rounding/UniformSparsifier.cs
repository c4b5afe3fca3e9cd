using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Rounding;

/// <summary>
/// The paper's Dynamic-Uniform-Sparsify for one weight class. New edges wait as passive edges and deleted ones
/// linger as dead edges, until there are too many and the hierarchy is rebuilt from some level up. An update costs
/// O(rounds / laziness), amortized.
/// </summary>
/// <remarks>
/// No rebuild ever looks at a dead edge, so they exist only as counts. An edge with an end of low degree would be
/// frozen by the first round whatever else happens, so it is kept at once and stays outside the hierarchy. So is one
/// of the <see cref="Anchors"/>.
/// </remarks>
internal sealed class UniformSparsifier(ClassParameters parameters)
{
    // The paper's |E^(>=i)|, dead edges included, and |D^(i)|, the dead edges of level exactly i.
    private readonly int[] _edgesFrom = new int[parameters.Rounds + 1];
    private readonly int[] _deadAt = new int[parameters.Rounds + 1];

    // The slots in the hierarchy, by level. Entries of either list count only while the slot's state agrees.
    private readonly FlatList<int> _hierarchy = new();
    private readonly int[] _levelStart = new int[parameters.Rounds + 1];
    private readonly TouchSet _waiting = new();
    private readonly FlatList<Record> _records = new();
    private int _vertexLimit;

    private enum State : byte
    {
        Absent,
        Frozen,
        Passive,
        Active,
    }

    public int PassiveCount { get; private set; }

    public int ActiveCount { get; private set; }

    /// <summary>The paper's |E^(>=level)| and |D^(>=level)|.</summary>
    public (int Edges, int Dead) CountFrom(int level) => (_edgesFrom[level], _deadAt.Skip(level).Sum());

    /// <summary>
    /// The kept edges with their levels. The paper's h gives an edge the class's weight times 2^level.
    /// </summary>
    public IEnumerable<(int Edge, int Level)> KeptEdges() =>
        _records.Span.ToArray().Where(record => record.Kept).Select(record => (record.Edge, (int)record.Level));

    /// <summary>Takes the changes, restores both invariants, and writes its answer into the same object.</summary>
    public void Apply(ClassChanges changes)
    {
        ReadOnlySpan<int> deletions = changes.Deletions.Span;
        for (int i = 0; i < deletions.Length; i++)
        {
            HandleDeletion(ref RecordAt(deletions, i));
        }

        foreach (ref readonly ClassChanges.Insertion insertion in changes.Insertions.Span)
        {
            HandleInsertion(insertion, changes);
        }

        // The paper checks the passive edges after insertions only, but deleting active edges breaks that
        // invariant too, and can leave a class with edges and an empty sparsifier.
        int level = PassiveCount > parameters.Laziness * ActiveCount ? 0 : LowestLevelWithTooManyDead();
        if (level >= 0)
        {
            Rebuild(level, changes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void HandleInsertion(in ClassChanges.Insertion insertion, ClassChanges answer)
    {
        _records.PadTo(insertion.Slot + 1);
        ref Record record = ref _records[insertion.Slot];
        record = new Record { Edge = insertion.Edge, U = insertion.U, V = insertion.V };
        if (insertion.KeptAtOnce || parameters.Rounds == 0)
        {
            record.State = State.Frozen;
            record.Kept = true;
            answer.Kept.Add(insertion.Edge);
        }
        else
        {
            record.State = State.Passive;
            PassiveCount++;
            _waiting.Add(insertion.Slot);
            _vertexLimit = Math.Max(_vertexLimit, Math.Max(insertion.U, insertion.V) + 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void HandleDeletion(ref Record record)
    {
        if (record.State == State.Passive)
        {
            PassiveCount--;
        }
        else if (record.State == State.Active)
        {
            ActiveCount--;
            _deadAt[record.Level]++;
        }

        record = default;
    }

    private int LowestLevelWithTooManyDead()
    {
        int lowest = -1;
        for (int level = parameters.Rounds, dead = 0; level >= 0; level--)
        {
            dead += _deadAt[level];
            lowest = dead > parameters.Laziness * _edgesFrom[level] ? level : lowest;
        }

        return lowest;
    }

    /// <summary>
    /// The paper's Rebuild. From level 0 it is Static-Uniform-Sparsify, and takes in the passive edges.
    /// </summary>
    private void Rebuild(int from, ClassChanges answer)
    {
        using var rented = new Rented<RoundEdge>(_edgesFrom[from] + (from == 0 ? PassiveCount : 0));
        Span<RoundEdge> edges = rented.Span[..CleanUp(from, rented.Span)];
        int vertexCount = Renumber(edges);
        using var keep = new Rented<int>(edges.Length);
        for (int level = from; level <= parameters.Rounds; level++)
        {
            answer.Work += edges.Length + 1;
            _edgesFrom[level] = edges.Length;
            int start = _levelStart[level] = _hierarchy.Count;
            int threshold = level < parameters.Rounds ? parameters.DegreeThreshold : int.MaxValue;
            edges = edges[..Peeling.Run(edges, edges.IsEmpty ? 0 : vertexCount, threshold, _hierarchy)];
            Place(start, level, kept: true, answer);

            start = _hierarchy.Count;
            DegreeSplit.Run(edges, edges.IsEmpty ? 0 : vertexCount, keep.Span);
            edges = edges[..Discard(edges, keep.Span)];
            Place(start, level, kept: false, answer);
        }
    }

    /// <summary>
    /// The paper's Clean-Up: takes the levels from <paramref name="from"/> up apart and lists their live edges.
    /// Their dead edges still count at the levels below.
    /// </summary>
    private int CleanUp(int from, Span<RoundEdge> edges)
    {
        for (int level = from; level <= parameters.Rounds; level++)
        {
            if (from > 0)
            {
                _deadAt[from - 1] += _deadAt[level];
            }

            _deadAt[level] = 0;
        }

        int count = List(_hierarchy.Span[_levelStart[from]..], State.Active, edges);
        _hierarchy.Truncate(_levelStart[from]);
        if (from == 0)
        {
            count += List(_waiting.Span, State.Passive, edges[count..]);
            _waiting.Clear();
            (ActiveCount, PassiveCount) = (count, 0);
        }

        return count;
    }

    private int List(ReadOnlySpan<int> slots, State state, Span<RoundEdge> edges)
    {
        int count = 0;
        for (int i = 0; i < slots.Length; i++)
        {
            ref Record record = ref RecordAt(slots, i);
            if (record.State == state)
            {
                edges[count++] = new RoundEdge(record.U, record.V, slots[i]);
            }
        }

        return count;
    }

    /// <summary>Numbers the ends densely, so that a rebuild costs its edges and not the graph's vertices.</summary>
    private int Renumber(Span<RoundEdge> edges)
    {
        using var numbers = new Rented<int>(_vertexLimit);
        Span<int> number = numbers.Span;
        foreach (RoundEdge edge in edges)
        {
            number[edge.U] = number[edge.V] = -1;
        }

        int count = 0;
        foreach (ref RoundEdge edge in edges)
        {
            ref int u = ref number[edge.U];
            u = u < 0 ? count++ : u;
            ref int v = ref number[edge.V];
            v = v < 0 ? count++ : v;
            edge = new RoundEdge(u, v, edge.Slot);
        }

        return count;
    }

    /// <summary>Leaves the edges that the split did not keep at this level, and moves the rest to the front.</summary>
    private int Discard(Span<RoundEdge> edges, ReadOnlySpan<int> keep)
    {
        Span<int> discarded = _hierarchy.Extend(edges.Length);
        int left = 0;
        for (int i = 0; i < edges.Length; i++)
        {
            // Both lists are written and one grows: the choice is a coin toss that no branch predictor learns.
            RoundEdge edge = edges[left] = edges[i];
            discarded[i - left] = edge.Slot;
            left += keep[i];
        }

        _hierarchy.Truncate(_hierarchy.Count - left);
        return left;
    }

    /// <summary>Records the fate of the hierarchy's newest edges, and answers with those whose fate changed.</summary>
    private void Place(int start, int level, bool kept, ClassChanges answer)
    {
        FlatList<int> changed = kept ? answer.Kept : answer.Dropped;
        ReadOnlySpan<int> slots = _hierarchy.Span[start..];
        for (int i = 0; i < slots.Length; i++)
        {
            ref Record record = ref RecordAt(slots, i);
            record.State = State.Active;
            record.Level = (byte)level;
            if (record.Kept != kept)
            {
                record.Kept = kept;
                changed.Add(record.Edge);
            }
        }
    }

    /// <summary>The record of one of a list of slots that is read in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Record RecordAt(ReadOnlySpan<int> slots, int index)
    {
        _records.Prefetch(slots[Math.Min(index + Arrays.PrefetchDistance, slots.Length - 1)]);
        return ref _records[slots[index]];
    }

    private struct Record
    {
        public int Edge;
        public int U;
        public int V;
        public State State;
        public byte Level;
        public bool Kept;
    }
}
