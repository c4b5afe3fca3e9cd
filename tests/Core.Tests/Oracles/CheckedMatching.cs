using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Tests.Oracles;

/// <summary>Runs a graph beside a plain model of it, and checks the promises after every batch.</summary>
internal sealed class CheckedMatching(MatchingOptions options)
{
    private readonly Dictionary<Vertex, Vertex> _mates = [];
    private readonly HashSet<Pair> _pairs = [];

    public DynamicMatching Matching { get; set; } = new(options);

    public HashSet<(Vertex U, Vertex V)> Edges { get; } = [];

    /// <summary>The size of a maximum matching after the last batch.</summary>
    public int Maximum { get; private set; }

    public IReadOnlyCollection<Pair> Pairs => _pairs;

    public (Vertex U, Vertex V) EdgeOf(Pair pair) =>
        options.Bipartite ? (new(pair.U), new(pair.V, Side.Right))
        : string.CompareOrdinal(pair.U, pair.V) < 0 ? (new(pair.U), new(pair.V))
        : (new(pair.V), new(pair.U));

    public Delta Apply(IReadOnlyList<Update> updates) => Apply(updates, Matching.Apply);

    public Delta Apply(IReadOnlyList<Update> updates, Func<UpdateBatch, Delta> run)
    {
        Delta delta = run(Update.ToBatch(updates));
        HashSet<(Vertex, Vertex)> deleted = [];
        Assert.Equal(updates.Count, delta.Updates);
        Assert.Equal(updates.Count(update => !Model(update, deleted)), delta.Ignored);
        Maximum = MaximumMatching.Of(Edges);
        Pair[] undeleted = [.. _pairs.Where(pair => !deleted.Contains(EdgeOf(pair)) || Edges.Contains(EdgeOf(pair)))];
        CheckValid(delta);
        CheckSteady(delta, undeleted);
        CheckProven(delta.UpperBound);
        CheckNearMaximum(delta);
        CheckFigures(delta);
        return delta;
    }

    public void CheckProven(int upperBound)
    {
        Assert.InRange(upperBound, Maximum, int.MaxValue);
        Certificate certificate = Matching.GetCertificate();
        Assert.Equal(upperBound, certificate.UpperBound);
        Assert.Equal(upperBound, certificate.Separator.Count + certificate.Parts.Sum(part => part.Count / 2));
        Dictionary<Vertex, int> places = certificate.Parts.Prepend(certificate.Separator)
            .SelectMany((part, index) => part.Select(vertex => (vertex, index))).ToDictionary();
        Assert.DoesNotContain(Edges, edge =>
        {
            (int u, int v) = (places.GetValueOrDefault(edge.U, -1), places.GetValueOrDefault(edge.V, -2));
            return u != 0 && v != 0 && u != v;
        });
    }

    private bool Model(Update update, HashSet<(Vertex, Vertex)> deleted)
    {
        (Vertex U, Vertex V) edge = EdgeOf(new Pair(update.U, update.V));
        switch (update.Kind)
        {
            case UpdateKind.Delete:
                deleted.Add(edge);
                return Edges.Remove(edge);
            case UpdateKind.RemoveVertex:
                Vertex vertex = edge.U.Id.Length > 0 ? edge.U : edge.V;
                deleted.UnionWith(Edges.Where(other => other.U == vertex || other.V == vertex));
                return Edges.RemoveWhere(other => other.U == vertex || other.V == vertex) > 0;
            default:
                return edge.U != edge.V && Edges.Add(edge);
        }
    }

    private void CheckValid(Delta delta)
    {
        foreach (Pair pair in delta.Removed)
        {
            Assert.True(_pairs.Remove(pair), $"{pair} was removed but did not stand");
            _mates.Remove(EdgeOf(pair).U);
            _mates.Remove(EdgeOf(pair).V);
        }

        foreach (Pair pair in delta.Added)
        {
            (Vertex u, Vertex v) = EdgeOf(pair);
            Assert.True(_pairs.Add(pair) && _mates.TryAdd(u, v) && _mates.TryAdd(v, u), $"an end of {pair} is taken");
            Assert.Equal((v.Id, u.Id), (Matching.MateOf(u.Id, u.Side), Matching.MateOf(v.Id, v.Side)));
        }

        Assert.DoesNotContain(_pairs, pair => !Edges.Contains(EdgeOf(pair)));
        Assert.Equal(_pairs.Count, delta.Matching);
        Assert.True(_pairs.SetEquals(Matching.GetPairs()));
    }

    /// <summary>
    /// Flipping a path that adds a pair frees no vertex, and nothing else may break a pair that stands.
    /// </summary>
    private void CheckSteady(Delta delta, Pair[] undeleted)
    {
        Assert.Empty(delta.Added.Intersect(delta.Removed));
        Assert.DoesNotContain(undeleted.Select(EdgeOf), e => !_mates.ContainsKey(e.U) || !_mates.ContainsKey(e.V));
        Assert.True(delta.Matching > undeleted.Length || _pairs.SetEquals(undeleted), "pairs changed for no gain");
    }

    private void CheckNearMaximum(Delta delta)
    {
        if (options.Gap is double gap)
        {
            Assert.InRange(delta.Matching, (1 - gap) * delta.UpperBound, Maximum);
            Assert.DoesNotContain(Edges, edge => !_mates.ContainsKey(edge.U) && !_mates.ContainsKey(edge.V));
        }
        else
        {
            int possible = MaximumMatching.Of(Matching.GetSparsifier().Select(EdgeOf));
            Assert.InRange(delta.Matching, (1 - Matching.Engine.Stages.Tuning.MatcherGap) * possible, Maximum);
        }
    }

    private void CheckFigures(Delta delta)
    {
        GraphFigures figures = Matching.Figures;
        IReadOnlyList<Pair> sparsifier = Matching.GetSparsifier();
        Assert.Equal((delta.Revision, delta.Matching), (figures.Revision, figures.Matching));
        Assert.Equal(Edges.Count, figures.Edges);
        Assert.Equal(Edges.SelectMany(edge => new[] { edge.U, edge.V }).Distinct().Count(), figures.Vertices);
        Assert.Equal(sparsifier.Count, figures.SparsifierEdges);
        Assert.True(Edges.IsSupersetOf(sparsifier.Select(EdgeOf)));
    }
}
