using System.Text;
using System.Text.Unicode;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Updates;

/// <summary>Judges each update by itself and by the graph's options, whatever the graph holds.</summary>
internal sealed class UpdateChecker(MatchingOptions options)
{
    private const string NeedsValue = "this graph has values, so each edge needs one";
    private const string TakesNoValue = "only a graph with the objective value, cost or pairs-then-value takes values";

    private readonly ValueUnits _units = options.Units;

    // With ids that are ASCII and not empty, and a value that fits, these need no closer look.
    private readonly uint _plainKinds =
        UpdateKind.Delete.Bit() | (options.HasValues ? UpdateKind.SetValue : UpdateKind.Insert).Bit();

    /// <exception cref="InvalidBatchException">The batch must be refused.</exception>
    public void Check(UpdateBatch batch)
    {
        IdPairs ids = batch.Ids;
        ReadOnlySpan<UpdateKind> kinds = batch.Kinds;
        ReadOnlySpan<int> offsets = ids.Offsets;
        uint plain = Ascii.IsValid(ids.Bytes.AsSpan(0, ids.ByteCount)) ? _plainKinds : 0;
        for (int i = 0; i < kinds.Length; i++)
        {
            int between = offsets[(2 * i) + 1];
            bool doubtful = (plain & kinds[i].Bit()) == 0
                || offsets[2 * i] == between || between == offsets[(2 * i) + 2]
                || (kinds[i] == UpdateKind.SetValue && !_units.Fits(batch.Number(i)));
            if (doubtful && FindFault(batch, i) is string cause)
            {
                throw new InvalidBatchException(BatchFault.BadUpdate, i, cause);
            }
        }
    }

    private static string? FaultOfId(ReadOnlySpan<byte> id) =>
        id.IsEmpty ? "a vertex id is empty" : Utf8.IsValid(id) ? null : "a vertex id is not valid UTF-8";

    private static string EdgeAt(UpdateBatch batch, int index)
    {
        (string u, string v) = batch.Ids.Decode(index);
        return $"the edge '{u}' - '{v}'";
    }

    private string? FindFault(UpdateBatch batch, int index) =>
        (batch.Kinds[index].NamesVertex()
            ? FaultOfId(batch.VertexOf(index))
            : FaultOfId(batch.Ids.U(index)) ?? FaultOfId(batch.Ids.V(index)))
        ?? batch.Kinds[index] switch
        {
            UpdateKind.Insert => options.HasValues ? $"{EdgeAt(batch, index)} has no value, but {NeedsValue}" : null,
            UpdateKind.Delete or UpdateKind.RemoveVertex or UpdateKind.Unpin => null,
            UpdateKind.SetWeight => FaultOfWeight(batch, index),
            UpdateKind.SetValue => !options.HasValues ? TakesNoValue
                : _units.Fits(batch.Number(index)) ? null
                : $"the value of {EdgeAt(batch, index)} {_units.Misfit(batch.Number(index))}",
            UpdateKind.Pin or UpdateKind.PinIfPaired => options.Algorithm == Algorithm.Decremental
                ? "a decremental graph takes no pins, as unpinning would insert edges after deleting them"
                : null,
            UpdateKind.SetCapacity => FaultOfCapacity(batch.Number(index)),
            UpdateKind.SetEdges => options.Algorithm == Algorithm.Decremental
                ? "a decremental graph cannot replace a vertex's edges, as that inserts and deletes at once"
                : FaultOfNeighbours(batch, index),
            UpdateKind.AddVertex =>
                options.DeclaredVertices ? null : "only a graph with declared vertices has vertices added",
        };

    private string? FaultOfWeight(UpdateBatch batch, int index) =>
        options.Algorithm != Algorithm.Supplied ? "only a graph with the algorithm supplied takes weights"
        : batch.Number(index) is >= 0 and <= 1 ? null
        : FormattableString.Invariant(
            $"the weight of {EdgeAt(batch, index)} must be from 0 to 1, not {batch.Number(index)}");

    private string? FaultOfCapacity(double capacity) =>
        !options.Bipartite ? MatchingOptions.CapacitiesNeedSides
        : !options.HasCapacities ? "only a graph that was created with capacities takes one for a vertex"
        : capacity < 0 ? FormattableString.Invariant($"a capacity must be at least 0, not {capacity}")
        : null;

    private string? FaultOfNeighbours(UpdateBatch batch, int index)
    {
        (int start, int end) = batch.NeighboursOf(index);
        for (int k = start; k < end; k++)
        {
            string? fault = FaultOfId(batch.Neighbours.U(k)) ?? (batch.NeighbourValue(k), options.HasValues) switch
            {
                (null, true) => $"the neighbour '{batch.Neighbours.Decode(k).U}' has no value, but {NeedsValue}",
                (not null, false) => TakesNoValue,
                (double value, true) when !_units.Fits(value) =>
                    $"the value of the neighbour '{batch.Neighbours.Decode(k).U}' {_units.Misfit(value)}",
                _ => null,
            };
            if (fault is not null)
            {
                return fault;
            }
        }

        return null;
    }
}
