using System.Text;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Hosting;

/// <summary>
/// Reads a page of a list that is ordered by side and then by <see cref="NaturalOrder"/>. A page is named by the row
/// next to it and not by a position, so paging through a graph that changes neither skips nor repeats a row that stays.
/// It takes one pass over the list, and keeps only the page.
/// </summary>
internal sealed class Lister(WholeGraph graph, ListKind kind)
{
    /// <param name="edge">The row after which the page starts, or before which it ends. It need not exist.</param>
    /// <param name="backwards">Whether the page ends before <paramref name="edge"/>.</param>
    /// <param name="take">The most rows.</param>
    public ListPage Read(ListRow? edge, bool backwards, int take)
    {
        int direction = backwards ? -1 : 1;
        byte[] edgeId = Encoding.UTF8.GetBytes(edge?.Vertex.Id ?? "");
        byte[] edgeMate = Encoding.UTF8.GetBytes(edge?.Mate ?? "");
        var farthestFirst = Comparer<(int, int)>.Create((a, b) => direction * Compare(b, a));
        var nearest = new PriorityQueue<(int, int), (int, int)>(farthestFirst);
        (int count, int beyond) = (0, 0);
        foreach ((int, int) row in Rows())
        {
            count++;
            if (edge is null || direction * Compare(row, edge.Vertex.Side, edgeId, edgeMate) > 0)
            {
                if (++beyond <= take)
                {
                    nearest.Enqueue(row, row);
                }
                else
                {
                    nearest.EnqueueDequeue(row, row);
                }
            }
        }

        var rows = nearest.UnorderedItems.Select(item => item.Element).Order(Comparer<(int, int)>.Create(Compare));
        return new ListPage([.. rows.Select(Describe)], backwards ? beyond - nearest.Count : count - beyond, count);
    }

    private IEnumerable<(int Vertex, int Mate)> Rows() => kind switch
    {
        ListKind.Pairs => graph.Pairs().Select(LowerFirst),
        ListKind.Pins => graph.PinnedPairs().Select(LowerFirst),
        ListKind.Offers =>
            graph.PinnedPairs().Where(pin => graph.Timeline.HoldOf(pin.U, pin.V) is not null).Select(LowerFirst),
        ListKind.VerticesWithRoom =>
            from vertex in graph.Vertices
            where graph.MateCount(vertex) < graph.Rules.CapacityOf(vertex)
            select (vertex, VertexIds.None),
    };

    private (int, int) LowerFirst((int U, int V) pair) =>
        Compare((pair.U, VertexIds.None), (pair.V, VertexIds.None)) < 0 ? pair : (pair.V, pair.U);

    private int Compare((int Vertex, int Mate) a, (int Vertex, int Mate) b) =>
        Compare(a, graph.Ids.SideOf(b.Vertex), IdOf(b.Vertex), IdOf(b.Mate));

    private int Compare((int Vertex, int Mate) row, Side side, ReadOnlySpan<byte> id, ReadOnlySpan<byte> mate) =>
        graph.Ids.SideOf(row.Vertex) - side is int bySide and not 0 ? bySide
        : NaturalOrder.Compare(IdOf(row.Vertex), id) is int byId and not 0 ? byId
        : NaturalOrder.Compare(IdOf(row.Mate), mate);

    private ReadOnlySpan<byte> IdOf(int vertex) => vertex == VertexIds.None ? [] : graph.Ids.IdOf(vertex);

    private ListRow Describe((int Vertex, int Mate) row) => row.Mate == VertexIds.None
        ? new(graph.Ids.Decode(row.Vertex), "") { WaitingSince = WaitingSince(row.Vertex, row.Vertex) }
        : new(
            graph.Ids.Decode(row.Vertex),
            graph.Ids.Decode(row.Mate).Id,
            graph.ValueOf(row.Vertex, row.Mate),
            graph.Pins.Pairs.Contains(row.Vertex, row.Mate))
        {
            Offer = graph.Timeline.HoldOf(row.Vertex, row.Mate)?.Offer,
            WaitingSince = WaitingSince(row.Vertex, row.Mate),
        };

    private double? WaitingSince(int u, int v) =>
        graph.Options.HasClock ? Milliseconds.ToSeconds(graph.Timeline.WaitingSince(u, v)) : null;
}
