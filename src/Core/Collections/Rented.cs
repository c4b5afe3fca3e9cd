using System.Buffers;
using System.Numerics;

namespace MatchingGrpc.Core.Collections;

/// <summary>Scratch memory from the shared pool, with arbitrary contents, returned on disposal.</summary>
internal readonly struct Rented<T> : IDisposable
    where T : unmanaged
{
    public Rented(int length)
    {
        // Every other size: fewer distinct arrays mean fewer pages touched for the first time.
        int bits = BitOperations.Log2((uint)length | 1) + 1;
        Items = new(ArrayPool<T>.Shared.Rent(bits < 18 ? 1 << (bits | 1) : length), 0, length);
    }

    public ArraySegment<T> Items { get; }

    public Span<T> Span => Items;

    public void Dispose() => ArrayPool<T>.Shared.Return(Items.Array!);
}
