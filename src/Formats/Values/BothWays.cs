using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats.Values;

/// <summary>
/// Warns if a matrix or lists give one edge of a graph without sides two values, one from each end. It remembers a
/// bounded number of edges.
/// </summary>
internal sealed class BothWays(Remarks remarks)
{
    private const int MaxEdges = 200_000;

    private readonly Dictionary<byte[], double> _waiting = new(ByteKeys.Comparer);
    private byte[] _key = [];

    public void Watch(ReadOnlySpan<byte> u, ReadOnlySpan<byte> v, double value, long line)
    {
        if (!remarks.IsNew(Doubt.Sides))
        {
            return;
        }

        var waiting = _waiting.GetAlternateLookup<ReadOnlySpan<byte>>();
        if (!waiting.Remove(ByteKeys.Join(v, u, ref _key), out _, out double other))
        {
            _ = _waiting.Count < MaxEdges && waiting.TryAdd(ByteKeys.Join(u, v, ref _key), value);
        }
        else if (other != value)
        {
            remarks.Warn(Doubt.Sides, line, FormattableString.Invariant(
                $"{Wording.Quote(v)} gives {Wording.Quote(u)} the value {other} and gets {value}, which replaces it")
                + "; if the two are on different sides, give --bipartite");
        }
    }
}
