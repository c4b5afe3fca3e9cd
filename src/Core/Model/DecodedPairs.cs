using System.Collections;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core;

/// <summary>Shows UTF-8 ids as pairs of strings, decoding each when it is read.</summary>
internal sealed class DecodedPairs(IdPairs ids) : IReadOnlyList<Pair>
{
    public int Count => ids.Count;

    public Pair this[int index] =>
        (uint)index < (uint)Count ? Decode(index) : throw new ArgumentOutOfRangeException(nameof(index));

    public IEnumerator<Pair> GetEnumerator() => Enumerable.Range(0, Count).Select(Decode).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private Pair Decode(int index)
    {
        (string u, string v) = ids.Decode(index);
        return new Pair(u, v);
    }
}
