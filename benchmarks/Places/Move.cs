using System.Globalization;
using MatchingGrpc.Client;
using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Places;

/// <summary>A vertex comes or moves to a position, or without one goes.</summary>
internal sealed record Move(string Id, Side Side, double[]? Position)
{
    public PlaceSettings? Settings { get; init; }

    public VertexSettings? Rules { get; init; }

    /// <summary>Reads a row of <c>op,id,side,x1,x2...</c>.</summary>
    public static Move Parse(string row) => row.Split(',') is [string op, string id, string side, .. string[] at]
        ? new(
            id,
            side == "right" ? Side.Right : Side.Left,
            op == "place" ? [.. at.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))] : null)
        : throw new BenchmarkException($"a row is not op,id,side,x1,x2...: {row}");

    public string ToRow(Space space, bool bipartite) =>
        $"{(Position is null ? "remove" : "place")},{Id},{(!bipartite ? "" : Side == Side.Left ? "left" : "right")},"
        + string.Join(
            ',', Position?.Select(x => x.ToString(CultureInfo.InvariantCulture)) ?? new string[space.Dimensions]);

    public UpdateBatch AddTo(UpdateBatch batch) =>
        Position is null ? batch.RemoveVertex(Id, Side)
        : Rules is null ? batch.Place(Id, Side, Position, Settings)
        : batch.Place(Id, Side, Position, Settings).SetVertex(Id, Side, Rules);

    public BatchBuilder AddTo(BatchBuilder batch)
    {
        V1.Side side = Side == Side.Left ? V1.Side.Left : V1.Side.Right;
        return Position is null ? batch.RemoveVertex(Id, side) : batch.Place(Id, side, Position);
    }
}
