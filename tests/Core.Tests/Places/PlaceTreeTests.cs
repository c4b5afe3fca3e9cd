using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Places;

namespace MatchingGrpc.Core.Tests.Places;

public sealed class PlaceTreeTests
{
    /// <summary>The crowd drifts, grows and dwindles, so that all parts of the tree are built again.</summary>
    [Theory]
    [InlineData(1, false, 30)]
    [InlineData(2, false, 30)]
    [InlineData(2, false, 0)]
    [InlineData(2, true, 30)]
    [InlineData(7, false, 8)]
    public void A_tree_finds_the_edges_that_a_scan_finds_and_stays_shallow(int dimensions, bool earth, int spread)
    {
        var random = new Random(dimensions);
        var space = new Space { Dimensions = dimensions, Earth = earth, Reach = earth ? 9000 : 8 };
        var geometry = new Geometry(space, new ValueUnits(0));
        var index = new PlaceIndex(geometry, bipartite: false);
        var places = new Place?[1500];
        int edges = 0;
        for (int step = 0; step < 24_000; step++)
        {
            int vertex = random.Next(places.Length);
            Place? next = random.Next(20) < (step / 6000 % 2 == 0 ? 1 : 17) ? null : Any(places[vertex], step / 300);
            index.Move(vertex, Side.Left, places[vertex], next);
            places[vertex] = next;
            if (step % 60 == 0)
            {
                (Place probe, FlatList<(int, long)> found) = (Any(null, step / 300), new());
                index[Side.Left].FindEdges(probe, new TouchSet(), found);
                Assert.Equal(
                    from each in places.Index()
                    let length = each.Item is null ? Geometry.NoEdge : geometry.EdgeOf(probe, each.Item)
                    where length != Geometry.NoEdge
                    select (each.Index, length),
                    found.Span.ToArray().Order());
                Assert.InRange(DepthOf(index[Side.Left].Root), 0, 14);
                edges += found.Count;
            }
        }

        Assert.InRange(edges, 1000, int.MaxValue);

        Place Any(Place? former, int drift)
        {
            double scale = earth ? 0.01 : 1;
            double[] at = former is not null && spread > 0 && random.Next(2) == 0
                ? [.. former.Position.Select(x => x + (scale * random.Next(-1, 2)))]
                : [.. new int[dimensions].Select(_ => scale * ((spread * drift / 30) + random.Next(spread)))];
            return geometry.Move(former, new Placing(at, random.Next(30) switch
            {
                0 => new() { Reach = space.Reach * random.Next(3) },
                1 => new() { Needs = [$"{random.Next(3)}"] },
                2 => new() { Tags = [$"{random.Next(3)}"], Needs = [] },
                _ => new(),
            }));
        }
    }

    private static int DepthOf(PlaceNode? node) =>
        node is null ? 0 : 1 + Math.Max(DepthOf(node.Below), DepthOf(node.Above));
}
