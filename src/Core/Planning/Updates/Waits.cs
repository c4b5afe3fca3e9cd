using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Timing;

namespace MatchingGrpc.Core.Planning.Updates;

/// <summary>What the passing of time means, and a <c>ttl</c> or <c>later</c> on any kind of update.</summary>
internal static class Waits
{
    private const int MostLater = 64;

    /// <summary>Why no graph with these options takes a duration, or null.</summary>
    public static string? FaultOfSpan(string what, double? seconds, MatchingOptions options) =>
        seconds is null ? null : Milliseconds.FaultOf(what, seconds) ?? FaultOfClock(what, options);

    /// <summary>Infinity takes a deadline away.</summary>
    public static string? FaultOfTtl(double? ttl, MatchingOptions options) =>
        FaultOfSpan("a ttl", ttl is double.PositiveInfinity ? 0 : ttl, options);

    public static string? FaultOfLater(IReadOnlyList<Later>? later, MatchingOptions options) => later?.Count > MostLater
        ? $"a vertex may have {MostLater} later changes, not {later.Count}"
        : later?.Select(step => FaultOf(step, options)).FirstOrDefault(fault => fault is not null);

    /// <summary>Moves the draft to a batch's time, and does all that is due by then.</summary>
    /// <exception cref="InvalidBatchException">The graph cannot take that time.</exception>
    public static void Pass(Draft draft, double seconds)
    {
        DraftTimeline timeline = draft.Timeline;
        double former = Milliseconds.ToSeconds(timeline.Now);
        string? fault = FaultOfSpan("a batch's time", seconds, draft.Options)
            ?? (Milliseconds.Of(seconds) < timeline.Now
                ? FormattableString.Invariant($"time runs backwards: the batch is at {seconds}, the graph at {former}")
                : null);
        if (fault is not null)
        {
            throw new InvalidBatchException(BatchFault.BadUpdate, null, fault);
        }

        timeline.SetProgress(timeline.Progress with { Time = Milliseconds.Of(seconds) });
        foreach ((_, DeadlineKind kind, int u, int v) in timeline.Due)
        {
            if (kind == DeadlineKind.Conflict)
            {
                draft.SetForbidden(u, v, forbidden: false);
            }
            else if (kind == DeadlineKind.Vertex)
            {
                TakeSteps(draft, u);
                ExpireIfDue(draft, u);
            }
            else
            {
                Offers.End(draft, u, v, OfferEnd.Expired);
                ExpireIfDue(draft, u);
                ExpireIfDue(draft, v);
            }
        }
    }

    /// <summary>Starts the wait of a vertex that lasts, and sets what is given. What is past happens at once.</summary>
    public static void Set(Draft draft, int vertex, double? ttl, IReadOnlyList<Later>? later = null)
    {
        if (draft.Options.HasClock)
        {
            Wait wait = draft.Timeline.WaitOf(vertex) ?? new Wait(draft.Timeline.Now);
            wait = ttl is null ? wait : wait with { Expires = draft.Timeline.After(ttl), IsOverdue = false };
            wait = later is [_, ..] ? wait with { Later = [.. later.OrderBy(step => step.After)] } : wait;
            draft.Timeline.SetWait(vertex, wait);
            TakeSteps(draft, vertex);
        }
    }

    /// <summary>Removes a vertex whose time is up, unless an offer holds it.</summary>
    public static void ExpireIfDue(Draft draft, int vertex)
    {
        if (draft.Timeline.WaitOf(vertex) is not Wait wait || !(wait.Expires <= draft.Timeline.Now))
        {
            return;
        }

        if (draft.HeldMatesOf(vertex).Length > 0)
        {
            draft.Timeline.SetWait(vertex, wait with { IsOverdue = true });
        }
        else
        {
            draft.Events.Expired.Add(draft.Vertices.Decode(vertex));
            RemoveVertex.Remove(draft, vertex);
        }
    }

    private static string? FaultOfClock(string what, MatchingOptions options) =>
        options.HasClock ? null : $"{what} needs a graph that was created with a clock";

    private static string? FaultOf(Later step, MatchingOptions options) =>
        FaultOfSpan("the wait before a later change", step.After, options)
        ?? (step.Priority is double priority ? SetVertex.FaultOfPriority(priority, options) : null)
        ?? (step.Reach is null ? null
            : options.Space is null ? "a later reach needs a graph of places"
            : step.Reach >= 0 ? null
            : FormattableString.Invariant($"a reach must be at least 0, not {step.Reach}"));

    private static void TakeSteps(Draft draft, int vertex)
    {
        if (draft.Timeline.WaitOf(vertex) is not { Later.Count: > 0 } wait)
        {
            return;
        }

        Later[] past = [.. wait.Later.TakeWhile(step => wait.TimeOf(step) <= draft.Timeline.Now)];
        if (past.Length > 0)
        {
            draft.Timeline.SetWait(vertex, wait with { Later = [.. wait.Later.Skip(past.Length)] });
        }

        if (past.LastOrDefault(step => step.Reach is not null)?.Reach is double reach
            && draft.Vertices.RulesOf(vertex)?.Place is { } place)
        {
            PlaceVertex.Move(draft, vertex, new Placing(place.Sent.Position, new() { Reach = reach }));
        }

        if (past.LastOrDefault(step => step.Priority is not null)?.Priority is double priority)
        {
            OwnRules rules = draft.Vertices.RulesOf(vertex) ?? OwnRules.None;
            draft.SetRules(vertex, rules with { Priority = draft.Options.Units.ToUnits(priority) });
        }
    }
}
