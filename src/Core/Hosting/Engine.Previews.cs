using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Planning;

namespace MatchingGrpc.Core.Hosting;

// A preview applies its batch, and then the edits that take it back. Where the matcher has broken a tie another way, it
// is handed the pairs that it should have. Both calls are lazy and must be run to their end: the host passes each list
// of changes through the classes, as after Begin, before it takes the next.
internal sealed partial class Engine
{
    private Previews? _previews;

    /// <summary>
    /// Fills the delta that the latest plan would have, with a token. Graph and pairs end as they were.
    /// </summary>
    public IEnumerable<IReadOnlyList<ClassChanges>> Preview(Plan plan, Delta delta)
    {
        _planner.MakeExact(plan);
        string prefix = (_previews ??= new Previews(_revision)).PrefixOf(plan.Batch);
        (Undo undo, bool hadDeleted, PairChanges back) = (new(Graph), Graph.HasDeleted, new());
        (Undo undoOffers, bool wasSettled) = (new(Graph), IsSettled);
        Apply(plan, undo);
        yield return Route();

        if (MakeOffers(undoOffers))
        {
            yield return Route();
        }

        Choose();
        back.Subtract(_changes);
        Describe(delta);
        _previews.Keep(prefix, delta);
        Graph.Derived.Undo(() => _editor.Apply(undoOffers.Finish()));
        _editor.Apply(undo.Finish());
        Graph.HasDeleted = hadDeleted;
        Graph.Pins.Report(_changes);
        yield return Route();

        ChooseAs(back, wasSettled);
        Graph.Derived.DropIdle();
        _editor.ReleaseBareVertices();
    }

    /// <summary>Applies the latest plan, and gives exactly the delta of the preview that a token came with.</summary>
    /// <exception cref="InvalidBatchException">The token does not fit. Graph and pairs are as they were.</exception>
    public IEnumerable<IReadOnlyList<ClassChanges>> ApplyPreviewed(Plan plan, string token, Delta delta)
    {
        UpdateBatch batch = plan.Batch;
        (_previews ??= new Previews(_revision)).Check(token, batch);
        if (_previews.Find(token) is not Delta previewed)
        {
            foreach (IReadOnlyList<ClassChanges> changes in Preview(plan, delta))
            {
                yield return changes;
            }

            previewed = _previews.Find(token)
                ?? throw Previews.Stale("the preview is no longer known, and the updates would now change other pairs");
            plan = Plan(batch);
        }

        yield return Begin(plan);

        if (previewed.Offers.Count > 0)
        {
            Choose();
            Hold(previewed.Events.Offers, undo: null);
            yield return Route();
        }

        var wanted = new PairChanges();
        wanted.Read(Graph.Ids, previewed.RemovedIds, previewed.AddedIds);
        ChooseAs(wanted, settled: true);
        Describe(delta);
        Previews.CopyChoices(previewed, delta);
        Commit();
    }

    /// <summary>As <see cref="Choose"/>, for changes that the matcher is known to allow. It uses them up.</summary>
    private void ChooseAs(PairChanges wanted, bool settled)
    {
        Choose();
        wanted.Subtract(_changes);
        _changes.Clear();
        OfferQueue.Forget();
        IsSettled = settled;
        if (!settled)
        {
            Matcher.Unsettle(wanted);
        }
        else if (wanted.Removed.Count + wanted.Added.Count > 0)
        {
            Matcher.Exchange(wanted);
        }

        Graph.Shortfalls.Recount(wanted);
    }
}
