using System.Numerics;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.Bipartite;

/// <summary>
/// Decides which vertex searches next, and how far. Searches run in rounds, in both directions, and each round lets
/// them reach more vertices. So a long path is found from both ends, and of two ends the one that is cheap to move
/// moves. A batch that is on its way to cost more than an <see cref="Auction{TPrice}"/> gets one.
/// </summary>
internal sealed class Schedule<TPrice>
    where TPrice : unmanaged, IBinaryInteger<TPrice>, IMinMaxValue<TPrice>
{
    private const long FirstAllowance = 48;
    private const long Growth = 4;
    private const long Unlimited = 1L << 60;

    // In scans of the whole graph: the work that must have been done, and that must seem to lie ahead.
    private const long SpentBeforeAuction = 6;
    private const long AheadOfAuction = 32;
    private const int FewestForAuction = 100;

    private readonly Market<TPrice> _market;
    private readonly PathSearch<TPrice> _search;
    private readonly FlatList<int> _leftFalls = new();
    private readonly FlatList<int> _rightFalls = new();
    private long _auctionWork;

    public Schedule(Market<TPrice> market)
    {
        _market = market;
        _search = new PathSearch<TPrice>(market);
    }

    public long Work => _search.Work + _auctionWork;

    private long Size => _market.Graph.EdgeCount + (long)_market.Graph.VertexLimit;

    public void ReserveVertices(int limit) => _search.ReserveVertices(limit);

    /// <summary>Searches until no vertex is short or over.</summary>
    public void MendAll()
    {
        if (_market.Disturbed.Count > 0 && !TryMendAll(mayGiveUp: true))
        {
            _auctionWork += Auction<TPrice>.Run(_market);
            TryMendAll(mayGiveUp: false);
        }
    }

    private bool TryMendAll(bool mayGiveUp)
    {
        foreach (int vertex in _market.Disturbed.Span)
        {
            if (_market.NeedOf(vertex) is Direction need and not Direction.None)
            {
                (need == Direction.LeftFalls ? _leftFalls : _rightFalls).Add(vertex);
            }
        }

        long patience = mayGiveUp ? Work + (SpentBeforeAuction * Size) : long.MaxValue;
        bool goesOn = true;
        for (long allowance = FirstAllowance; goesOn && _leftFalls.Count + _rightFalls.Count > 0; allowance *= Growth)
        {
            allowance = _leftFalls.Count == 0 || _rightFalls.Count == 0 ? Unlimited : allowance;
            goesOn = TryRound(_leftFalls, Direction.LeftFalls, allowance, patience)
                && TryRound(_rightFalls, Direction.RightFalls, allowance, patience);
            KeepNeedy(_leftFalls, Direction.LeftFalls);
            KeepNeedy(_rightFalls, Direction.RightFalls);
        }

        _leftFalls.Clear();
        _rightFalls.Clear();
        _search.Forget();
        if (goesOn)
        {
            _market.Disturbed.Clear();
        }

        return goesOn;
    }

    private bool TryRound(FlatList<int> roots, Direction direction, long allowance, long patience)
    {
        long before = Work;
        int mended = 0;
        foreach (int root in roots.Span)
        {
            int waiting = _leftFalls.Count + _rightFalls.Count - mended;
            if (Work > patience && waiting >= FewestForAuction
                && (Work - before) / (mended + 1) > AheadOfAuction * Size / waiting)
            {
                return false;
            }

            while (_market.NeedOf(root) == direction && _search.Run(root, direction, allowance))
            {
            }

            mended += _market.NeedOf(root) == direction ? 0 : 1;
        }

        return true;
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
