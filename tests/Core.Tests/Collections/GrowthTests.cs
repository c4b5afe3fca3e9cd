using System.Text;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Tests.Collections;

/// <summary>The collections that grow in pieces, at sizes at which they have many.</summary>
public sealed class GrowthTests
{
    [Fact]
    public void A_paged_array_keeps_its_items_and_starts_new_ones_at_zero()
    {
        PagedArray<int> array = new();
        const int Length = 1_200_000;
        int nonZero = 0;
        for (int i = 0; i < Length; i += 7)
        {
            array.Reserve(i + 1);
            nonZero += array[i] == 0 ? 0 : 1;
            array[i] = i;
        }

        Assert.Equal(0, nonZero);
        Assert.DoesNotContain(Enumerable.Range(0, Length - 7), i => array[i] != (i % 7 == 0 ? i : 0));
    }

    [Fact]
    public void Blocks_never_overlap_while_pages_are_emptied_and_used_for_other_sizes()
    {
        var pool = new BlockPool<int>();
        var random = new Random(1);
        var blocks = new (int Start, int Size)[3000];
        for (int step = 0; step < 60_000; step++)
        {
            int owner = random.Next(blocks.Length);
            (int start, int size) = blocks[owner];
            if (size > 0)
            {
                Assert.False(pool.Items(start, size).ContainsAnyExcept(owner));
                pool.Return(start, size);
            }

            int longest = owner < 10 ? 40_000 : 4 << (step / 6000 % 7);
            size = BlockPool<int>.SizeFor(random.Next(longest));
            blocks[owner] = (pool.Rent(size), size);
            pool.Items(blocks[owner].Start, size).Fill(owner);
        }
    }

    [Fact]
    public void Ids_are_found_after_their_table_has_split_and_others_were_released()
    {
        const int Count = 150_000;
        var ids = new VertexIds(bipartite: false);
        static byte[] Id(int i) => Encoding.ASCII.GetBytes(i % 3 == 0 ? $"a long id, {i}" : $"{i}");
        for (int i = 0; i < Count; i++)
        {
            Assert.Equal(i, ids.Resolve(Id(i), Side.Left, create: true));
        }

        for (int i = 0; i < Count; i += 2)
        {
            ids.Release(i);
        }

        Assert.DoesNotContain(
            Enumerable.Range(0, Count), i => ids.Find(Id(i), Side.Left) != (i % 2 == 0 ? VertexIds.None : i));
    }

    [Fact]
    public void A_list_of_ids_is_found_by_side_although_long_ones_share_keys()
    {
        // A long id's key has 32 bits, so dozens of these collide, with known ids and with unknown ones.
        const int Count = 600_000;
        var ids = new VertexIds(bipartite: true);
        var list = new IdPairs();
        int[] expected = new int[2 * Count];
        for (int i = 0; i < Count; i++)
        {
            byte[] id = Encoding.ASCII.GetBytes(i < 1000 || i % 7 == 0 ? $"{i}" : $"a long id, {i}");
            list.Add(id, id);
            expected[2 * i] = i % 2 == 0 ? ids.Resolve(id, Side.Left, create: true) : VertexIds.None;
            expected[(2 * i) + 1] = i % 3 == 0 ? VertexIds.None : ids.Resolve(id, Side.Right, create: true);
        }

        int[] found = new int[expected.Length - 6];
        ids.Find(list, 6, found);

        Assert.True(expected.AsSpan(6).SequenceEqual(found));
    }
}
