using System.Runtime.ExceptionServices;
using System.Text;
using MatchingGrpc.Raw;
using MatchingGrpc.V1;

namespace MatchingGrpc.Client;

/// <summary>
/// A copy of a graph's pairs and open offers in this process, which a watch keeps up to date. Every read sees one whole
/// revision, from any thread. While the server is away the mirror keeps its last revision. Once the watch has failed
/// for good, as when the graph is deleted, every read throws that failure.
/// </summary>
public sealed class MatchingMirror : IAsyncDisposable
{
    private readonly Lock _gate = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly MateTable _matesOfU = new();
    private readonly MateTable _matesOfV = new();
    private readonly SortedDictionary<long, Offer> _offers = [];
    private readonly Task _following;
    private TaskCompletionSource? _changed;
    private ExceptionDispatchInfo? _failure;
    private long _revision = -1;
    private int _matching;
    private int _upperBound;
    private decimal? _total;
    private long _missing;
    private bool _bipartite;

    internal MatchingMirror(IAsyncEnumerable<MatchingDelta> watch) => _following = Task.Run(() => FollowAsync(watch));

    /// <summary>The revision that the mirror holds.</summary>
    public long Revision => Read(() => _revision);

    /// <summary>The number of pairs.</summary>
    public int Matching => Read(() => _matching);

    /// <summary>No matching of the graph has more pairs than this.</summary>
    public int UpperBound => Read(() => _upperBound);

    /// <summary>The sum of the pairs' values, or null in a graph without values.</summary>
    public decimal? Total => Read(() => _total);

    /// <summary>The mates by which the vertices are short of their minimums, summed.</summary>
    public long Missing => Read(() => _missing);

    /// <summary>Looks up a vertex's mate.</summary>
    /// <param name="id">The vertex.</param>
    /// <param name="side">Its side in a bipartite graph, left unless it is given.</param>
    /// <returns>The mate's id, or the first of several, or null if the vertex is free or does not exist.</returns>
    public string? MateOf(string id, Side side = Side.Unspecified) => Read(() => TableOf(id, side).First(id));

    /// <summary>Looks up all mates of a vertex, which may be several in a graph with capacities.</summary>
    /// <param name="id">The vertex.</param>
    /// <param name="side">Its side in a bipartite graph, left unless it is given.</param>
    /// <returns>Their ids, in the order of their UTF-8 bytes.</returns>
    public IReadOnlyList<string> MatesOf(string id, Side side = Side.Unspecified) =>
        Read(() => TableOf(id, side).All(id));

    /// <summary>Copies all pairs.</summary>
    /// <returns>The pairs of one revision, in no order and without their values.</returns>
    public IReadOnlyList<Pair> GetPairs() =>
        Read(() => _matesOfU.Vertices.SelectMany(_matesOfU.All, (u, v) => new Pair { U = u, V = v }).ToList());

    /// <summary>Copies the open offers. An <see cref="OpenOffer"/> can answer each.</summary>
    /// <returns>The offers of one revision, in the order of their numbers.</returns>
    public IReadOnlyList<Offer> GetOffers() => Read(() => _offers.Values.Select(offer => offer.Clone()).ToList());

    /// <summary>Waits until the mirror has reached a revision, such as that of a batch just applied.</summary>
    /// <param name="revision">The least revision to wait for.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    /// <returns>A task that ends when the mirror is that far.</returns>
    public async Task WaitForAsync(long revision, CancellationToken cancellationToken = default)
    {
        while (Read(() => _revision >= revision
            ? null
            : _changed ??= new(TaskCreationOptions.RunContinuationsAsynchronously)) is { } changed)
        {
            await changed.Task.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Ends the watch.</summary>
    /// <returns>A task that ends when the watch has.</returns>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync().ConfigureAwait(false);
        await _following.ConfigureAwait(false);
    }

    private MateTable TableOf(string id, Side side) =>
        (_bipartite ? side == Side.Right : _matesOfU.First(id) is null) ? _matesOfV : _matesOfU;

    private T Read<T>(Func<T> read)
    {
        lock (_gate)
        {
            _failure?.Throw();
            return read();
        }
    }

    private async Task FollowAsync(IAsyncEnumerable<MatchingDelta> watch)
    {
        try
        {
            await foreach (MatchingDelta delta in watch.WithCancellation(_stop.Token).ConfigureAwait(false))
            {
                Change(() => Apply(delta));
            }
        }
        catch (Exception failure)
        {
            Change(() => _failure = ExceptionDispatchInfo.Capture(
                failure is OperationCanceledException ? new ObjectDisposedException(nameof(MatchingMirror)) : failure));
        }
    }

    private void Change(Action change)
    {
        lock (_gate)
        {
            change();
            _changed?.SetResult();
            _changed = null;
        }
    }

    private void Apply(MatchingDelta delta)
    {
        if (delta.Graph is { } graph)
        {
            _bipartite = graph.Options.Bipartite;
            _matesOfU.Clear();
            _matesOfV.Clear();
            _offers.Clear();
        }

        foreach (EndedOffer ended in delta.EndedOffers)
        {
            _offers.Remove(ended.Offer.Number);
        }

        foreach (Offer offer in delta.Offers)
        {
            _offers[offer.Number] = offer;
        }

        for (var changes = new ChangesReader(delta.EncodedChanges.Span); changes.MoveNext();)
        {
            string u = Encoding.UTF8.GetString(changes.U);
            string v = Encoding.UTF8.GetString(changes.V);
            if (changes.Added)
            {
                _matesOfU.Add(u, v);
                _matesOfV.Add(v, u);
            }
            else if (!(_matesOfU.Remove(u, v) && _matesOfV.Remove(v, u)))
            {
                // In a general graph a pair may leave with its ends the other way round.
                _matesOfU.Remove(v, u);
                _matesOfV.Remove(u, v);
            }
        }

        _revision = delta.Revision;
        _matching = delta.Matching;
        _upperBound = delta.UpperBound;
        _total = delta.Total;
        _missing = delta.Missing;
    }
}
