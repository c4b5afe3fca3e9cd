using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Tests.Rules;
using Edge = (MatchingGrpc.Core.Vertex U, MatchingGrpc.Core.Vertex V);

namespace MatchingGrpc.Core.Tests;

/// <summary>
/// What the manual says of time, offers and places on a line, around a <see cref="RuleModel"/>, in which an offer is a
/// pin. Every deadline is looked at in every batch, and every distance after every update.
/// </summary>
internal sealed class TimeModel(RuleModel rules)
{
    public RuleModel Rules => rules;

    public double Now { get; private set; }

    public Dictionary<Vertex, Waiting> Waits { get; private init; } = [];

    public Dictionary<Edge, Offer> Offers { get; private init; } = [];

    public long LastOffer { get; private set; }

    /// <summary>What the batch at hand must report.</summary>
    public List<string> Events { get; } = [];

    /// <summary>The earliest deadline of any kind.</summary>
    public double? NextDue => Offers.Values.Select(offer => offer.Deadline)
        .Concat(rules.Forbidden.Select(edge => ConflictEnds[edge]))
        .Concat(Waits.Values.Select(wait => wait.IsOverdue ? null : wait.Expires))
        .Concat(Waits.Values.SelectMany(wait => wait.Later.Select(step => (double?)wait.Since + step.After)))
        .Min();

    // The held edges that updates have deleted.
    private HashSet<Edge> Outlived { get; init; } = [];

    private Dictionary<Edge, double?> ConflictEnds { get; init; } = [];

    private Dictionary<Vertex, (long At, double Reach)> Places { get; init; } = [];

    public TimeModel Copy() => new(rules.Copy())
    {
        Now = Now,
        Waits = new(Waits),
        Offers = new(Offers),
        LastOffer = LastOffer,
        Outlived = [.. Outlived],
        ConflictEnds = new(ConflictEnds),
        Places = new(Places),
    };

    public void Pass(double time)
    {
        Now = time;
        Offers.Keys.Where(edge => Offers[edge].Deadline <= Now).ToList().ForEach(edge => End(edge, OfferEnd.Expired));
        rules.Forbidden.RemoveWhere(edge => ConflictEnds[edge] <= Now);
        Waits.Keys.ToList().ForEach(TakeSteps);
        Waits.Keys.ToList().ForEach(ExpireIfDue);
        DeriveEdges();
    }

    /// <inheritdoc cref="RuleModel.Judge"/>
    public List<BatchFault> Judge(Step step, HashSet<Edge> pairs) => step.Kind switch
    {
        UpdateKind.Place or UpdateKind.Accept or UpdateKind.Decline => [],
        UpdateKind.Unpin when Offers.ContainsKey(RuleModel.Join(step.U, step.V)) => [BatchFault.PinConflict],
        _ => rules.Judge(step, pairs),
    };

    public void Apply(Step step)
    {
        Edge edge = RuleModel.Join(step.U, step.V);
        switch (step.Kind)
        {
            case UpdateKind.Insert or UpdateKind.SetValue:
                SetEdge(edge, step.Number);
                break;
            case UpdateKind.Delete:
                Delete(edge);
                break;
            case UpdateKind.SetEdges:
                RuleModel.Others(rules.Edges.Keys, step.U).Except(step.List.Select(each => each.Other)).ToList()
                    .ForEach(other => Delete(RuleModel.Join(step.U, other)));
                Array.ForEach(step.List, each => SetEdge(RuleModel.Join(step.U, each.Other), each.Value));
                break;
            case UpdateKind.RemoveVertex:
                Remove(step.U);
                break;
            case UpdateKind.Forbid:
                Forbid(edge, step.Ttl);
                break;
            case UpdateKind.Place:
                double? reach = Places.TryGetValue(step.U, out var former) ? former.Reach : rules.Options.Space!.Reach;
                Places[step.U] = (step.Number, step.Reach ?? reach.GetValueOrDefault());
                Wait(step with { Kind = UpdateKind.AddVertex });
                break;
            case UpdateKind.AddVertex or UpdateKind.SetVertex:
                Wait(step);
                break;
            case UpdateKind.Accept or UpdateKind.Decline:
                Answer(step);
                break;
            default:
                rules.Apply(step);
                break;
        }

        DeriveEdges();
    }

    /// <summary>After a batch, a vertex that nothing keeps is gone, and its wait with it.</summary>
    public void EndBatch() => Waits.Keys.Except(rules.Vertices).ToList().ForEach(vertex => Waits.Remove(vertex));

    public void Hold(Edge pair, Offer offer)
    {
        rules.Pins.Add(pair);
        (Offers[pair], LastOffer) = (offer, LastOffer + 1);
    }

    private void ApplyRule(UpdateKind kind, Edge edge, long number = 0, VertexSettings? settings = null) =>
        rules.Apply(new Step(kind, edge.U, edge.V, number, []) { Settings = settings ?? new() });

    private Edge[] HeldAt(Vertex vertex) => [.. Offers.Keys.Where(edge => RuleModel.Ends(edge).Contains(vertex))];

    private void SetEdge(Edge edge, long value)
    {
        ApplyRule(rules.Options.HasValues ? UpdateKind.SetValue : UpdateKind.Insert, edge, value);
        Outlived.Remove(edge);
        foreach (Vertex end in rules.Edges.ContainsKey(edge) ? RuleModel.Ends(edge) : [])
        {
            Waits.TryAdd(end, new Waiting(Now));
        }
    }

    private void Delete(Edge edge)
    {
        if (Offers.ContainsKey(edge))
        {
            Outlived.Add(edge);
            return;
        }

        Events.AddRange(rules.Pins.Contains(edge) ? [$"lost {edge}"] : []);
        ApplyRule(UpdateKind.Delete, edge);
    }

    private void Forbid(Edge edge, double? seconds)
    {
        ApplyRule(UpdateKind.Forbid, edge);
        ConflictEnds[edge] = Now + seconds;
    }

    private void Remove(Vertex vertex)
    {
        Edge[] held = HeldAt(vertex);
        Array.ForEach(held, edge => End(edge, OfferEnd.Removed));
        Array.ForEach(RuleModel.Others(rules.Edges.Keys, vertex), other => Delete(RuleModel.Join(vertex, other)));
        ApplyRule(UpdateKind.RemoveVertex, (vertex, vertex));
        Waits.Remove(vertex);
        Places.Remove(vertex);
        Array.ForEach(RuleModel.Others(held, vertex), ExpireIfDue);
    }

    private void Wait(Step step)
    {
        rules.Apply(step);
        Waiting wait = Waits.GetValueOrDefault(step.U) ?? new Waiting(Now);
        wait = step.Ttl is double ttl
            ? wait with { Expires = double.IsFinite(ttl) ? Now + ttl : null, IsOverdue = false }
            : wait;
        Waits[step.U] = wait with { Later = step.Settings.Later ?? wait.Later };
        TakeSteps(step.U);
    }

    private void Answer(Step step)
    {
        if (Offers.Keys.Where(edge => Offers[edge].Number == step.Number).ToArray() is not [Edge pair])
        {
            Events.Add($"late {step.Number}");
            return;
        }

        bool accepts = step.Kind == UpdateKind.Accept;
        End(pair, accepts ? OfferEnd.Accepted : OfferEnd.Declined);
        if (accepts ? UseUp(pair.U) & UseUp(pair.V) : step.Ttl != 0)
        {
            Forbid(pair, accepts ? null : step.Ttl);
        }

        Array.ForEach(RuleModel.Ends(pair), ExpireIfDue);
    }

    private void End(Edge pair, OfferEnd cause)
    {
        Events.Add($"{cause} {Offers[pair].Number}");
        Offers.Remove(pair);
        rules.Pins.Remove(pair);
        if (Outlived.Remove(pair))
        {
            Delete(pair);
        }
    }

    private bool UseUp(Vertex vertex)
    {
        (int capacity, int minimum) = (rules.CapacityOf(vertex), rules.MinimumOf(vertex));
        if (rules.PoolOf(vertex) is [_, ..] pool)
        {
            rules.Pools[pool]--;
        }

        var left = new VertexSettings { Capacity = capacity - 1, Minimum = minimum > 0 ? minimum - 1 : null };
        ApplyRule(UpdateKind.SetVertex, (vertex, vertex), settings: left);
        if (capacity == 1)
        {
            Remove(vertex);
        }

        return capacity > 1;
    }

    private void TakeSteps(Vertex vertex)
    {
        Waiting wait = Waits[vertex];
        Later[] past = [.. wait.Later.Where(step => wait.Since + step.After <= Now).OrderBy(step => step.After)];
        Waits[vertex] = wait with { Later = [.. wait.Later.Where(step => !past.Contains(step))] };
        foreach (Later step in past)
        {
            ApplyRule(UpdateKind.SetVertex, (vertex, vertex), settings: new() { Priority = step.Priority });
            if (step.Reach is double reach)
            {
                Places[vertex] = (Places[vertex].At, reach);
            }
        }
    }

    private void ExpireIfDue(Vertex vertex)
    {
        if (Waits.GetValueOrDefault(vertex)?.Expires <= Now)
        {
            Waits[vertex] = Waits[vertex] with { IsOverdue = true };
            if (HeldAt(vertex) is [])
            {
                Events.Add($"expired {vertex}");
                Remove(vertex);
            }
        }
    }

    private void DeriveEdges()
    {
        foreach (Edge edge in from u in Places.Keys from v in Places.Keys where u != v select RuleModel.Join(u, v))
        {
            long length = Math.Abs(Places[edge.U].At - Places[edge.V].At);
            bool fits = length <= Math.Min(Places[edge.U].Reach, Places[edge.V].Reach)
                && (!rules.Options.Bipartite || edge.U.Side != edge.V.Side);
            rules.Edges[edge] = rules.Options.HasValues ? length : 0;
            if (!fits && !rules.Pins.Contains(edge))
            {
                rules.Edges.Remove(edge);
            }
        }
    }

    public sealed record Waiting(double Since, double? Expires = null, bool IsOverdue = false)
    {
        public IReadOnlyList<Later> Later { get; init; } = [];
    }
}
