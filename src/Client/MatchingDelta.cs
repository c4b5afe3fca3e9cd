using System.Diagnostics;
using System.Globalization;
using Google.Protobuf;
using MatchingGrpc.Raw;
using MatchingGrpc.V1;

namespace MatchingGrpc.Client;

/// <summary>
/// The net change that one batch made to the pairs: apply <see cref="Removed"/> first. In a watch it may be a
/// snapshot. The pairs are decoded only when they are asked for.
/// </summary>
public sealed class MatchingDelta
{
    private readonly RawDelta _whole;
    private Changes? _changes;

    internal MatchingDelta(string incarnation, RawDelta last, ByteString changes)
    {
        Incarnation = incarnation;
        Revision = last.Revision;
        Updates = last.Updates;
        Ignored = last.Ignored;
        Matching = last.Matching;
        UpperBound = last.UpperBound;
        Total = ParseTotal(last.ExactTotal);
        Missing = last.Missing;
        Token = last.Token.Length == 0 ? null : last.Token;
        EncodedChanges = changes;
        _whole = last;
    }

    internal MatchingDelta(Snapshot whole)
    {
        Figures figures = whole.Graph.Figures;
        Graph = whole.Graph;
        Incarnation = whole.Graph.Incarnation;
        Revision = figures.Revision;
        Matching = figures.Matching;
        UpperBound = figures.UpperBound;
        Total = ParseTotal(figures.ExactTotal);
        Missing = figures.Missing;
        SnapshotCause = whole.Cause;
        _changes = new Changes { Added = { whole.Pairs } };
        EncodedChanges = _changes.ToByteString();
        _whole = figures.HasTime ? new RawDelta { Time = figures.Time, Settled = !figures.Unsettled } : new RawDelta();
        _whole.Offers.Add(whole.Offers);
    }

    /// <summary>The number of batches that the graph has taken, this one included.</summary>
    public long Revision { get; }

    /// <summary>Where a later watch can resume.</summary>
    public Position Position => new() { Incarnation = Incarnation, Revision = Revision };

    /// <summary>The number of updates in the batch, ignored ones too.</summary>
    public int Updates { get; }

    /// <summary>The number of updates that changed nothing.</summary>
    public int Ignored { get; }

    /// <summary>Their positions in the batch, from 0, if it set <see cref="BatchBuilder.ListIgnored"/>.</summary>
    public IReadOnlyList<int> IgnoredUpdates { get; internal init; } = [];

    /// <summary>The pairs that no longer stand.</summary>
    public IReadOnlyList<Pair> Removed => Decoded.Removed;

    /// <summary>The new pairs, or in a snapshot all pairs.</summary>
    public IReadOnlyList<Pair> Added => Decoded.Added;

    /// <summary>The number of pairs at this revision.</summary>
    public int Matching { get; }

    /// <summary>No matching of the graph has more pairs than this.</summary>
    public int UpperBound { get; }

    /// <summary>The exact sum of the pairs' values at this revision, or null in a graph without values.</summary>
    public decimal? Total { get; }

    /// <summary>The mates by which the vertices are short of their minimums at this revision, summed.</summary>
    public long Missing { get; }

    /// <summary>Only in a preview: what <see cref="MatchingClient.ApplyPreviewedAsync"/> needs.</summary>
    public string? Token { get; }

    /// <summary>The graph's time at this revision, in seconds, or null if it has no clock.</summary>
    public double? Time => _whole.HasTime ? _whole.Time : null;

    /// <summary>False while <see cref="GraphOptions.SolveEvery"/> leaves the pairs short of the optimum.</summary>
    public bool Settled => !_whole.HasSettled || _whole.Settled;

    /// <summary>The offers that the batch made, the longest wait first, or in a snapshot all open offers.</summary>
    public IReadOnlyList<Offer> Offers => _whole.Offers;

    /// <summary>The offers that ended, each with its cause.</summary>
    public IReadOnlyList<EndedOffer> EndedOffers => _whole.EndedOffers;

    /// <summary>The number in each answer that came after its offer had ended, and so changed nothing.</summary>
    public IReadOnlyList<long> LateAnswers => _whole.LateAnswers;

    /// <summary>The vertices that were removed because their time to live was over.</summary>
    public IReadOnlyList<Vertex> Expired => _whole.Expired;

    /// <summary>The pins that ended because their edge was deleted.</summary>
    public IReadOnlyList<Pair> LostPins => _whole.LostPins;

    /// <summary>Whether <see cref="Added"/> and <see cref="Offers"/> replace all that the watcher holds.</summary>
    public bool IsSnapshot => Graph is not null;

    /// <summary>Why the watcher gets a snapshot, if this is one.</summary>
    public SnapshotCause SnapshotCause { get; }

    internal string Incarnation { get; }

    /// <summary>The graph of a snapshot.</summary>
    internal Graph? Graph { get; }

    internal ByteString EncodedChanges { get; }

    /// <summary>The <see cref="Stopwatch"/> timestamp of its arrival, however late its reader comes to it.</summary>
    internal long ReceivedAt { get; } = Stopwatch.GetTimestamp();

    private Changes Decoded => _changes ??= Changes.Parser.ParseFrom(EncodedChanges);

    private static decimal? ParseTotal(string exact) =>
        exact.Length == 0 ? null : decimal.Parse(exact, CultureInfo.InvariantCulture);
}
