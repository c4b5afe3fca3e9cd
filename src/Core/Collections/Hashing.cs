using System.Runtime.CompilerServices;

namespace MatchingGrpc.Core.Collections;

/// <summary>The hash of every <see cref="SlotTable{TSlot}"/>.</summary>
internal static class Hashing
{
    /// <summary>
    /// Drawn per process, so that no client can prepare colliding keys. No result depends on it, because no table is
    /// ever enumerated.
    /// </summary>
    public static readonly ulong Seed = (ulong)Random.Shared.NextInt64();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Mix(ulong key, ulong seed)
    {
        ulong mixed = (key ^ seed) * 0x9E3779B97F4A7C15;
        return (uint)(((mixed ^ (mixed >> 32)) * 0xD6E8FEB86659FD93) >> 32);
    }
}
