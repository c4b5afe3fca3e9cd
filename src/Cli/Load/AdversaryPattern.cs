using System.Globalization;
using MatchingGrpc.Client;
using MatchingGrpc.Raw;

namespace MatchingGrpc.Cli.Load;

/// <summary>
/// Deletes only edges that are matched, and puts in a random edge for each so that the degree stays. It must see
/// every delta of its graph before it makes the next batch.
/// </summary>
internal sealed class AdversaryPattern(int edges, int vertices, bool bipartite, int seed)
    : Pattern(edges, vertices, bipartite, seed)
{
    private readonly HashSet<Link> _edges = [];
    private readonly List<Link> _pairs = [];
    private readonly Dictionary<Link, int> _placeOfPair = [];

    /// <summary>The victims of the batch in flight. One that came back in the same batch would stay matched.</summary>
    private readonly HashSet<Link> _deleted = [];

    protected override int Count => _edges.Count;

    public override void Observe(MatchingDelta delta)
    {
        _deleted.Clear();
        for (var change = new ChangesReader(delta.EncodedChanges.Span); change.MoveNext();)
        {
            Link pair = Link.Between(
                int.Parse(change.U, CultureInfo.InvariantCulture), int.Parse(change.V, CultureInfo.InvariantCulture));
            if (change.Added)
            {
                _placeOfPair[pair] = _pairs.Count;
                _pairs.Add(pair);
            }
            else
            {
                Forget(pair);
            }
        }
    }

    protected override bool TryAdd(Link edge) => !_deleted.Contains(edge) && _edges.Add(edge);

    protected override bool TryChooseVictim(out Link edge)
    {
        if (_pairs.Count == 0)
        {
            edge = default;
            return false;
        }

        edge = _pairs[Random.Next(_pairs.Count)];
        Forget(edge);
        _edges.Remove(edge);
        _deleted.Add(edge);
        return true;
    }

    private void Forget(Link pair)
    {
        if (_placeOfPair.TryGetValue(pair, out int place))
        {
            _pairs[place] = _pairs[^1];
            _placeOfPair[_pairs[place]] = place;
            _pairs.RemoveAt(_pairs.Count - 1);
            _placeOfPair.Remove(pair);
        }
    }
}
