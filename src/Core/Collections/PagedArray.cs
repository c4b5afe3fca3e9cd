using System.Runtime.CompilerServices;

namespace MatchingGrpc.Core.Collections;

/// <summary>
/// An array for what is kept per edge. It grows by adding a page, so growth copies nothing, stalls no batch and never
/// holds two copies. Only the first page starts small. A mutable struct: hold it in a field.
/// </summary>
internal struct PagedArray<T>()
    where T : unmanaged
{
    private const int PageBits = 19;
    private const int PageLength = 1 << PageBits;

    // A page is cleared, and so first touched, only this many items at a time.
    private const int Step = 1 << 12;

    private T[][] _pages = [[]];

    public int Length { get; private set; }

    public readonly ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _pages[index >> PageBits][index & (PageLength - 1)];
    }

    /// <summary>Makes it hold at least that many items. New items are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int length)
    {
        if (length > Length)
        {
            Grow(length);
        }
    }

    /// <summary>Starts loading an item, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Prefetch(int index)
    {
        T[][] pages = _pages;
        if ((uint)(index >> PageBits) < (uint)pages.Length && pages[index >> PageBits] is T[] page)
        {
            Arrays.Prefetch(page, index & (PageLength - 1));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(int length)
    {
        while (Length < length)
        {
            Arrays.Reserve(ref _pages, (Length >> PageBits) + 1);
            ref T[] page = ref _pages[Length >> PageBits];
            int used = Length & (PageLength - 1);
            int step = Math.Clamp(Length, 8, Step);
            if (page is null || used == page.Length)
            {
                T[] grown = GC.AllocateUninitializedArray<T>(Math.Clamp(4 * Length, step, PageLength));
                page?.CopyTo(grown, 0);
                page = grown;
            }

            page.AsSpan(used, step).Clear();
            Length += step;
        }
    }
}
