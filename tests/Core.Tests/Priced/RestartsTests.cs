using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Priced.General;

namespace MatchingGrpc.Core.Tests.Priced;

public sealed class RestartsTests
{
    private const int Edges = 100_000;
    private const int Large = 1000;

    private readonly Restarts _restarts;

    public RestartsTests()
    {
        var graph = new DynamicGraph();
        graph.ReserveVertices(Edges + 1);
        for (int vertex = 0; vertex < Edges; vertex++)
        {
            graph.Insert(vertex, vertex + 1);
        }

        _restarts = new Restarts(graph, GeneralTuning.Default);
        _restarts.Solved(5 * Edges);
    }

    [Fact]
    public void A_repair_may_take_less_than_a_solve_from_nothing() =>
        Assert.InRange(_restarts.WorkLimit, 3 * Edges, 5 * Edges);

    [Fact]
    public void Batches_that_are_always_abandoned_seldom_try_and_smaller_ones_still_do()
    {
        Assert.InRange(CountTries(100, _ => true), 5, 15);
        Assert.True(_restarts.ShouldRepair(Large / 8, Large / 8));
    }

    [Fact]
    public void One_abandoned_repair_in_ten_stops_none() =>
        Assert.Equal(100, CountTries(100, batch => batch % 10 == 0));

    [Fact]
    public void Repairs_return_once_they_are_cheap_again()
    {
        CountTries(100, _ => true);
        Assert.InRange(CountTries(100, _ => false), 80, 100);
    }

    private int CountTries(int batches, Func<int, bool> isAbandoned)
    {
        int tries = 0;
        for (int batch = 0; batch < batches; batch++)
        {
            if (_restarts.ShouldRepair(Large, Large))
            {
                tries++;
                _restarts.Tried(Large, isAbandoned(batch) ? _restarts.WorkLimit + 1 : _restarts.WorkLimit / 2);
            }
        }

        return tries;
    }
}
