using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Planning;

namespace MatchingGrpc.Core.Hosting;

// Offers, and solving once per period. Periods begin at the multiples of their length, so nothing of them is stored.
internal sealed partial class Engine
{
    private List<OfferRequest>? _requests;
    private Events? _events;
    private bool _mayDefer;

    /// <summary>Whether the pairs are as good as promised. Only <c>solve_every</c> lets them be less.</summary>
    public bool IsSettled { get; private set; } = true;

    /// <summary>In seconds, or null without a clock.</summary>
    public double? Time => Options.HasClock ? Milliseconds.ToSeconds(Graph.Timeline.Progress.Time) : null;

    /// <summary>The earliest time at which an empty batch would do anything, in seconds.</summary>
    public double? NextDue =>
        (IsSettled ? Graph.Timeline.NextDue : Math.Min(NextPeriod, Graph.Timeline.NextDue ?? long.MaxValue)) is long due
            ? Milliseconds.ToSeconds(due)
            : null;

    internal OfferQueue OfferQueue => field ??= new OfferQueue(Graph);

    private long NextPeriod => Milliseconds.Of(Options.SolveEvery.GetValueOrDefault()) is long period and > 0
        ? ((Graph.Timeline.Progress.Time / period) + 1) * period
        : 0;

    /// <summary>The open offers, in the order of their numbers.</summary>
    public IEnumerable<Offer> GetOffers() => Graph.Timeline.Holds.Select(hold => hold.Offer);

    /// <summary>
    /// Where <see cref="Finish"/> would come next: solves a batch that asks for offers, and holds their pairs. If it
    /// returns true the graph was edited again, and the host routes once more.
    /// </summary>
    public bool MakeOffers(Undo? undo = null)
    {
        (List<OfferRequest>? requests, _requests) = (_requests, null);
        if (requests is null || requests.TrueForAll(request => request.Max == 0))
        {
            return false;
        }

        Choose();
        Hold(OfferQueue.Take(requests), undo);
        return true;
    }

    /// <summary>Opens the offers of a stored delta, right after its pairs.</summary>
    public void RestoreOffers(IReadOnlyList<Offer> offers)
    {
        if (offers.Count > 0)
        {
            RestoreUpdates(_planner.PlanOffers(offers));
        }
    }

    private void Hold(List<Offer> offers, Undo? undo)
    {
        if (offers.Count > 0)
        {
            (_events ??= new Events()).Offers.AddRange(offers);
            Edit(_planner.PlanOffers(offers), undo);
            Graph.Pins.Report(_changes);
        }
    }

    /// <summary>Before a batch's edits: notes what is to be done after them.</summary>
    private void Foresee(Plan plan)
    {
        UpdateBatch batch = plan.Batch;
        (_events, _requests) = (plan.Events, batch.Has(UpdateKind.Offer) ? [] : null);
        for (int index = 0; _requests is not null && index < batch.Count; index++)
        {
            if (batch.Kinds[index] == UpdateKind.Offer)
            {
                _requests.Add(batch.DetailOf<OfferRequest>(index));
            }
        }

        _mayDefer = Options.SolveEvery is not null && _requests is null && _partUpdates == 0
            && (batch.Time is not double time || Milliseconds.Of(time) < NextPeriod) && MayWait(plan.Edits);
    }

    /// <summary>
    /// Whether edits leave something to solve, and the standing pairs within all limits. Only a solver can tell which
    /// pairs must give way to a pin or to a tighter rule.
    /// </summary>
    private bool MayWait(Edits edits)
    {
        bool leavesWork = !IsSettled;
        foreach (Edit edit in edits.Steps.Span)
        {
            leavesWork |= edit.Kind < EditKind.ChangeProgress;
            if (edit.Kind is EditKind.Pin or EditKind.ChangePool or EditKind.ChangeLabel or EditKind.ChangeOptions
                || (edit.Kind == EditKind.ChangeVertex && MayTighten(edit.U, (OwnRules?)edits.DetailOf(edit))))
            {
                return false;
            }
        }

        return leavesWork;
    }

    private bool MayTighten(int vertex, OwnRules? next)
    {
        if (next is null || vertex >= Graph.Ids.Limit || Graph.MateCount(vertex) == 0)
        {
            return false;
        }

        OwnRules former = Graph.Rules.OwnOf(vertex) ?? OwnRules.None;
        return next.Capacity < Graph.MateCount(vertex) || next.Pool != former.Pool || next.Label != former.Label;
    }

    private void RequireSettled()
    {
        if (!IsSettled)
        {
            throw new InvalidOperationException("The graph is not settled. Apply a batch with Offer(max: 0) first.");
        }
    }
}
