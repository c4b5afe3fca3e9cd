namespace MatchingGrpc.Core.Tests.Places;

/// <summary>A graph with places as plain lists, which makes random updates and says what edges they leave.</summary>
internal sealed class PlaceModel(MatchingOptions options, Random random, int vertices, bool hasRules = true)
{
    private readonly Dictionary<Vertex, (double[] At, PlaceSettings Settings)> _places = [];
    private readonly Dictionary<Vertex, VertexSettings> _rules = [];
    private readonly HashSet<(Vertex U, Vertex V)> _pins = [];
    private readonly HashSet<(Vertex U, Vertex V)> _forbidden = [];
    private readonly Space _space = options.Space!;

    /// <summary>The middle of the places. On the earth they lie within some kilometres of it.</summary>
    public (double First, double Second) Centre { get; init; }

    public bool HasStretchedPin => _pins.Any(pin => !Fits(pin));

    public IEnumerable<(Vertex U, Vertex V)> Edges =>
        from u in _places.Keys
        from v in _places.Keys
        where (u, v) == Join(u, v) && u != v && (!options.Bipartite || u.Side != v.Side)
        where Fits((u, v)) || _pins.Contains((u, v))
        select (u, v);

    public bool IsPlaced(Vertex vertex) => _places.ContainsKey(vertex);

    public (Vertex U, Vertex V) EdgeOf(Pair pair) =>
        Join(new Vertex(pair.U), new Vertex(pair.V, options.Bipartite ? Side.Right : Side.Left));

    public double Length((Vertex U, Vertex V) edge)
    {
        (double[] a, double[] b) = (_places[edge.U].At, _places[edge.V].At);
        double length = _space.Earth ? Haversine(a, b) : Math.Sqrt(a.Zip(b, (x, y) => (x - y) * (x - y)).Sum());
        return Math.Round(length);
    }

    /// <summary>What is to be greatest, once the minimums and the number of pairs are settled.</summary>
    public double WorthOf(IEnumerable<Pair> pairs) =>
        pairs.Select(EdgeOf)
            .Sum(edge => PriorityOf(edge.U) + PriorityOf(edge.V) - (options.HasValues ? Length(edge) : 0))
        - pairs.Select(EdgeOf).SelectMany(edge => new[] { edge.U, edge.V }).CountBy(end => end)
            .Sum(end => options.BalanceOf(end.Key.Side) * end.Value * (end.Value - 1) / 2);

    /// <summary>The same graph, sent as edges.</summary>
    public DynamicMatching AsEdges()
    {
        var batch = new UpdateBatch();
        foreach (Vertex vertex in _places.Keys.Union(_rules.Keys))
        {
            batch.SetVertex(vertex.Id, vertex.Side, _rules.GetValueOrDefault(vertex));
        }

        foreach ((Vertex u, Vertex v) in Edges)
        {
            double value = options.Objective == Objective.Cost ? Length((u, v)) : -Length((u, v));
            _ = options.HasValues ? batch.SetValue(u.Id, v.Id, value) : batch.Insert(u.Id, v.Id);
        }

        _forbidden.ToList().ForEach(pair => batch.Forbid(pair.U.Id, pair.V.Id));
        _pins.ToList().ForEach(pair => batch.Pin(pair.U.Id, pair.V.Id));
        var twin = new DynamicMatching(
            options with { Space = null, SolveEvery = null, Decimals = options.HasValues ? 0 : null });
        twin.Apply(batch);
        return twin;
    }

    public UpdateBatch NextBatch(int size)
    {
        var batch = new UpdateBatch();
        while (batch.Count < size)
        {
            Add(batch, AnyVertex(), random.Next(20));
        }

        return batch;
    }

    private static (Vertex U, Vertex V) Join(Vertex a, Vertex b) =>
        (a.Side == b.Side ? string.CompareOrdinal(a.Id, b.Id) < 0 : a.Side == Side.Left) ? (a, b) : (b, a);

    private static double Haversine(double[] a, double[] b)
    {
        double north = double.SinPi((a[0] - b[0]) / 360);
        double east = double.SinPi((a[1] - b[1]) / 360);
        double cosines = double.CosPi(a[0] / 180) * double.CosPi(b[0] / 180);
        return 2 * 6_371_008.8 * Math.Asin(Math.Sqrt((north * north) + (cosines * east * east)));
    }

    private double PriorityOf(Vertex vertex) => _rules.GetValueOrDefault(vertex)?.Priority ?? 0;

    private bool Fits((Vertex U, Vertex V) edge) => Accepts(edge.U, edge.V) && Accepts(edge.V, edge.U);

    private bool Accepts(Vertex vertex, Vertex other) =>
        _places[vertex].Settings is var own && Length((vertex, other)) <= (own.Reach ?? _space.Reach ?? 1e18)
        && !(own.Needs ?? []).Except(_places[other].Settings.Tags ?? []).Any();

    private Vertex AnyVertex() => new($"v{random.Next(vertices)}", (Side)random.Next(options.Bipartite ? 2 : 1));

    private void Add(UpdateBatch batch, Vertex vertex, int choice)
    {
        (Vertex u, Vertex v) = Join(vertex, AnyVertex());
        bool isPair = u != v && (!options.Bipartite || u.Side != v.Side);
        bool arePlaced = isPair && _places.ContainsKey(u) && _places.ContainsKey(v);
        switch (choice)
        {
            case 0:
                batch.RemoveVertex(vertex.Id, vertex.Side);
                _places.Remove(vertex);
                _rules.Remove(vertex);
                _pins.RemoveWhere(pin => pin.U == vertex || pin.V == vertex);
                _forbidden.RemoveWhere(pair => pair.U == vertex || pair.V == vertex);
                break;
            case 1 or 2 or 3 when hasRules && arePlaced && Fits((u, v)) && !_forbidden.Contains((u, v))
                && !_pins.Any(pin => pin.U == u || pin.V == u || pin.U == v || pin.V == v):
                batch.Pin(u.Id, v.Id);
                _pins.Add((u, v));
                break;
            case 4 when _pins.Count > 1 && _pins.First() is var pin:
                batch.Unpin(pin.U.Id, pin.V.Id);
                _pins.Remove(pin);
                break;
            case 5 when hasRules && arePlaced && !_pins.Contains((u, v)):
                _ = _forbidden.Add((u, v)) || !_forbidden.Remove((u, v))
                    ? batch.Forbid(u.Id, v.Id)
                    : batch.Allow(u.Id, v.Id);
                break;
            case 6 or 7 when options.IsPriced:
                batch.SetVertex(vertex.Id, vertex.Side, _rules[vertex] = AnyRules());
                break;
            default:
                Place(batch, vertex);
                break;
        }
    }

    private VertexSettings AnyRules() => new()
    {
        Priority = random.Next(options.Objective == Objective.Value ? 3000 : 300),
        Capacity = options.HasCapacities ? random.Next(1, 4) : null,
        Minimum = options.LeftMinimum == 0 ? null : random.Next(2),
        Label = options.PerLabel is null ? null : $"label {random.Next(3)}",
    };

    private void Place(UpdateBatch batch, Vertex vertex)
    {
        PlaceSettings sent = new()
        {
            Reach = random.Next(6) == 0 ? random.GetItems([0, 900, 2500, double.PositiveInfinity], 1)[0] : null,
            Tags = random.Next(3) == 0 ? random.GetItems(["van", "ramp"], random.Next(4)) : null,
            Needs = random.Next(6) == 0 ? random.GetItems(["van", "ramp"], random.Next(3)) : null,
        };
        PlaceSettings kept = _places.GetValueOrDefault(vertex).Settings ?? new();
        double[] at = AnyPosition();
        batch.Place(vertex.Id, vertex.Side, at, sent);
        _places[vertex] = (at, new()
        {
            Reach = sent.Reach ?? kept.Reach,
            Tags = sent.Tags ?? kept.Tags,
            Needs = sent.Needs ?? kept.Needs,
        });
    }

    /// <summary>A coarse grid, so that there are ties, places at one spot, and distances right at a reach.</summary>
    private double[] AnyPosition()
    {
        if (!_space.Earth)
        {
            return [.. Enumerable.Range(0, _space.Dimensions).Select(_ => 300.0 * random.Next(-5, 6))];
        }

        double latitude = Math.Clamp(Centre.First + (0.003 * random.Next(-5, 6)), -90, 90);
        double longitude = Centre.Second + ((Math.Abs(Centre.First) == 90 ? 36 : 0.004) * random.Next(-5, 6));
        return [latitude, longitude > 180 ? longitude - 360 : longitude];
    }
}
