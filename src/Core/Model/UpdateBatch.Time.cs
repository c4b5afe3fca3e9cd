using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core;

// Time and offers.
public sealed partial class UpdateBatch
{
    /// <summary>
    /// The batch's time in seconds, in a graph with a clock. It is rounded to milliseconds, and must not be before the
    /// graph's. What is due by then happens before the first update. With null, time stands still.
    /// </summary>
    public double? Time { get; set; }

    /// <summary>Adds a conflict that ends by itself, in a graph with a clock.</summary>
    /// <param name="u">The first vertex, on the left in a bipartite graph.</param>
    /// <param name="v">The second vertex.</param>
    /// <param name="ttl">The seconds from now until the two are allowed again.</param>
    /// <returns>This batch.</returns>
    public UpdateBatch Forbid(string u, string v, double ttl) => Forbid(u, v).Detail(ttl);

    /// <summary>
    /// Asks for offers. After the batch is solved, pairs that are not pinned or held yet are held for an answer, the
    /// longest wait first. The delta lists them.
    /// </summary>
    /// <param name="max">The most offers, or null for all. With 0 the batch only settles the graph.</param>
    /// <param name="minWait">The seconds that one end of a pair must have waited.</param>
    /// <param name="ttl">The seconds until each offer ends unanswered, or null for never.</param>
    /// <returns>This batch.</returns>
    public UpdateBatch Offer(int? max = null, double minWait = 0, double? ttl = null) =>
        Add(UpdateKind.Offer, [], []).Detail(new OfferRequest(max, minWait, ttl));

    /// <summary>Accepts an offer. Each end loses one of its capacity, and is removed when none is left.</summary>
    /// <param name="offer">Its number. One that has ended is listed in <see cref="Delta.LateAnswers"/>.</param>
    /// <returns>This batch.</returns>
    public UpdateBatch Accept(long offer) => Add(UpdateKind.Accept, [], []).Detail(new Answer(offer));

    /// <summary>Declines an offer, which frees both ends and forbids the pair.</summary>
    /// <param name="offer">Its number. One that has ended is listed in <see cref="Delta.LateAnswers"/>.</param>
    /// <param name="forbidFor">The seconds for which the pair is forbidden, or null for good.</param>
    /// <returns>This batch.</returns>
    public UpdateBatch Decline(long offer, double? forbidFor = null) =>
        Add(UpdateKind.Decline, [], []).Detail(new Answer(offer, forbidFor));

    /// <summary>The protocol's <c>add_vertex</c> with a <c>ttl</c>.</summary>
    internal UpdateBatch AddExpiringVertex(string id, Side side, double ttl) => AddVertex(id, side).Detail(ttl);

    internal UpdateBatch Restore(Progress progress) => Add(UpdateKind.RestoreProgress, [], []).Detail(progress);

    /// <summary>A vertex that only a conflict or a capacity has named does not wait yet.</summary>
    internal UpdateBatch Restore(Vertex vertex, Wait? wait)
    {
        AddText(UpdateKind.RestoreWait, vertex.Id, vertex.Side);
        return wait is null ? this : Detail(wait);
    }

    internal Wait? WaitOf(int index) => _details.GetValueOrDefault(index) as Wait;

    internal UpdateBatch Restore(Hold hold) =>
        AddText(UpdateKind.RestoreOffer, hold.Offer.U, hold.Offer.V).Detail(hold);

    /// <summary>What an update of one of these kinds carries.</summary>
    internal T DetailOf<T>(int index) => (T)_details[index];

    /// <summary>The time to live of an added vertex or a conflict.</summary>
    internal double? TtlOf(int index) => _details.GetValueOrDefault(index) as double?;
}
