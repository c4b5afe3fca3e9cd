using System.Buffers.Text;
using MatchingGrpc.Core;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Benchmarks.Workloads;

/// <summary>Turns updates between numbered vertices into batches with decimal ids.</summary>
internal static class Batches
{
    public static IEnumerable<UpdateBatch> Of(IEnumerable<Change> changes) =>
        changes.Chunk(UpdateFile.BatchSize).Select(chunk => One(chunk));

    public static UpdateBatch One(IEnumerable<Change> changes)
    {
        var batch = new UpdateBatch();
        foreach (Change change in changes)
        {
            Add(batch, change);
        }

        return batch;
    }

    public static void Add(UpdateBatch batch, Change change, double? value = null)
    {
        Span<byte> u = stackalloc byte[11];
        Span<byte> v = stackalloc byte[11];
        Utf8Formatter.TryFormat(change.U, u, out int uLength);
        Utf8Formatter.TryFormat(change.V, v, out int vLength);
        UpdateKind kind = !change.Insert ? UpdateKind.Delete : value is null ? UpdateKind.Insert : UpdateKind.SetValue;
        batch.Add(kind, u[..uLength], v[..vLength], change.Insert ? value ?? 0 : 0);
    }
}
