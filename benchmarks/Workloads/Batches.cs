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
        Span<byte> u = stackalloc byte[11];
        Span<byte> v = stackalloc byte[11];
        foreach (Change change in changes)
        {
            Utf8Formatter.TryFormat(change.U, u, out int uLength);
            Utf8Formatter.TryFormat(change.V, v, out int vLength);
            batch.Add(change.Insert ? UpdateKind.Insert : UpdateKind.Delete, u[..uLength], v[..vLength]);
        }

        return batch;
    }
}
