namespace MatchingGrpc.Actors.Coordination;

/// <summary>A number for each of the most recently set keys. Past so many, it forgets the oldest.</summary>
internal sealed class RecentCounters<TKey>(int maxKeys)
    where TKey : notnull
{
    private readonly Dictionary<TKey, LinkedListNode<(TKey Key, long Value)>> _nodes = [];
    private readonly LinkedList<(TKey Key, long Value)> _byAge = [];

    public IEnumerable<(TKey Key, long Value)> OldestFirst => _byAge;

    public long? Get(TKey key) => _nodes.TryGetValue(key, out var node) ? node.Value.Value : null;

    public void Set(TKey key, long value)
    {
        if (_nodes.TryGetValue(key, out var node))
        {
            _byAge.Remove(node);
            node.Value = (key, value);
            _byAge.AddLast(node);
            return;
        }

        if (_byAge.Count == maxKeys)
        {
            _nodes.Remove(_byAge.First!.Value.Key);
            _byAge.RemoveFirst();
        }

        _nodes.Add(key, _byAge.AddLast((key, value)));
    }
}
