using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Planning.Updates;

/// <summary>A pin, or a claim: a pin that holds only if the two were a pair when the batch began.</summary>
internal sealed class Pin : Meaning
{
    public override string? FindFault(Update update, MatchingOptions options) =>
        options.Algorithm == Algorithm.Decremental
            ? "a decremental graph takes no pins, as unpinning would insert edges after deleting them"
            : null;

    public override void Plan(Update update, Draft draft)
    {
        (int u, int v) = draft.EndsOf(update, create: false);
        draft.DeriveEdge(u, v);
        int key = draft.Edges.Find(u, v);
        if (update.Kind == UpdateKind.PinIfPaired && !draft.WasAccepted)
        {
            if (!draft.WerePair(u, v))
            {
                throw update.Refuse(BatchFault.StaleClaim, $"{update.EndNames} are not a pair");
            }

            if (key != DraftEdges.None && draft.Edges.IsPinned(key))
            {
                throw update.Refuse(BatchFault.StaleClaim, $"{update.EndNames} are pinned already");
            }
        }

        if (key == DraftEdges.None)
        {
            throw update.Refuse(
                BatchFault.PinConflict, $"{update.EndNames} have no edge to pin{draft.Origin.Condition}");
        }

        if (draft.Conflicts.Contains(u, v))
        {
            throw update.Refuse(BatchFault.PinConflict, $"{update.EndNames} are forbidden; allow them first");
        }

        draft.SetPinned(u, v, key, pinned: true);
        var check = new RuleCheck(update, draft);
        foreach ((int end, int mate) in (ReadOnlySpan<(int, int)>)[(u, v), (v, u)])
        {
            check.CheckVertex(end);
            check.CheckPool(draft.Vertices.RulesOf(end)?.Pool);
            check.CheckLabel(end, draft.Vertices.RulesOf(mate)?.Label);
        }
    }
}

internal sealed class Unpin : Meaning
{
    public override void Plan(Update update, Draft draft)
    {
        (int u, int v) = draft.EndsOf(update, create: false);
        if (draft.Timeline.HoldOf(u, v) is { Offer.Number: long offer })
        {
            throw update.Refuse(BatchFault.PinConflict, $"{update.EndNames} are held by offer {offer}; decline it");
        }

        if (draft.Edges.Find(u, v) is int key and not DraftEdges.None && draft.Edges.IsPinned(key))
        {
            draft.SetPinned(u, v, key, pinned: false);
            draft.DeriveEdge(u, v);
        }
    }
}
