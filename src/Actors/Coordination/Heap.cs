using System.Diagnostics;

namespace MatchingGrpc.Actors.Coordination;

/// <summary>The last word on growth, for a graph on which the estimate errs.</summary>
internal static class Heap
{
    private static readonly long Bytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
    private static readonly long NearlyFull = Bytes / 8 * 7;
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(250);

    private static long s_foundFullAt;

    /// <summary>Never for an operator who has set the limit above the heap's.</summary>
    public static bool IsNearlyFull(Limits limits)
    {
        if (limits.MaxMemory > Bytes || GC.GetTotalMemory(forceFullCollection: false) < NearlyFull)
        {
            return false;
        }

        if (Stopwatch.GetElapsedTime(Volatile.Read(ref s_foundFullAt)) > Rest)
        {
            // It may be garbage.
            GC.Collect();
            if (GC.GetTotalMemory(forceFullCollection: false) < NearlyFull)
            {
                return false;
            }

            Volatile.Write(ref s_foundFullAt, Stopwatch.GetTimestamp());
        }

        return true;
    }
}
