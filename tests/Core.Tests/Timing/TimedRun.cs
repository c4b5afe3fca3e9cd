using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Tests.Rules;
using Edge = (MatchingGrpc.Core.Vertex U, MatchingGrpc.Core.Vertex V);

namespace MatchingGrpc.Core.Tests;

/// <summary>A graph beside its <see cref="TimeModel"/>, with previews, snapshots and restarts.</summary>
internal sealed class TimedRun(int seed, MatchingOptions options, bool allocates)
{
    private readonly Random _random = new(seed);
    private readonly TimedSteps _steps = new(seed, options, allocates);
    private TimeModel _model = new(new RuleModel(options));
    private readonly HashSet<Edge> _pairs = [];
    private List<(UpdateBatch Batch, Delta Delta)> _journal = [];
    private (List<UpdateBatch> Updates, IdPairs Pairs) _snapshot = ([], new());
    private DynamicMatching _graph = new(options);

    /// <summary>The kinds of event that have come.</summary>
    public HashSet<string> Seen { get; } = [];

    private RuleModel Rules => _model.Rules;

    private double? NextPeriod => _model.Now - (_model.Now % options.SolveEvery) + options.SolveEvery;

    public void Step()
    {
        var batch = new UpdateBatch { Time = _random.Next(6) == 0 ? null : _model.Now + _random.Next(2) };
        if (Draft(batch) is not TimeModel next)
        {
            return;
        }

        OfferRequest? request = _random.Next(4) > 0
            ? null
            : new(_random.Next(4), _random.Next(3), _random.Next(9) is int ttl and > 0 ? ttl : null);
        Delta delta = Apply(request is null ? batch : batch.Offer(request.Max, request.MinWait, request.Ttl));
        Assert.True(delta.Settled || (request is null && next.Now < NextPeriod));
        _model = next;
        _journal.Add((batch, delta));
        Seen.UnionWith(_model.Events.Select(line => line.Split(' ')[0]).Append(delta.Settled ? "" : "unsettled"));
        CheckEvents(delta);
        CheckPairs(delta);
        CheckOffers(delta, request ?? new(0, 0, null));
        CheckState();
        if (_random.Next(12) == 0)
        {
            (_snapshot, _journal) = (([.. _graph.Engine.ExportEdges(3)], _graph.Engine.GetPairs()), []);
        }

        if (_random.Next(12) == 0)
        {
            Restart();
            CheckState();
        }
    }

    /// <summary>Fills a batch and returns the model after it, or null if the graph has rightly refused it.</summary>
    private TimeModel? Draft(UpdateBatch batch)
    {
        TimeModel next = _model.Copy();
        if (batch.Time is double time)
        {
            next.Pass(time);
        }

        foreach (Step step in _steps.Next(_model, _pairs))
        {
            List<BatchFault> faults = next.Judge(step, _pairs);
            if (faults is [])
            {
                step.AddTo(batch, options);
                next.Apply(step);
            }
            else if (_random.Next(4) == 0)
            {
                var refusal = Assert.Throws<InvalidBatchException>(() => _graph.Apply(step.AddTo(batch, options)));
                Assert.Contains(refusal.Fault, faults);
                Assert.Equal(batch.Count - 1, refusal.UpdateIndex);
                CheckState();
                return null;
            }
        }

        next.EndBatch();
        return next;
    }

    private Delta Apply(UpdateBatch batch)
    {
        if (_random.Next(8) > 0)
        {
            return _graph.Apply(batch);
        }

        Delta preview = _graph.Preview(batch);
        CheckState();
        if (_random.Next(2) == 0)
        {
            return _graph.Apply(batch);
        }

        Delta delta = _graph.ApplyPreviewed(batch, preview.Token!);
        Assert.Equal(preview.Offers, delta.Offers);
        Assert.Equal(preview.Added, delta.Added);
        return delta;
    }

    private void CheckEvents(Delta delta) => Assert.Equal(
        _model.Events.Order(),
        delta.EndedOffers.Select(ended => $"{ended.Cause} {ended.Offer.Number}")
            .Concat(delta.LateAnswers.Select(offer => $"late {offer}"))
            .Concat(delta.Expired.Select(vertex => $"expired {vertex}"))
            .Concat(delta.LostPins.Select(pin => $"lost {Rules.EdgeOf(pin)}"))
            .Order());

    /// <summary>The new offers are no pins in the model yet, so the pairs must be the best without them.</summary>
    private void CheckPairs(Delta delta)
    {
        var score = Rules.Scorer([.. _pairs]);
        Assert.All(delta.Removed, pair => Assert.True(_pairs.Remove(Rules.EdgeOf(pair))));
        Assert.All(delta.Added, pair => Assert.True(_pairs.Add(Rules.EdgeOf(pair))));
        List<Edge[]> matchings = Rules.Matchings();
        Assert.Contains(matchings, _pairs.SetEquals);
        Assert.True(delta.Offers.Count > 0 || matchings.Max(matching => matching.Length) <= delta.UpperBound);
        Assert.True(!delta.Settled || matchings.Max(other => score(other)) == score(_pairs));
        Assert.Equal((_pairs.Count, _graph.Figures.Missing), (delta.Matching, delta.Missing));
    }

    private void CheckOffers(Delta delta, OfferRequest request)
    {
        Edge[] ready = [.. _pairs.Except(Rules.Pins).Where(pair => !WaitsOf(pair).Any(wait => wait.IsOverdue))];
        Assert.Equal(
            ready.Select(SinceOf).Where(since => since + request.MinWait <= _model.Now).Order()
                .Take(request.Max.GetValueOrDefault()),
            delta.Offers.Select(offer => offer.WaitingSince));
        foreach (Offer offer in delta.Offers)
        {
            Edge pair = Rules.EdgeOf(new Pair(offer.U, offer.V));
            Assert.Contains(pair, ready.Except(Rules.Pins));
            Assert.Equal(
                (_model.LastOffer + 1, _model.Now + request.Ttl, SinceOf(pair)),
                (offer.Number, offer.Deadline, offer.WaitingSince));
            _model.Hold(pair, offer);
        }

        double SinceOf(Edge pair) => WaitsOf(pair).Min(wait => wait.Since);

        TimeModel.Waiting[] WaitsOf(Edge pair) => [_model.Waits[pair.U], _model.Waits[pair.V]];
    }

    private void CheckState()
    {
        GraphFigures figures = _graph.Figures;
        Assert.Equal(_model.Offers.Values.OrderBy(offer => offer.Number), _graph.GetOffers());
        Assert.True(_pairs.SetEquals(_graph.GetPairs().Select(Rules.EdgeOf)));
        Assert.Equal(
            (Rules.Pins.Count, Rules.Forbidden.Count, Rules.Vertices.Sum(vertex => Rules.MissingOf(_pairs, vertex))),
            (figures.Pins, figures.Forbidden, figures.Missing));
        Assert.Equal(options.HasValues ? _pairs.Sum(pair => Rules.Edges[pair]) : null, figures.Total);
        double? period = figures.Settled ? null : NextPeriod;
        Assert.Equal((_model.Now, new[] { period, _model.NextDue }.Min()), (figures.Time, figures.NextDue));
        Assert.True(_graph.CurrentOptions.StoresOnlyPairs || figures.Edges == Rules.Edges.Count);
        Assert.Equal(Rules.Pools.Values.Order(), _graph.GetPools().Select(pool => pool.Capacity).Order());
        Assert.Equal(
            Rules.Vertices.Select(v => (v, Rules.CapacityOf(v), Rules.MinimumOf(v), Rules.RulesOf(v).Priority))
                .ToHashSet(),
            [.. _graph.GetVertices().Select(v => (v.Vertex, v.Capacity, v.Minimum, (double?)v.Priority))]);
        if (figures.Settled && !_graph.CurrentOptions.StoresOnlyPairs)
        {
            new CertificateChecker(Rules, _pairs, _graph.GetCertificate()).Check();
        }
    }

    /// <summary>The snapshot is judged as an import would be.</summary>
    private void Restart()
    {
        (GraphFigures figures, _graph) = (_graph.Figures, new DynamicMatching(options));
        _snapshot.Updates.ForEach(
            batch => _graph.Engine.RestoreUpdates(_graph.Engine.PlanRestoring(batch, wasAccepted: false)));
        _graph.Engine.RestorePairs(new(), _snapshot.Pairs);
        foreach ((UpdateBatch batch, Delta delta) in _journal)
        {
            _graph.Engine.RestoreUpdates(batch);
            _graph.Engine.RestorePairs(delta.RemovedIds, delta.AddedIds);
            _graph.Engine.RestoreOffers(delta.Offers);
        }

        _graph.Classes.Apply(_graph.Engine.BeginResume(figures.Revision, figures.Updates, figures.Ignored, true));
        _graph.Engine.FinishResume(figures.Settled);
    }
}
