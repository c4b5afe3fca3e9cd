using System.Runtime.CompilerServices;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>Vertices among which are the leaders of all nodes whose pairs may differ from those in the graph.</summary>
internal sealed class ChangedNodes
{
    private readonly FlatList<int> _leaders = new();
    private bool[] _isListed = [];

    public ReadOnlySpan<int> Span => _leaders.Span;

    public void ReserveVertices(int limit) => Arrays.Reserve(ref _isListed, limit);

    public bool Contains(int leader) => _isListed[leader];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int leader)
    {
        if (!_isListed[leader])
        {
            _isListed[leader] = true;
            _leaders.Add(leader);
        }
    }

    public void Clear()
    {
        while (_leaders.Count > 0)
        {
            _isListed[_leaders.Pop()] = false;
        }
    }
}
