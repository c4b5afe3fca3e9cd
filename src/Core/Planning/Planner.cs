using System.Runtime.InteropServices;
using System.Text;
using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Planning.Updates;

namespace MatchingGrpc.Core.Planning;

/// <summary>
/// Turns a batch into a <see cref="Planning.Plan"/> or refuses it, and changes nothing. Each update is first judged
/// by itself. Then its <see cref="Meaning"/> works on a <see cref="Draft"/> of the graph, which records the edits.
/// </summary>
internal sealed class Planner(WholeGraph graph)
{
    /// <summary>The buffers of a plan with more updates or edits are not kept for the next.</summary>
    private const int LargePlan = 8192;

    /// <summary>An edit, a new edge and two new ids, in lists that have just doubled.</summary>
    private const long BytesPerUpdate = 160;

    /// <summary>The edit of an edge that is derived, in a list that has just doubled.</summary>
    private const long BytesPerDerivedEdge = 60;

    private readonly MatchingOptions _options = graph.Options;
    private readonly ValueUnits _units = graph.Options.Units;
    private readonly Plan _plan = new();

    private Draft? _draft;
    private bool _hasLargeBuffers;

    // In place of a closure, which every batch would allocate.
    private Action<long>? _admitDerived;
    private (int Updates, int MaxEdges, int Allowed) _deriving;

    public IEdgeOrigin Origin { get; } = IEdgeOrigin.Of(graph);

    public Lookahead Lookahead => field ??= new Lookahead(
        graph.Ids, batch => batch.HasOnly(Origin.PlainKinds) && FindFault(batch) is null);

    /// <summary>Is told the bytes that an exact plan will need, before it is made. It may throw to refuse.</summary>
    public Action<long>? AdmitPlan { get; set; }

    /// <param name="batch">The updates.</param>
    /// <param name="maxEdges">The batch may not take the graph above this.</param>
    /// <param name="wasAccepted">The batch is being restored, so claims and limits are not judged again.</param>
    /// <exception cref="InvalidBatchException">The batch is refused.</exception>
    public Plan Plan(UpdateBatch batch, int maxEdges, bool wasAccepted)
    {
        _plan.FoundEnds = Lookahead.EndsOf(batch);
        if (!Lookahead.HasChecked(batch) && FindFault(batch) is { } refusal)
        {
            throw refusal;
        }

        (_plan.Batch, _plan.IsPlain, _plan.IsExact) = (batch, batch.Time is null && IsPlain(batch), false);
        _plan.Events = null;
        if (_plan.IsPlain && (wasAccepted || (long)graph.EdgeCount + batch.Count <= maxEdges))
        {
            long count = batch.HasOnly(UpdateKind.Delete.Bit()) ? 0 : batch.Count;
            long bytes = count == 0 ? 0 : batch.Ids.ByteCount;
            _plan.Growth = new GraphSize(2 * count, count, 0, DynamicGraph.MostCrowding * count, bytes, bytes);
            return _plan;
        }

        int edges = Draw(_plan, wasAccepted, maxEdges);
        return edges <= AllowedEdges(wasAccepted, maxEdges) ? _plan : throw TooManyEdges(edges, maxEdges);
    }

    /// <summary>Plans the opening of offers. Their memory was admitted with the batch that asked for them.</summary>
    public Plan PlanOffers(IEnumerable<Offer> offers)
    {
        var plan = new Plan();
        plan.Batch = offers.Aggregate(plan.Batch, (all, offer) => all.Restore(new Hold(offer)));
        Fill(plan, wasAccepted: true, int.MaxValue);
        return plan;
    }

    /// <summary>Makes the latest plan exact. One that was not is plain, and nothing can refuse it.</summary>
    public void MakeExact(Plan plan)
    {
        if (!plan.IsExact)
        {
            Draw(plan, wasAccepted: true, int.MaxValue);
        }
    }

    /// <summary>Makes the latest plan exact, with its growth as close as it can be.</summary>
    public void Refine(Plan plan)
    {
        MakeExact(plan);
        if (plan.Growth.CrowdedEdges > 0)
        {
            long crowded = Math.Min(plan.Growth.CrowdedEdges, CrowdingOf(plan.Edits));
            plan.Growth = plan.Growth with { CrowdedEdges = crowded };
        }

        plan.Growth = _draft?.WithOffersCountedClosely(plan.Growth) ?? plan.Growth;
    }

    /// <summary>After the latest plan was applied, or given up.</summary>
    public void ReleaseMemory()
    {
        if (_hasLargeBuffers || _plan.Batch.Size > LargePlan)
        {
            (_draft, _plan.Edits, _plan.Batch, _hasLargeBuffers) = (null, new Edits(), new UpdateBatch(), false);
        }
    }

    /// <summary>A decremental graph must not take an insertion after a deletion.</summary>
    private bool IsPlain(UpdateBatch batch) => graph.IsPlain && (_options.Algorithm != Algorithm.Decremental
        ? batch.HasOnly(Origin.PlainKinds)
        : batch.HasOnly(UpdateKind.Delete.Bit()) || (batch.HasOnly(UpdateKind.Insert.Bit()) && !graph.HasDeleted));

    /// <summary>A plain update with ids that are ASCII and not empty, and a value that fits, is sound.</summary>
    private InvalidBatchException? FindFault(UpdateBatch batch)
    {
        IdPairs ids = batch.Ids;
        ReadOnlySpan<UpdateKind> kinds = batch.Kinds;
        ReadOnlySpan<int> offsets = ids.Offsets;
        uint plain = Ascii.IsValid(ids.Bytes.AsSpan(0, ids.ByteCount)) ? Origin.PlainKinds : 0;
        for (int i = 0; i < kinds.Length; i++)
        {
            int between = offsets[(2 * i) + 1];
            bool doubtful = (plain & kinds[i].Bit()) == 0
                || offsets[2 * i] == between || between == offsets[(2 * i) + 2]
                || (kinds[i] == UpdateKind.SetValue && !_units.Fits(batch.Number(i)));
            if (doubtful && new Update(batch, i) is var update
                && (update.FaultOfIds ?? Origin.FaultOf(kinds[i])
                    ?? Meaning.Of(kinds[i]).FindFault(update, _options)) is string cause)
            {
                return update.Refuse(BatchFault.BadUpdate, cause);
            }
        }

        return null;
    }

    private int AllowedEdges(bool wasAccepted, int maxEdges) =>
        wasAccepted ? int.MaxValue : Math.Max(maxEdges, graph.EdgeCount);

    private InvalidBatchException TooManyEdges(long edges, int maxEdges) =>
        new(BatchFault.TooManyEdges, null, Origin.TooMany(edges, maxEdges));

    private void AdmitDerived(long edges)
    {
        (int updates, int maxEdges, int allowed) = _deriving;
        _hasLargeBuffers = true;
        long bytes = edges <= allowed ? BytesPerDerivedEdge * edges : throw TooManyEdges(edges, maxEdges);
        AdmitPlan?.Invoke(bytes + (BytesPerUpdate * updates));
    }

    private void DeriveEdges(Plan plan, Draft draft, int maxEdges)
    {
        _deriving = (plan.Batch.Size, maxEdges, AllowedEdges(draft.WasAccepted, maxEdges));
        Origin.DeriveAll(draft, _deriving.Allowed, _admitDerived ??= AdmitDerived);
        _hasLargeBuffers |= plan.Edits.Steps.Count > LargePlan;
    }

    /// <summary>At least what the insertions among some edits add to <see cref="DynamicGraph.CrowdedEnds"/>.</summary>
    private long CrowdingOf(Edits edits)
    {
        Dictionary<int, int> gained = [];
        long crowding = 0;
        foreach (Edit edit in edits.Steps.Span)
        {
            foreach (int end in edit.Kind == EditKind.Insert ? (ReadOnlySpan<int>)[edit.U, edit.V] : [])
            {
                int standing = end < graph.Ids.Limit ? graph.Degree(end) : 0;
                crowding += DynamicGraph.CrowdingAt(
                    standing + CollectionsMarshal.GetValueRefOrAddDefault(gained, end, out _)++);
            }
        }

        return crowding;
    }

    /// <summary>Fills in the plan, and returns the number of edges after it.</summary>
    private int Draw(Plan plan, bool wasAccepted, int maxEdges)
    {
        AdmitPlan?.Invoke(BytesPerUpdate * plan.Batch.Size);
        return Fill(plan, wasAccepted, maxEdges);
    }

    private int Fill(Plan plan, bool wasAccepted, int maxEdges)
    {
        (Draft draft, Edits edits) = (_draft ??= new Draft(graph, Origin), plan.Edits);
        draft.Start(plan.Batch, edits, wasAccepted);
        plan.Ignored.Clear();
        if (plan.Batch.Time is double time)
        {
            Waits.Pass(draft, time);
            _hasLargeBuffers |= edits.Steps.Count > LargePlan;
        }

        ReadOnlySpan<UpdateKind> kinds = plan.Batch.Kinds;
        for (int index = 0; index < kinds.Length; index++)
        {
            graph.Cancellation.ThrowIfCancellationRequested();
            int before = edits.Steps.Count;
            draft.MoveTo(index);
            Meaning.Of(kinds[index]).Plan(new Update(plan.Batch, index), draft);
            _hasLargeBuffers |= edits.Steps.Count > LargePlan;
            if (edits.Steps.Count == before && kinds[index] != UpdateKind.Offer)
            {
                plan.Ignored.Add(index);
            }
        }

        DeriveEdges(plan, draft, maxEdges);
        (plan.Growth, plan.IsExact, plan.Events) = (draft.Finish(), true, draft.EventsIfAny);
        return draft.EdgesAtEnd;
    }
}
