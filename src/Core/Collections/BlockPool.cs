using System.Numerics;
using System.Runtime.CompilerServices;

namespace MatchingGrpc.Core.Collections;

/// <summary>
/// Blocks of 2, 3, 4, 6, 8, 12, ... items cut from one array. A returned block is reused for its size, so a
/// steady workload holds steady memory and gives the garbage collector nothing to do.
/// </summary>
internal sealed class BlockPool<T>
    where T : unmanaged
{
    private readonly FlatList<int>[] _returned = [.. Enumerable.Range(0, 62).Select(_ => new FlatList<int>())];
    private T[] _items = [];
    private int _used;
    private int _returnedItems;

    /// <summary>The array that holds all blocks, valid until the next <see cref="Rent"/>.</summary>
    public T[] Items => _items;

    /// <summary>The smallest block size that holds this many items.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SizeFor(int length)
    {
        int power = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(length, 2));
        int between = power - (power >> 2);
        return length <= between ? between : power;
    }

    /// <summary>Returns the start of a block whose size came from <see cref="SizeFor"/>.</summary>
    public int Rent(int size)
    {
        FlatList<int> returned = _returned[SizeIndex(size)];
        if (returned.Count > 0)
        {
            _returnedItems -= size;
            return returned.Pop();
        }

        int start = _used;
        Arrays.ReserveUnset(ref _items, checked(start + size));
        _used += size;
        return start;
    }

    public void Return(int start, int size)
    {
        _returned[SizeIndex(size)].Add(start);
        _returnedItems += size;
    }

    /// <summary>
    /// Whether enough lies unused, as when all blocks grow together, to pay for moving that many blocks.
    /// </summary>
    public bool IsWorthCompacting(int blocks) => _returnedItems > _used / 3 && _returnedItems / 16 > blocks;

    /// <summary>
    /// Forgets all blocks. Each live one must then be passed to <see cref="Slide"/>, in order of start.
    /// </summary>
    public void BeginCompacting()
    {
        Array.ForEach(_returned, returned => returned.Clear());
        (_used, _returnedItems) = (0, 0);
    }

    /// <summary>Moves a block to the front and returns its new start.</summary>
    public int Slide(int start, int size)
    {
        Array.Copy(_items, start, _items, _used, size);
        _used += size;
        return _used - size;
    }

    private static int SizeIndex(int size) =>
        (2 * BitOperations.Log2((uint)size)) + BitOperations.PopCount((uint)size) - 1;
}
