using MatchingGrpc.Core.Hosting;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core;

/// <summary>A short made-up stream that passes through every stage, with a dense core and a sparse fringe.</summary>
internal static class WarmUpStream
{
    private const int Batches = 96;
    private const int Window = 3000;

    public static void Run(MatchingOptions options)
    {
        var matching = new DynamicMatching(options);
        var batch = new UpdateBatch();
        var delta = new Delta();
        for (int step = 0; step < 64 * Batches; step++)
        {
            Add(batch, options.HasValues ? UpdateKind.SetValue : UpdateKind.Insert, step);
            if (step >= Window)
            {
                Add(batch, UpdateKind.Delete, step - Window);
            }

            if (step % 64 == 63)
            {
                matching.Apply(batch, delta);
                batch.Clear();
            }
        }

        RunLookahead(matching, batch, delta);
    }

    /// <summary>An engine would wait for the other thread while that compiles the look-ups.</summary>
    private static void RunLookahead(DynamicMatching matching, UpdateBatch batch, Delta delta)
    {
        for (int step = 64 * Batches; batch.Count < Engine.LeastToOverlap; step--)
        {
            Add(batch, UpdateKind.Delete, step);
        }

        Engine engine = matching.Engine;
        engine.Apply(engine.Plan(batch), overlap: job => job(batch));
        matching.Classes.Apply(engine.Route());
        engine.Finish(delta);
        matching.Apply(batch, delta);
    }

    private static void Add(UpdateBatch batch, UpdateKind kind, int step)
    {
        uint hash = Collections.Hashing.Mix((ulong)step, 0);
        uint range = step % 2 == 0 ? 63u : 1023u;
        (uint u, uint v) = (hash & range, (hash >> 16) & range);
        batch.Add(kind, [(byte)(u & 127), (byte)(u >> 7)], [(byte)(v & 127), (byte)(v >> 7)], hash % 97);
    }
}
