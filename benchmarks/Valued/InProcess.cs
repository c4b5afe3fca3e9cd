using System.Diagnostics;
using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>Measures the library in this process, for what the tool does not report. The objective is value.</summary>
internal sealed class InProcess
{
    private readonly Delta _delta = new();
    private DynamicMatching _matching;
    private int _mostEdges;

    public InProcess(bool bipartite)
    {
        var options = new MatchingOptions { Bipartite = bipartite, Objective = Objective.Value };
        DynamicMatching.WarmUp(options);
        GC.Collect();
        _matching = new DynamicMatching(options);
    }

    /// <summary>Lets go of the graph. Returns the heap that this frees, over the most edges that it has had.</summary>
    public double ReleaseBytesPerEdge()
    {
        MatchingOptions options = _matching.Options;
        long with = GC.GetTotalMemory(forceFullCollection: true);
        GC.KeepAlive(_matching);
        _matching = new DynamicMatching(options);
        return (double)(with - GC.GetTotalMemory(forceFullCollection: true)) / _mostEdges;
    }

    /// <summary>Returns the seconds of each batch.</summary>
    public List<double> Apply(ValuedStream stream, int batchSize = UpdateFile.BatchSize)
    {
        List<double> seconds = [];
        foreach (UpdateBatch batch in stream.Batches(batchSize))
        {
            long start = Stopwatch.GetTimestamp();
            _matching.Apply(batch, _delta);
            seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
            _mostEdges = Math.Max(_mostEdges, _matching.Figures.Edges);
        }

        return seconds;
    }
}
