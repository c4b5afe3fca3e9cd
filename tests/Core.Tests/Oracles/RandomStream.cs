using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Tests.Oracles;

/// <summary>
/// Seeded batches that swell and drain a graph. Some updates are ignored, some delete matched edges, and ids are
/// short and long. The seed also picks the shape: even, with hubs, or local.
/// </summary>
internal sealed class RandomStream(int seed, int vertices, int maxEdges, int maxBatch)
{
    private readonly Random _random = new(seed);
    private readonly List<(string U, string V)> _inserted = [];
    private bool _draining;

    public List<Update> Next(IReadOnlyCollection<Pair> pairs) =>
        [.. Enumerable.Range(0, _random.Next(maxBatch + 1)).Select(_ => NextUpdate(pairs))];

    private static string Id(int number) => (number % 4) switch
    {
        0 => $"rider-{number}-of-a-long-name",
        1 => $"é{number}",
        _ => $"{number}",
    };

    private Update NextUpdate(IReadOnlyCollection<Pair> pairs)
    {
        _draining = _inserted.Count >= maxEdges || (_draining && _inserted.Count > maxEdges / 3 * (seed % 3));
        (string u, string v) = NextEnds();
        switch (_random.Next(100))
        {
            case < 1 when _random.Next(1 + (maxEdges / vertices)) == 0:
                return new Update(UpdateKind.RemoveVertex, seed % 2 == 0 ? u : "", seed % 2 == 0 ? "" : v);
            case < 3:
                return Update.Delete(u, v);
            case < 10 when pairs.Count > 0:
                Pair pair = pairs.ElementAt(_random.Next(pairs.Count));
                return Update.Delete(pair.U, pair.V);
            case int roll when roll < (_draining ? 75 : 30) && _inserted.Count > 0:
                int index = _random.Next(_inserted.Count);
                (u, v) = _inserted[index];
                _inserted[index] = _inserted[^1];
                _inserted.RemoveAt(_inserted.Count - 1);
                return Update.Delete(u, v);
            default:
                _inserted.Add((u, v));
                return Update.Insert(u, v);
        }
    }

    private (string U, string V) NextEnds()
    {
        int u = _random.Next(vertices);
        int v = (seed / 3 % 3) switch
        {
            0 => _random.Next(vertices),
            1 => (int)(vertices * Math.Pow(_random.NextDouble(), 4)),
            _ => (u + _random.Next(1 + (2 * maxEdges / vertices))) % vertices,
        };
        return (Id(u), Id(v));
    }
}
