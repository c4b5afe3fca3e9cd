using System.Numerics;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.Bipartite;

/// <summary>
/// Decides which vertex searches next, and how far. Searches run in rounds with a growing allowance of work, the two
/// directions in turn. So a long path is found from both ends, and of two ends the one that is cheap to move moves.
/// </summary>
internal sealed class Schedule<TPrice>
    where TPrice : unmanaged, IBinaryInteger<TPrice>, IMinMaxValue<TPrice>
{
    private const long FirstAllowance = 256;
    private const long Growth = 4;
    private const long Unlimited = 1L << 60;

    private readonly Market<TPrice> _market;
    private readonly Trails<TPrice> _trails;
    private readonly PathSearch<TPrice> _search;
    private readonly FlatList<int> _leftFalls = new();
    private readonly FlatList<int> _rightFalls = new();

    public Schedule(Market<TPrice> market)
    {
        _market = market;
        _trails = new Trails<TPrice>(market);
        _search = new PathSearch<TPrice>(market, _trails);
    }

    public long Work => _search.Work;

    public void ReserveVertices(int limit)
    {
        _trails.ReserveVertices(limit);
        _search.ReserveVertices(limit);
    }

    /// <summary>Searches until no vertex is short or over.</summary>
    public void MendAll()
    {
        foreach (int vertex in _market.Disturbed.Span)
        {
            if (_market.NeedOf(vertex) is Direction need and not Direction.None)
            {
                (need == Direction.LeftFalls ? _leftFalls : _rightFalls).Add(vertex);
            }
        }

        _market.Disturbed.Clear();
        for (long allowance = FirstAllowance; _leftFalls.Count + _rightFalls.Count > 0; allowance *= Growth)
        {
            RunRound(_leftFalls.Count == 0 || _rightFalls.Count == 0 ? Unlimited : allowance);
            KeepNeedy(_leftFalls, Direction.LeftFalls);
            KeepNeedy(_rightFalls, Direction.RightFalls);
        }

        _trails.Clear();
    }

    private void RunRound(long allowance)
    {
        for (int i = 0; i < Math.Max(_leftFalls.Count, _rightFalls.Count); i++)
        {
            if (i < _leftFalls.Count)
            {
                Mend(_leftFalls[i], Direction.LeftFalls, allowance);
            }

            if (i < _rightFalls.Count)
            {
                Mend(_rightFalls[i], Direction.RightFalls, allowance);
            }
        }
    }

    private void Mend(int root, Direction direction, long allowance)
    {
        while (_market.NeedOf(root) == direction && _search.Run(root, direction, allowance))
        {
        }
    }

    private void KeepNeedy(FlatList<int> roots, Direction direction)
    {
        int count = 0;
        foreach (int root in roots.Span)
        {
            if (_market.NeedOf(root) == direction)
            {
                roots[count++] = root;
            }
        }

        roots.Truncate(count);
    }
}
