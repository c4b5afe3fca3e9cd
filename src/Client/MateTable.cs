using System.Runtime.InteropServices;

namespace MatchingGrpc.Client;

/// <summary>The mates of the vertices at one end of the pairs. Only a vertex with several pays for a set.</summary>
internal sealed class MateTable
{
    /// <summary>The order of UTF-8 bytes, as the server has it. UTF-16 alone would put surrogates too early.</summary>
    private static readonly Comparer<string> ByteOrder = Comparer<string>.Create((a, b) =>
    {
        int same = a.AsSpan().CommonPrefixLength(b);
        return Rank(a, same) - Rank(b, same);

        static int Rank(string id, int at) => at == id.Length ? -1 : id[at] + (char.IsSurrogate(id[at]) ? 0x10000 : 0);
    });

    private readonly Dictionary<string, string> _first = [];
    private readonly Dictionary<string, SortedSet<string>> _several = [];

    public IEnumerable<string> Vertices => _first.Keys;

    public string? First(string id) => _first.GetValueOrDefault(id);

    public string[] All(string id) =>
        _several.TryGetValue(id, out SortedSet<string>? mates) ? [.. mates] : First(id) is string mate ? [mate] : [];

    public void Add(string id, string mate)
    {
        if (!_first.TryAdd(id, mate))
        {
            SortedSet<string> mates =
                CollectionsMarshal.GetValueRefOrAddDefault(_several, id, out _) ??= new([_first[id]], ByteOrder);
            mates.Add(mate);
            _first[id] = mates.Min!;
        }
    }

    /// <summary>Returns whether the vertex had this mate.</summary>
    public bool Remove(string id, string mate)
    {
        if (!_several.TryGetValue(id, out SortedSet<string>? mates))
        {
            return First(id) == mate && _first.Remove(id);
        }

        bool had = mates.Remove(mate);
        _first[id] = mates.Min!;
        if (mates.Count == 1)
        {
            _several.Remove(id);
        }

        return had;
    }

    public void Clear()
    {
        _first.Clear();
        _several.Clear();
    }
}
