using MatchingGrpc.Core.Editing;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Planning.Updates;

/// <summary>Adds or moves a vertex. Its edges follow at the batch's end, once however often it has moved.</summary>
internal sealed class PlaceVertex : Meaning
{
    private const int MaxNames = 64;

    public override string? FindFault(Update update, MatchingOptions options)
    {
        (double[] position, PlaceSettings settings) = update.Batch.PlacingOf(update.Index);
        return options.Space is not { } space ? "only a graph that was created with a space takes places"
            : position.Length != space.Dimensions
                ? $"the position has {position.Length} coordinates, and the graph's space has {space.Dimensions}"
            : settings.Reach is double reach and not >= 0 ? $"a reach must be at least 0, not {Invariant(reach)}"
            : FaultOfPosition(position, space, options.Units)
                ?? Waits.FaultOfTtl(settings.Ttl, options)
                ?? Waits.FaultOfLater(settings.Later, options)
                ?? FaultOfNames("tags", settings.Tags)
                ?? FaultOfNames("needs", settings.Needs);
    }

    public override void Plan(Update update, Draft draft)
    {
        int vertex = draft.VertexOf(update, create: true);
        Placing placing = update.Batch.PlacingOf(update.Index);
        Move(draft, vertex, placing);
        Waits.Set(draft, vertex, placing.Settings.Ttl, placing.Settings.Later);
    }

    public static void Move(Draft draft, int vertex, Placing placing)
    {
        OwnRules rules = draft.Vertices.RulesOf(vertex) ?? OwnRules.None;
        Places.Place place = draft.Geometry.Move(rules.Place, placing);
        if (rules.Place?.IsSameAs(place) != true)
        {
            draft.SetRules(vertex, rules with { Place = place });
        }
    }

    private static string? FaultOfPosition(double[] position, Space space, ValueUnits units)
    {
        // No two positions within this are further apart than a value may be.
        double most = Math.Floor(ValueUnits.MaxUnits / (2 * Math.Sqrt(position.Length)));
        foreach (double coordinate in position)
        {
            if (!double.IsFinite(coordinate))
            {
                return $"a coordinate must be a finite number, not {Invariant(coordinate)}";
            }

            if (!space.Earth && Math.Abs(coordinate) > units.ToValue((long)most))
            {
                return $"the coordinate {Invariant(coordinate)} is too far from 0 for distances with {units.Decimals} "
                    + "decimals; use fewer decimals or scale the positions";
            }
        }

        return !space.Earth ? null
            : Math.Abs(position[0]) > 90
                ? $"a latitude must be from -90 to 90, not {Invariant(position[0])}; it comes before the longitude"
            : Math.Abs(position[1]) > 360 ? $"a longitude must be from -360 to 360, not {Invariant(position[1])}"
            : null;
    }

    private static string? FaultOfNames(string what, IReadOnlyList<string>? names) =>
        names?.Count > MaxNames ? $"the vertex has {names.Count} {what}, and the limit is {MaxNames}"
        : names?.Select(name => FaultOfName("tag", name)).FirstOrDefault(fault => fault is not null);
}
