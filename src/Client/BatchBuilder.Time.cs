using MatchingGrpc.V1;

namespace MatchingGrpc.Client;

// Time and offers.
public sealed partial class BatchBuilder
{
    /// <summary>The batch's time in seconds, in a graph with <see cref="Clock.Batches"/>. Clearing unsets it.</summary>
    public double? Time { get; set; }

    /// <summary>Adds a conflict that ends by itself, in a graph with a clock.</summary>
    /// <param name="u">The first vertex, on the left in a bipartite graph.</param>
    /// <param name="v">The second vertex.</param>
    /// <param name="ttl">How long from now the two are allowed again.</param>
    /// <returns>This builder.</returns>
    public BatchBuilder Forbid(string u, string v, TimeSpan ttl) =>
        Add(new() { Forbid = new() { U = u, V = v, Ttl = ttl.TotalSeconds } });

    /// <summary>Asks for offers: after the batch is solved, pairs are held for an answer, longest wait first.</summary>
    /// <param name="max">The most offers, or null for all.</param>
    /// <param name="minWait">How long one end of a pair must have waited.</param>
    /// <param name="ttl">How long each offer waits for its answer, or null for ever.</param>
    /// <returns>This builder.</returns>
    public BatchBuilder Offer(int? max = null, TimeSpan minWait = default, TimeSpan? ttl = null)
    {
        var request = new MakeOffers { MinWait = minWait.TotalSeconds };
        if (max is int most)
        {
            request.Max = most;
        }

        if (ttl is TimeSpan span)
        {
            request.Ttl = span.TotalSeconds;
        }

        return Add(new() { Offer = request });
    }

    /// <summary>Accepts an offer. One that has ended is listed in <see cref="MatchingDelta.LateAnswers"/>.</summary>
    /// <param name="offer">Its number.</param>
    /// <returns>This builder.</returns>
    public BatchBuilder Accept(long offer) => Add(new() { Accept = new() { Offer = offer } });

    /// <summary>Declines an offer, which frees both ends and forbids the pair.</summary>
    /// <param name="offer">Its number.</param>
    /// <param name="forbidFor">For how long the pair is forbidden, or null for good.</param>
    /// <returns>This builder.</returns>
    public BatchBuilder Decline(long offer, TimeSpan? forbidFor = null) => Add(new()
    {
        Decline = forbidFor is TimeSpan span
            ? new() { Offer = offer, ForbidFor = span.TotalSeconds }
            : new() { Offer = offer },
    });
}
