using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Places;

namespace MatchingGrpc.Core.Editing;

/// <summary>
/// Writes a graph as the updates that build it, in an order in which each is accepted: changed options, pools, labels,
/// vertices, conflicts, edges or places, pins, offers and waits.
/// </summary>
internal sealed class GraphExport(WholeGraph graph)
{
    private readonly VertexIds _ids = graph.Ids;
    private readonly ValueUnits _units = graph.Options.Units;
    private UpdateBatch _batch = new();

    public static IEnumerable<UpdateBatch> Of(WholeGraph graph, int updatesPerBatch)
    {
        var export = new GraphExport(graph);
        foreach (UpdateBatch batch in export.AddEach().Where(batch => batch.Count == updatesPerBatch))
        {
            export._batch = new UpdateBatch();
            yield return batch;
        }

        if (export._batch.Count > 0)
        {
            yield return export._batch;
        }
    }

    /// <summary>Adds one update to the present batch for each step that is taken.</summary>
    private IEnumerable<UpdateBatch> AddEach()
    {
        Groups groups = graph.Rules.Groups;
        return Restore(graph.Timeline.Progress with { LastOffer = 0 })
            .Concat(graph.Rules.Options.ChangesFrom(graph.Options)
                .Select(option => _batch.SetOption(option, graph.Rules.Options.Get(option))))
            .Concat(groups.Pools.Select(pool => _batch.SetPool(pool.Key, pool.Value.Capacity.GetValueOrDefault())))
            .Concat(groups.LabelLimits.Select(label => _batch.SetLabel(label.Label, label.Limit)))
            .Concat(Vertices())
            .Concat(graph.Conflicts.All.Select(pair => AddConflict(pair.U, pair.V)))
            .Concat(graph.Options.Space is null ? Edges() : Places())
            .Concat(graph.PinnedPairs().Where(pin => !IsStretched(pin)).Select(Pin))
            .Concat(graph.Timeline.Holds.Select(hold => _batch.Restore(hold)))
            .Concat(Restore(graph.Timeline.Progress))
            .Concat(Waits());
    }

    private IEnumerable<UpdateBatch> Restore(Progress progress)
    {
        if (progress != new Progress(0, 0))
        {
            yield return _batch.Restore(progress);
        }
    }

    private IEnumerable<UpdateBatch> Waits() =>
        from vertex in graph.Options.HasClock ? graph.Vertices : []
        select _batch.Restore(_ids.Decode(vertex), graph.Timeline.WaitOf(vertex));

    private UpdateBatch AddConflict(int u, int v) => graph.Timeline.ConflictEndOf(u, v) is long end
        ? _batch.Forbid(
            _ids.Decode(u).Id, _ids.Decode(v).Id, Milliseconds.ToSeconds(end - graph.Timeline.Progress.Time))
        : Add(UpdateKind.Forbid, u, v);

    /// <summary>What the older kinds of update can say is said with them, so that older releases can read it.</summary>
    private IEnumerable<UpdateBatch> Vertices()
    {
        foreach (int vertex in graph.Vertices)
        {
            if (graph.Rules.OwnOf(vertex) is not OwnRules own)
            {
                continue;
            }

            // A place makes its vertex last, and is written later.
            if (own.Place is not null && (own = own with { Place = null }) == OwnRules.None)
            {
                continue;
            }

            Side side = _ids.SideOf(vertex);
            bool onlyLasts = own.Capacity is null && !graph.Options.DeclaredVertices;
            if (onlyLasts || own with { Capacity = null } != OwnRules.None)
            {
                yield return _batch.AddVertexSettings(_ids.IdOf(vertex), side, SettingsOf(own));
                continue;
            }

            if (graph.Options.DeclaredVertices)
            {
                yield return _batch.Add(UpdateKind.AddVertex, _ids.IdOf(vertex), side);
            }

            if (own.Capacity is int capacity)
            {
                yield return _batch.Add(UpdateKind.SetCapacity, _ids.IdOf(vertex), side, capacity);
            }
        }
    }

    private VertexSettings SettingsOf(OwnRules own) => new()
    {
        Capacity = own.Capacity,
        Minimum = own.Minimum,
        Priority = own.Priority == 0 ? null : _units.ToValue(own.Priority),
        Pool = own.Pool,
        Label = own.Label,
    };

    private IEnumerable<UpdateBatch> Edges()
    {
        UpdateKind plain = graph.Options.Algorithm == Algorithm.Supplied ? UpdateKind.SetWeight : UpdateKind.Insert;
        return graph.Options.HasValues
            ? graph.Edges().Select(edge => Add(UpdateKind.SetValue, edge.U, edge.V, _units.ToValue((long)edge.Number)))
            : graph.Edges().Select(edge => Add(plain, edge.U, edge.V, edge.Number));
    }

    /// <summary>A pin whose ends are now out of reach is made at one spot, before they move apart.</summary>
    private IEnumerable<UpdateBatch> Places()
    {
        foreach ((int u, int v) in graph.PinnedPairs().Where(IsStretched))
        {
            yield return Put(u, PlaceOf(u)!.Sent.Position, null);
            yield return Put(v, PlaceOf(u)!.Sent.Position, null);
            yield return Pin((u, v));
        }

        foreach (int vertex in graph.Vertices)
        {
            if (PlaceOf(vertex)?.Sent is (double[] position, PlaceSettings settings))
            {
                yield return Put(vertex, position, settings);
            }
        }
    }

    private Place? PlaceOf(int vertex) => graph.Rules.OwnOf(vertex)?.Place;

    private bool IsStretched((int U, int V) pin) =>
        graph.Rules.Places is { } places && places.Geometry.EdgeOf(PlaceOf(pin.U)!, PlaceOf(pin.V)!)
        == Geometry.NoEdge;

    private UpdateBatch Put(int vertex, double[] position, PlaceSettings? settings) =>
        _batch.Place(_ids.IdOf(vertex), _ids.SideOf(vertex), position, settings);

    private UpdateBatch Pin((int U, int V) pin) => Add(UpdateKind.Pin, pin.U, pin.V);

    private UpdateBatch Add(UpdateKind kind, int u, int v, double number = 0) =>
        _batch.Add(kind, _ids.IdOf(u), _ids.IdOf(v), number);
}
