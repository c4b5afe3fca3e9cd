namespace MatchingGrpc.Core;

// The option of a graph with places.
public sealed partial record MatchingOptions
{
    /// <summary>Half the earth's circumference is about 2 * 10^7 metres, and a value is at most 10^15 units.</summary>
    private const int MaxDecimalsOnEarth = 7;

    /// <summary>
    /// Makes a graph that takes places in place of edges. An edge's value is its length, and shorter is better under
    /// every objective with values.
    /// </summary>
    public Space? Space { get; init; }

    /// <summary>Whether a lower value is the better one.</summary>
    internal bool ValuesAreCosts => Objective == Objective.Cost || Space is not null;

    /// <summary>Whether the matcher finds edges among the places as it needs them, so that few are stored.</summary>
    internal bool StoresOnlyPairs =>
        Space is not null && Bipartite && HasValues && !StoresAllEdges && PerLabel is null && !HasMaxStickiness;

    /// <summary>Set in a graph's current options once a rule has needed all its edges. Equality ignores it.</summary>
    internal bool StoresAllEdges { get; init; }

    private void ValidateSpace()
    {
        if (Space is not { Dimensions: int dimensions, Earth: bool earth, Reach: var reach })
        {
            return;
        }

        Require(dimensions is >= 1 and <= Space.MaxDimensions, $"dimensions must be from 1 to 32, not {dimensions}");
        Require(!earth || dimensions == 2, $"the earth has 2 dimensions, latitude and longitude, not {dimensions}");
        Require(reach is null or >= 0, $"a reach must be at least 0, not {reach}");
        Require(!earth || Units.Decimals <= MaxDecimalsOnEarth, $"metres on the earth take at most 7 decimals");
        Require(
            Algorithm is not (Algorithm.Decremental or Algorithm.Supplied),
            $"a graph with places derives its edges, so it cannot use the algorithm decremental or supplied");
    }
}
