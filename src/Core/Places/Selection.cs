namespace MatchingGrpc.Core.Places;

/// <summary>Hoare's selection of the key of a given rank, in expected linear time.</summary>
internal static class Selection
{
    /// <summary>
    /// Each round should halve the keys. After so many, an input is against us, and the rest is sorted.
    /// </summary>
    private const int MostRounds = 64;

    /// <summary>Reorders keys with their items, so that none before a rank is greater and none after it less.</summary>
    public static void Partition(Span<double> keys, Span<int> items, int rank)
    {
        (int first, int last) = (0, keys.Length - 1);
        for (int round = 0; first < last; round++)
        {
            if (round == MostRounds)
            {
                keys[first..(last + 1)].Sort(items[first..(last + 1)]);
                return;
            }

            (int low, int high, double pivot) = (first, last, keys[rank]);
            while (low <= high)
            {
                while (keys[low] < pivot)
                {
                    low++;
                }

                while (keys[high] > pivot)
                {
                    high--;
                }

                if (low <= high)
                {
                    (keys[low], keys[high], items[low], items[high]) = (keys[high], keys[low], items[high], items[low]);
                    (low, high) = (low + 1, high - 1);
                }
            }

            (first, last) = (high < rank ? low : first, rank < low ? high : last);
        }
    }
}
