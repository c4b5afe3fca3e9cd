using MatchingGrpc.Core.Collections;
using MatchingGrpc.Core.Graphs;
using MatchingGrpc.Core.Matchers;
using MatchingGrpc.Core.Places;

namespace MatchingGrpc.Core.Editing;

/// <summary>The rules of each vertex: its own, else those of its side, and those of its pool and its label.</summary>
internal sealed class VertexRules(MatchingOptions options, VertexIds ids, IPairs pins) : IRuleView
{
    private OwnRules?[] _own = [];

    public MatchingOptions Options { get; set; } = options;

    public Groups Groups { get; } = new();

    /// <summary>Null in a graph without a space.</summary>
    public PlaceIndex? Places { get; } = PlaceIndex.Of(options);

    public PlaceCounts PlaceCounts { get; private set; }

    public RuleUse Use { get; set; } = RuleUse.Of(options);

    public bool NeedsNetwork => Use.NeedsNetwork;

    public int PinCount => pins.Count;

    /// <inheritdoc cref="GraphFigures.FavouredVertices"/>
    public int FavouredCount { get; private set; }

    /// <summary>Whether a vertex exists even without edges.</summary>
    public bool Lasts(int vertex) => OwnOf(vertex) is not null;

    public OwnRules? OwnOf(int vertex) => (uint)vertex < (uint)_own.Length ? _own[vertex] : null;

    public int CapacityOf(int vertex) => OwnOf(vertex)?.Capacity ?? Options.CapacityOf(ids.SideOf(vertex));

    public int MinimumOf(int vertex) =>
        OwnOf(vertex)?.Minimum ?? Math.Min(Options.MinimumOf(ids.SideOf(vertex)), CapacityOf(vertex));

    public int PinsOf(int vertex) => pins.MateCount(vertex);

    public long PriorityOf(int vertex) => OwnOf(vertex)?.Priority ?? 0;

    public int OpenMinimumOf(int vertex) => Math.Max(0, MinimumOf(vertex) - PinsOf(vertex));

    public string? PoolOf(int vertex) => OwnOf(vertex)?.Pool;

    public int RoomOfPool(string pool) => Groups.PoolOf(pool).Capacity.GetValueOrDefault() - Groups.PoolOf(pool).Pins;

    public string? LimitedLabelOf(int vertex) =>
        OwnOf(vertex)?.Label is string label && LimitOf(label) is not null ? label : null;

    public int RoomForLabel(int vertex, string label) =>
        LimitOf(label).GetValueOrDefault() - (PinsOf(vertex) > 0 ? Groups.PinsWith(vertex, label) : 0);

    public int? LimitOf(string label) => Groups.OwnLimitOf(label) ?? Options.PerLabel;

    public void Set(int vertex, OwnRules? own)
    {
        (Side side, OwnRules? former) = (ids.SideOf(vertex), OwnOf(vertex));
        if (former?.Pool != own?.Pool || former?.Label != own?.Label)
        {
            Groups.Regroup(side, former, own, PinnedMatesOf(vertex));
        }

        Places?.Move(vertex, side, former?.Place, own?.Place);
        PlaceCounts = PlaceCounts.With(side, former, own);
        Arrays.Reserve(ref _own, vertex + 1);
        FavouredCount += Favours(own) - Favours(_own[vertex]);
        _own[vertex] = own;

        static int Favours(OwnRules? rules) => rules is { Minimum: > 0 } or { Priority: not 0 } ? 1 : 0;
    }

    private int[] PinnedMatesOf(int vertex) =>
        [.. Enumerable.Range(0, PinsOf(vertex)).Select(i => pins.Mate(vertex, i))];
}
