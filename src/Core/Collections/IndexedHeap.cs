using System.Numerics;
using System.Runtime.CompilerServices;

namespace MatchingGrpc.Core.Collections;

/// <summary>
/// A four-way heap of small integers, least key first, in which an item's key can change. Clearing costs its size.
/// </summary>
internal sealed class IndexedHeap<TKey>
    where TKey : unmanaged, IComparisonOperators<TKey, TKey, bool>
{
    private Entry[] _entries = [];

    // An item's place counts from 1, so that 0 means absent.
    private int[] _places = [];

    public int Count { get; private set; }

    /// <summary>The item of least key. The heap must not be empty.</summary>
    public int Top => _entries[0].Item;

    public TKey TopKey => _entries[0].Key;

    /// <summary>Items below the limit may now be used.</summary>
    public void Reserve(int limit) => Arrays.Reserve(ref _places, limit);

    public bool Contains(int item) => _places[item] != 0;

    public TKey KeyOf(int item) => _entries[_places[item] - 1].Key;

    /// <summary>Adds an item, or gives it another key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int item, TKey key)
    {
        int place = _places[item] - 1;
        if (place < 0)
        {
            place = Count++;
            Arrays.ReserveUnset(ref _entries, Count);
        }
        else if (key > _entries[place].Key)
        {
            Sink(place, new Entry(key, item));
            return;
        }

        Rise(place, new Entry(key, item));
    }

    public int Pop()
    {
        int top = Top;
        Remove(top);
        return top;
    }

    /// <summary>Takes an item out if it is there.</summary>
    public void Remove(int item)
    {
        int place = _places[item] - 1;
        if (place < 0)
        {
            return;
        }

        _places[item] = 0;
        Entry last = _entries[--Count];
        if (place == Count)
        {
            return;
        }

        if (last.Key < _entries[place].Key)
        {
            Rise(place, last);
        }
        else
        {
            Sink(place, last);
        }
    }

    public void Clear()
    {
        foreach (Entry entry in _entries.AsSpan(0, Count))
        {
            _places[entry.Item] = 0;
        }

        Count = 0;
    }

    private void Rise(int place, Entry entry)
    {
        (Entry[] entries, int[] places) = (_entries, _places);
        while (place > 0 && entry.Key < entries[(place - 1) >> 2].Key)
        {
            int parent = (place - 1) >> 2;
            entries[place] = entries[parent];
            places[entries[place].Item] = place + 1;
            place = parent;
        }

        entries[place] = entry;
        places[entry.Item] = place + 1;
    }

    private void Sink(int place, Entry entry)
    {
        (Entry[] entries, int[] places, int count) = (_entries, _places, Count);
        for (long first = (4L * place) + 1; first < count; first = (4L * place) + 1)
        {
            int least = (int)first;
            TKey leastKey = entries[least].Key;
            for (int child = least + 1, end = Math.Min(least + 4, count); child < end; child++)
            {
                if (entries[child].Key < leastKey)
                {
                    (least, leastKey) = (child, entries[child].Key);
                }
            }

            if (leastKey >= entry.Key)
            {
                break;
            }

            entries[place] = entries[least];
            places[entries[place].Item] = place + 1;
            place = least;
        }

        entries[place] = entry;
        places[entry.Item] = place + 1;
    }

    private readonly record struct Entry(TKey Key, int Item);
}
