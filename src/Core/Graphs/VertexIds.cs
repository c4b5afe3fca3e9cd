using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Graphs;

/// <summary>
/// Turns ids into dense vertex numbers, in order of arrival, and back. An id of up to seven bytes is its own
/// 64-bit key; a longer one has a hash for a key and its bytes in a pool.
/// </summary>
internal sealed class VertexIds(bool bipartite, Growth growth = Growth.Fast)
{
    public const int None = -1;

    // The ids whose entries are loaded together.
    private const int GroupSize = 128;

    private const int MaxInlineLength = 7;
    private const int LengthShift = 56;
    private const ulong LongMark = 8UL << LengthShift;
    private const ulong RightMark = 1UL << 63;

    private readonly ulong _rightMark = bipartite ? RightMark : 0;
    private readonly FlatList<int> _released = new();
    private readonly BlockPool<byte> _longBytes = new(growth);
    private SlotTable<Entry> _table = new(roomySlots: 1 << 20, growth);

    // From this length it never grows in the same batch as the graph's arrays.
    private ulong[] _keys = new ulong[5];
    private (int Start, int Length)[] _longIds = [];

    public bool Bipartite => bipartite;

    public int Count { get; private set; }

    public int RightCount { get; private set; }

    /// <summary>The bytes of all ids beyond those that would fit into a key.</summary>
    public long LongBytes { get; private set; }

    /// <summary>Every vertex number is below this.</summary>
    public int Limit { get; private set; }

    /// <summary>Starts loading the entry of the id at a place in a list, where each pair has two places.</summary>
    public void Prefetch(IdPairs list, int place, Side side) => _table.Prefetch(
        HashOf(KeyOf(list.Bytes, list.Offsets[place], list.Offsets[place + 1] - list.Offsets[place], side)));

    public void PrefetchId(int vertex) => Arrays.Prefetch(_keys, vertex);

    public int Find(ReadOnlySpan<byte> id, Side side) => Resolve(id, side, create: false);

    /// <summary>
    /// Finds the ids from an even place of a list on, left and right in turn. One that is unknown gives
    /// <see cref="None"/>. It only reads, and its loops call nothing unless an id is long.
    /// </summary>
    [SkipLocalsInit]
    public void Find(IdPairs list, int first, Span<int> vertices)
    {
        Span<ulong> keys = stackalloc ulong[GroupSize];
        Span<uint> hashes = stackalloc uint[GroupSize];
        for (int start = 0; start < vertices.Length; start += GroupSize)
        {
            Span<int> group = vertices.Slice(start, Math.Min(GroupSize, vertices.Length - start));
            ReadOnlySpan<int> offsets = list.Offsets.AsSpan(first + start, group.Length + 1);
            bool anyLong = WriteInlineKeys(list.Bytes, offsets, keys[..group.Length]);
            for (int k = 0; anyLong && k < group.Length; k++)
            {
                keys[k] = KeyOf(list.Bytes, offsets[k], offsets[k + 1] - offsets[k], (Side)(k & 1));
            }

            HashAndPrefetch(keys[..group.Length], hashes);
            FindKeys(keys, hashes, group);
            for (int k = 0; anyLong && k < group.Length; k++)
            {
                // Another long id may have the same key.
                ReadOnlySpan<byte> id = list.Bytes.AsSpan(offsets[k]..offsets[k + 1]);
                if ((keys[k] & LongMark) != 0 && group[k] != None && !HasLongId(group[k], id))
                {
                    group[k] = Resolve(keys[k], id, create: false);
                }
            }
        }
    }

    /// <summary>
    /// The vertex of an id. An unknown id gets a new vertex if asked, and otherwise <see cref="None"/>.
    /// </summary>
    public int Resolve(ReadOnlySpan<byte> id, Side side, bool create)
    {
        Span<byte> word = stackalloc byte[sizeof(ulong)];
        ulong key = id.Length > MaxInlineLength || !id.TryCopyTo(word)
            ? LongKey(id)
            : BinaryPrimitives.ReadUInt64LittleEndian(word) | ((ulong)id.Length << LengthShift);
        return Resolve(side == Side.Right ? key | _rightMark : key, id, create);
    }

    /// <summary>The same for a place in a list, where each pair has two places.</summary>
    public int Resolve(IdPairs list, int place, Side side, bool create)
    {
        (int start, int length) = (list.Offsets[place], list.Offsets[place + 1] - list.Offsets[place]);
        return Resolve(KeyOf(list.Bytes, start, length, side), list.Bytes.AsSpan(start, length), create);
    }

    /// <summary>Forgets a vertex, whose number may then go to another id.</summary>
    public void Release(int vertex)
    {
        ulong key = _keys[vertex];
        uint hash = HashOf(key);
        Span<Entry> table = _table.SlotsOf(hash);
        int slot = (int)hash & _table.Mask;
        while (table[slot].Vertex != vertex)
        {
            slot = (slot + 1) & _table.Mask;
        }

        _table.RemoveAt(slot, hash);
        if ((key & LongMark) != 0)
        {
            _longBytes.Return(_longIds[vertex].Start, BlockPool<byte>.SizeFor(_longIds[vertex].Length));
            LongBytes -= _longIds[vertex].Length - MaxInlineLength;
        }

        _keys[vertex] = 0;
        _released.Add(vertex);
        Count--;
        RightCount -= (int)(key >> 63);
    }

    /// <summary>Forgets all vertices of a table that has released none. The numbers start from 0 again.</summary>
    public void Clear()
    {
        while (Count > 0)
        {
            Release(Count - 1);
        }
    }

    public bool Exists(int vertex) => _keys[vertex] != 0;

    public Side SideOf(int vertex) => (Side)(_keys[vertex] >> 63);

    public Vertex Decode(int vertex) => new(Encoding.UTF8.GetString(IdOf(vertex)), SideOf(vertex));

    /// <summary>The id of a vertex, valid until the next vertex is added.</summary>
    public ReadOnlySpan<byte> IdOf(int vertex)
    {
        // A key keeps its first byte lowest, as every platform of .NET with a supported SDK stores it.
        ulong key = _keys[vertex];
        return (key & LongMark) != 0
            ? _longBytes.Items(_longIds[vertex].Start, _longIds[vertex].Length)
            : MemoryMarshal.AsBytes(_keys.AsSpan(vertex, 1))[..InlineLength(key)];
    }

    /// <summary>
    /// Appends the ids of two vertices: the left one first, or in a general graph the shorter and then the
    /// lower one. So a pair reads the same whenever it is reported.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(IdPairs pairs, int u, int v)
    {
        ulong a = _keys[u];
        ulong b = _keys[v];
        if (((a | b) & LongMark) != 0)
        {
            AppendLong(pairs, u, v);
            return;
        }

        bool swap = Rank(a) > Rank(b);
        ulong first = swap ? b : a;
        ulong second = a ^ b ^ first;
        pairs.Add(first, InlineLength(first), second, InlineLength(second));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint HashOf(ulong key) => Hashing.Mix(key, Hashing.Seed);

    private static ulong Rank(ulong key) => ulong.RotateRight(BinaryPrimitives.ReverseEndianness(key), 8);

    private static int InlineLength(ulong key) => (int)(key >> LengthShift) & MaxInlineLength;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong InlineKey(byte[] bytes, int start, int length) =>
        (BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(start, sizeof(ulong))) & ((1UL << (8 * length)) - 1))
        | ((ulong)length << LengthShift);

    private static ulong LongKey(ReadOnlySpan<byte> id)
    {
        HashCode hash = default;
        hash.AddBytes(id);
        return (uint)hash.ToHashCode() | LongMark;
    }

    /// <summary>The key of an id that lies in <see cref="IdPairs.Bytes"/>, whose padding allows a whole load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong KeyOf(byte[] bytes, int start, int length, Side side)
    {
        ulong key = length <= MaxInlineLength ? InlineKey(bytes, start, length) : LongKey(bytes.AsSpan(start, length));
        return side == Side.Right ? key | _rightMark : key;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Resolve(ulong key, ReadOnlySpan<byte> id, bool create)
    {
        uint hash = HashOf(key);
        Span<Entry> table = _table.SlotsOf(hash);
        for (int slot = (int)hash & _table.Mask; ; slot = (slot + 1) & _table.Mask)
        {
            ref Entry entry = ref table[slot];
            if (entry.Key == 0)
            {
                return create ? Add(slot, key, id) : None;
            }

            if (entry.Key == key && ((key & LongMark) == 0 || HasLongId(entry.Vertex, id)))
            {
                return entry.Vertex;
            }
        }
    }

    /// <summary>Returns whether an id is too long for that, in which case the keys are of no use.</summary>
    private bool WriteInlineKeys(byte[] bytes, ReadOnlySpan<int> offsets, Span<ulong> keys)
    {
        (int start, int lengths, ulong mark, ulong rightMark) = (offsets[0], 0, 0, _rightMark);
        offsets = offsets.Slice(1, keys.Length);
        for (int k = 0; k < offsets.Length; k++, mark ^= rightMark)
        {
            keys[k] = InlineKey(bytes, start, offsets[k] - start) | mark;
            lengths |= offsets[k] - start;
            start = offsets[k];
        }

        return lengths > MaxInlineLength;
    }

    private void HashAndPrefetch(ReadOnlySpan<ulong> keys, Span<uint> hashes)
    {
        ulong seed = Hashing.Seed;
        for (int k = 0; k < keys.Length; k++)
        {
            _table.Prefetch(hashes[k] = Hashing.Mix(keys[k], seed));
        }
    }

    private void FindKeys(ReadOnlySpan<ulong> keys, ReadOnlySpan<uint> hashes, Span<int> vertices)
    {
        int mask = _table.Mask;
        for (int k = 0; k < vertices.Length; k++)
        {
            Span<Entry> table = _table.SlotsOf(hashes[k]);
            int slot = (int)hashes[k] & mask;
            while (table[slot].Key != keys[k] && table[slot].Key != 0)
            {
                slot = (slot + 1) & mask;
            }

            vertices[k] = table[slot].Key == 0 ? None : table[slot].Vertex;
        }
    }

    private void AppendLong(IdPairs pairs, int u, int v)
    {
        ReadOnlySpan<byte> a = IdOf(u);
        ReadOnlySpan<byte> b = IdOf(v);
        bool swap = bipartite ? SideOf(u) == Side.Right
            : a.Length != b.Length ? a.Length > b.Length
            : a.SequenceCompareTo(b) > 0;
        pairs.Add(swap ? b : a, swap ? a : b);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool HasLongId(int vertex, ReadOnlySpan<byte> id) => IdOf(vertex).SequenceEqual(id);

    private int Add(int slot, ulong key, ReadOnlySpan<byte> id)
    {
        int vertex = _released.Count > 0 ? _released.Pop() : Limit++;
        Arrays.Reserve(ref _keys, Limit);
        _keys[vertex] = key;
        if ((key & LongMark) != 0)
        {
            int start = _longBytes.Rent(BlockPool<byte>.SizeFor(id.Length));
            id.CopyTo(_longBytes.Items(start, id.Length));
            Arrays.Reserve(ref _longIds, Limit);
            _longIds[vertex] = (start, id.Length);
            LongBytes += id.Length - MaxInlineLength;
        }

        _table.AddAt(slot, HashOf(key), new Entry(key, vertex));
        RightCount += (int)(key >> 63);
        Count++;
        return vertex;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Entry(ulong Key, int Vertex) : ISlot
    {
        public bool IsEmpty => Key == 0;

        public uint Hash => HashOf(Key);
    }
}
