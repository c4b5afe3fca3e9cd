using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Tests.Rules;

/// <summary>An update of any kind in plain form. One that names a vertex has it as U.</summary>
internal sealed record Step(UpdateKind Kind, Vertex U, Vertex V, long Number, (Vertex Other, long Value)[] List)
{
    /// <summary>A weight is a step's number over this, which is more than any vertex here has edges.</summary>
    private const double WeightScale = 16;

    public VertexSettings Settings { get; init; } = new();

    /// <summary>Of an added, set or placed vertex, of a conflict, or for which a declined pair is forbidden.</summary>
    public double? Ttl => Settings.Ttl;

    /// <summary>Of a place, whose position is the number.</summary>
    public double? Reach { get; init; }

    /// <summary>Of a pool or a label.</summary>
    public string Name { get; init; } = "";

    public GraphOption Option { get; init; }

    /// <summary>A negative number stands for infinity.</summary>
    public double OptionValue => Number < 0 ? double.PositiveInfinity : Number;

    public UpdateBatch AddTo(UpdateBatch batch, MatchingOptions options) => Kind switch
    {
        UpdateKind.Insert => batch.Insert(U.Id, V.Id),
        UpdateKind.Delete => batch.Delete(U.Id, V.Id),
        UpdateKind.RemoveVertex => batch.RemoveVertex(U.Id, U.Side),
        UpdateKind.SetWeight => batch.SetWeight(U.Id, V.Id, Number / WeightScale),
        UpdateKind.SetValue => batch.SetValue(U.Id, V.Id, Number),
        UpdateKind.Pin => batch.Pin(U.Id, V.Id),
        UpdateKind.PinIfPaired => batch.Pin(U.Id, V.Id, ifPaired: true),
        UpdateKind.Unpin => batch.Unpin(U.Id, V.Id),
        UpdateKind.SetCapacity => batch.SetCapacity(U.Id, U.Side, (int)Number),
        UpdateKind.SetEdges => options.HasValues
            ? batch.SetValuedEdges(U.Id, List.Select(n => (n.Other.Id, (double)n.Value)), U.Side)
            : batch.SetEdges(U.Id, List.Select(n => n.Other.Id), U.Side),
        UpdateKind.AddVertex when Ttl is double ttl => batch.AddExpiringVertex(U.Id, U.Side, ttl),
        UpdateKind.AddVertex => batch.AddVertex(U.Id, U.Side),
        UpdateKind.SetVertex => batch.SetVertex(U.Id, U.Side, Settings),
        UpdateKind.SetPool => batch.SetPool(Name, (int)Number),
        UpdateKind.SetLabel => batch.SetLabel(Name, (int)Number),
        UpdateKind.Forbid when Ttl is double ttl => batch.Forbid(U.Id, V.Id, ttl),
        UpdateKind.Forbid => batch.Forbid(U.Id, V.Id),
        UpdateKind.Allow => batch.Allow(U.Id, V.Id),
        UpdateKind.SetOption => batch.SetOption(Option, OptionValue),
        UpdateKind.Place =>
            batch.Place(U.Id, U.Side, [Number], new() { Reach = Reach, Ttl = Ttl, Later = Settings.Later }),
        UpdateKind.Accept => batch.Accept(Number),
        UpdateKind.Decline => batch.Decline(Number, Ttl),
        _ => throw new NotSupportedException($"A step is never of the kind {Kind}."),
    };
}
