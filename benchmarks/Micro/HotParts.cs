using BenchmarkDotNet.Attributes;
using MatchingGrpc.Benchmarks.Workloads;
using MatchingGrpc.Core;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Paper.Rounding;

namespace MatchingGrpc.Benchmarks.Micro;

/// <summary>The parts that every update passes. Times and allocations are per id, edge or update.</summary>
public class HotParts
{
    private const int Edges = 200 * UpdateFile.BatchSize;
    private const int Vertices = 100_000;
    private const int DenseVertices = 2000;

    private readonly VertexIds _ids = new(bipartite: false);
    private readonly DynamicGraph _graph = new();
    private readonly DynamicMatching _matching = new();
    private readonly Delta _delta = new();
    private readonly int[] _found = new int[2 * Edges];
    private readonly int[] _keep = new int[Edges];
    private readonly Change[] _edges = [.. Streams.Of(Workload.Hubs, 1, 1).Take(Edges)];
    private readonly UpdateBatch _all;
    private readonly UpdateBatch[] _upAndDown;
    private readonly RoundEdge[] _dense;

    public HotParts()
    {
        _all = Batches.One(_edges);
        _upAndDown = [.. Batches.Of(_edges.Concat(_edges.Select(edge => edge with { Insert = false })))];
        _dense = [.. Streams.Of(Workload.Dense, 0.25, 1).Take(Edges).Select((e, i) => new RoundEdge(e.U, e.V, i))];
        _graph.ReserveVertices(Vertices);
        for (int place = 0; place < _found.Length; place++)
        {
            _ids.Resolve(_all.Ids, place, Side.Left, create: true);
        }
    }

    [Benchmark(OperationsPerInvoke = 2 * Edges)]
    public void LookUpId() => _ids.Find(_all.Ids, 0, _found);

    [Benchmark(OperationsPerInvoke = 2 * Edges)]
    public void InsertOrDeleteEdge()
    {
        foreach (Change edge in _edges)
        {
            _graph.Insert(edge.U, edge.V);
        }

        foreach (Change edge in _edges)
        {
            _graph.Delete(edge.U, edge.V);
        }
    }

    [Benchmark(OperationsPerInvoke = Edges)]
    public int SplitDegrees() => DegreeSplit.Run(_dense, DenseVertices, _keep).Sum();

    [Benchmark(OperationsPerInvoke = 2 * Edges)]
    public void WholePipeline()
    {
        foreach (UpdateBatch batch in _upAndDown)
        {
            _matching.Apply(batch, _delta);
        }
    }
}
