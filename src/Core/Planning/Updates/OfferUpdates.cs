using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Planning.Updates;

/// <summary>Asks for offers. They depend on the pairs, so the engine makes them after the batch is solved.</summary>
internal sealed class Offers : Meaning
{
    /// <summary>Ends an open offer with its pin, and with its edge if that has outlived a deletion.</summary>
    public static void End(Draft draft, int u, int v, OfferEnd cause)
    {
        Hold hold = draft.Timeline.HoldOf(u, v)!;
        (u, v) = draft.LeftFirst(u, v);
        int key = draft.Edges.Find(u, v);
        draft.Events.EndedOffers.Add(new EndedOffer(hold.Offer, cause));
        draft.Timeline.SetHold(u, v, null);
        draft.SetPinned(u, v, key, pinned: false);
        if (hold.OutlivesEdge)
        {
            draft.DeleteEdge(u, v, key);
        }

        draft.DeriveEdge(u, v);
    }

    public override string? FindFault(Update update, MatchingOptions options)
    {
        (int? max, double minWait, double? ttl) = update.Batch.DetailOf<OfferRequest>(update.Index);
        return options.Algorithm == Algorithm.Decremental
            ? "a decremental graph makes no offers, as ending one would insert edges after deleting them"
            : FaultOfCount("the number of offers", max ?? 0)
                ?? Waits.FaultOfSpan("a least wait", minWait == 0 ? null : minWait, options)
                ?? Waits.FaultOfTtl(ttl, options);
    }

    public override void Plan(Update update, Draft draft) =>
        draft.ExpectOffers(update.Batch.DetailOf<OfferRequest>(update.Index).Max ?? int.MaxValue);
}

/// <summary>An acceptance or a decline. One for an offer that has ended is reported, and changes nothing.</summary>
internal sealed class AnswerOffer : Meaning
{
    public override string? FindFault(Update update, MatchingOptions options) =>
        update.Batch.DetailOf<Answer>(update.Index).ForbidFor is double seconds and not (0 or double.PositiveInfinity)
            ? Waits.FaultOfSpan("the time for which a pair is forbidden", seconds, options)
            : null;

    public override void Plan(Update update, Draft draft)
    {
        (long offer, double? forbidFor) = update.Batch.DetailOf<Answer>(update.Index);
        if (offer < 1 || offer > draft.Timeline.Progress.LastOffer)
        {
            throw update.Refuse(BatchFault.BadUpdate, FormattableString.Invariant($"offer {offer} was never made"));
        }

        if (draft.Timeline.EndsOf(offer) is not (int u, int v))
        {
            draft.Events.LateAnswers.Add(offer);
            return;
        }

        (u, v) = draft.LeftFirst(u, v);
        bool accepts = update.Kind == UpdateKind.Accept;
        Offers.End(draft, u, v, accepts ? OfferEnd.Accepted : OfferEnd.Declined);
        bool bothStay = !accepts || (UseUp(draft, u) & UseUp(draft, v));
        if (bothStay && forbidFor != 0)
        {
            Forbid.Set(draft, u, v, forbidFor);
        }

        Waits.ExpireIfDue(draft, u);
        Waits.ExpireIfDue(draft, v);
    }

    /// <summary>Takes one mate off a vertex's capacity, minimum and pool. Returns whether it has any left.</summary>
    private static bool UseUp(Draft draft, int vertex)
    {
        OwnRules rules = draft.Vertices.RulesOf(vertex) ?? OwnRules.None;
        int capacity = draft.Vertices.CapacityOf(vertex);
        int minimum = rules.Minimum ?? Math.Min(draft.Options.MinimumOf(draft.Vertices.SideOf(vertex)), capacity);
        if (rules.Pool is string pool)
        {
            draft.SetPoolCapacity(pool, draft.Groups.PoolOf(pool).Capacity.GetValueOrDefault() - 1);
        }

        if (capacity > 1)
        {
            draft.SetRules(
                vertex, rules with { Capacity = capacity - 1, Minimum = minimum > 0 ? minimum - 1 : rules.Minimum });
        }
        else
        {
            RemoveVertex.Remove(draft, vertex);
        }

        return capacity > 1;
    }
}
