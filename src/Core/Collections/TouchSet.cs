using System.Runtime.CompilerServices;

namespace MatchingGrpc.Core.Collections;

/// <summary>
/// A set of small integers in the order of their first addition. Clearing costs its size, not its range.
/// </summary>
internal sealed class TouchSet
{
    private ulong[] _bits = [];
    private int[] _items = [];

    public int Count { get; private set; }

    /// <summary>The items, valid until the next addition.</summary>
    public ReadOnlySpan<int> Span => _items.AsSpan(0, Count);

    /// <summary>Returns whether the item is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int item)
    {
        int count = Count;
        Arrays.Reserve(ref _bits, (item >> 6) + 1);
        Arrays.ReserveUnset(ref _items, count + 1);

        // Whether an item is new is too irregular to predict, so there is no branch on it.
        ref ulong word = ref _bits[item >> 6];
        int isNew = (int)(~word >> item) & 1;
        word |= 1UL << item;
        _items[count] = item;
        Count = count + isNew;
        return isNew != 0;
    }

    /// <summary>Takes out the latest item.</summary>
    public int Pop()
    {
        int item = _items[--Count];
        _bits[item >> 6] &= ~(1UL << item);
        return item;
    }

    public void RemoveWhere(Predicate<int> unwanted)
    {
        int count = 0;
        foreach (int item in Span)
        {
            if (unwanted(item))
            {
                _bits[item >> 6] &= ~(1UL << item);
            }
            else
            {
                _items[count++] = item;
            }
        }

        Count = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(int item) => item >> 6 < _bits.Length && ((_bits[item >> 6] >> item) & 1) != 0;

    /// <summary>Puts the items in rising order.</summary>
    public ReadOnlySpan<int> Sorted()
    {
        _items.AsSpan(0, Count).Sort();
        return Span;
    }

    public void Clear()
    {
        ulong[] bits = _bits;
        if (Count > bits.Length / 4)
        {
            Array.Clear(bits);
        }
        else
        {
            foreach (int item in Span)
            {
                bits[item >> 6] = 0;
            }
        }

        Count = 0;
    }
}
