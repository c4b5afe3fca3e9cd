using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Tests.Priced;

public sealed class IndexedHeapTests
{
    [Fact]
    public void The_top_has_the_least_key_through_any_changes()
    {
        const int Items = 200;
        var random = new Random(1);
        var heap = new IndexedHeap<long>();
        var keys = new Dictionary<int, long>();
        heap.Reserve(Items);
        for (int step = 0; step < 20_000; step++)
        {
            int item = random.Next(Items);
            switch (random.Next(1000))
            {
                case 0:
                    heap.Clear();
                    keys.Clear();
                    break;
                case < 150:
                    heap.Remove(item);
                    keys.Remove(item);
                    break;
                case < 300 when keys.Count > 0:
                    long least = keys.Values.Min();
                    Assert.Equal((least, least), (heap.TopKey, keys[heap.Top]));
                    keys.Remove(heap.Pop());
                    break;
                default:
                    heap.Set(item, keys[item] = random.Next(-50, 50));
                    Assert.Equal(keys[item], heap.KeyOf(item));
                    break;
            }

            Assert.Equal((keys.Count, keys.ContainsKey(item)), (heap.Count, heap.Contains(item)));
        }
    }
}
