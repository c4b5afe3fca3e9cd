using System.Diagnostics;
using MatchingGrpc.Core;

namespace MatchingGrpc.Benchmarks.Valued;

/// <summary>Measures the library in this process, for what the tool does not report.</summary>
internal sealed class InProcess
{
    private readonly Delta _delta = new();
    private DynamicMatching _matching;
    private int _mostEdges;

    /// <summary>For a graph with the objective value.</summary>
    public InProcess(bool bipartite)
        : this(new MatchingOptions { Bipartite = bipartite, Objective = Objective.Value })
    {
    }

    public InProcess(MatchingOptions options)
    {
        DynamicMatching.WarmUp(options);
        GC.Collect();
        _matching = new DynamicMatching(options);
    }

    public decimal? Total => _matching.Figures.Total;

    /// <summary>Lets go of the graph. Returns the heap that this frees, over the most edges that it has had.</summary>
    public double ReleaseBytesPerEdge()
    {
        MatchingOptions options = _matching.Options;
        long with = GC.GetTotalMemory(forceFullCollection: true);
        GC.KeepAlive(_matching);
        _matching = new DynamicMatching(options);
        return (double)(with - GC.GetTotalMemory(forceFullCollection: true)) / _mostEdges;
    }

    /// <summary>Returns the seconds of each batch. It stops once their sum has passed a limit.</summary>
    public List<double> Apply(ValuedStream stream, int batchSize = UpdateFile.BatchSize, double limit = double.MaxValue)
    {
        List<double> seconds = [];
        foreach (UpdateBatch batch in stream.Batches(batchSize))
        {
            long start = Stopwatch.GetTimestamp();
            _matching.Apply(batch, _delta);
            seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
            _mostEdges = Math.Max(_mostEdges, _matching.Figures.Edges);
            if ((limit -= seconds[^1]) < 0)
            {
                break;
            }
        }

        return seconds;
    }
}
