using Google.Protobuf;
using MatchingGrpc.Core;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Wire;

// Each option of a graph on the wire, which is also how it is stored. A test takes every field of the message there
// and back, so one that is missing here does not pass.
internal static partial class CoreMessages
{
    /// <summary>Checks options, and spells them so that equal options are equal messages.</summary>
    /// <exception cref="RefusalException">The options cannot be used.</exception>
    public static GraphOptions Normalize(GraphOptions? given)
    {
        if (given is { HasGap: true, GapNone: true })
        {
            throw RefusalException.BadRequest("gap and gap_none contradict each other; set one");
        }

        try
        {
            MatchingOptions options = (given ?? new GraphOptions()).ToCore();
            options.Validate();
            return options.ToMessage();
        }
        catch (ArgumentException e)
        {
            throw RefusalException.BadRequest(e.Message);
        }
    }

    /// <exception cref="ArgumentException">The algorithm or the objective is unknown.</exception>
    public static MatchingOptions ToCore(this GraphOptions options)
    {
        var core = new MatchingOptions
        {
            Bipartite = options.Bipartite,
            Algorithm = Known(options.Algorithm, "algorithm") switch
            {
                V1.Algorithm.Unspecified or V1.Algorithm.Levels => Core.Algorithm.Levels,
                V1.Algorithm.Bands => Core.Algorithm.Bands,
                V1.Algorithm.Decremental => Core.Algorithm.Decremental,
                V1.Algorithm.Supplied => Core.Algorithm.Supplied,
            },
            Delta = options.HasDelta ? options.Delta : null,
            ClassRatio = options.HasClassRatio ? options.ClassRatio : null,
            Beta = options.HasBeta ? options.Beta : null,
            DegreeThreshold = options.HasDegreeThreshold ? options.DegreeThreshold : null,
            Laziness = options.HasLaziness ? options.Laziness : null,
            Bands = options.HasBands ? options.Bands : null,
            Objective = Known(options.Objective, "objective") switch
            {
                V1.Objective.Unspecified or V1.Objective.Pairs => Core.Objective.Pairs,
                V1.Objective.Value => Core.Objective.Value,
                V1.Objective.Cost => Core.Objective.Cost,
                V1.Objective.PairsThenValue => Core.Objective.PairsThenValue,
            },
            Decimals = options.HasDecimals ? options.Decimals : null,
            Stickiness = options.Stickiness,
            LeftCapacity = options.HasLeftCapacity ? options.LeftCapacity : null,
            RightCapacity = options.HasRightCapacity ? options.RightCapacity : null,
            DeclaredVertices = options.DeclaredVertices,
        };
        return options.GapNone ? core with { Gap = null } : options.HasGap ? core with { Gap = options.Gap } : core;
    }

    /// <summary>The options in the one spelling that a server returns.</summary>
    public static GraphOptions ToMessage(this MatchingOptions options)
    {
        var message = new GraphOptions
        {
            Bipartite = options.Bipartite,
            Algorithm = options.Algorithm switch
            {
                Core.Algorithm.Levels => options.IsPriced ? V1.Algorithm.Unspecified : V1.Algorithm.Levels,
                Core.Algorithm.Bands => V1.Algorithm.Bands,
                Core.Algorithm.Decremental => V1.Algorithm.Decremental,
                Core.Algorithm.Supplied => V1.Algorithm.Supplied,
            },
            GapNone = options.Gap is null,
            Objective = options.Objective switch
            {
                Core.Objective.Pairs => V1.Objective.Unspecified,
                Core.Objective.Value => V1.Objective.Value,
                Core.Objective.Cost => V1.Objective.Cost,
                Core.Objective.PairsThenValue => V1.Objective.PairsThenValue,
            },
            Stickiness = options.Stickiness == 0 ? 0 : options.Stickiness,
            DeclaredVertices = options.DeclaredVertices,
        };
        Set(GraphOptions.GapFieldNumber, options.Gap);
        Set(GraphOptions.DeltaFieldNumber, options.Delta);
        Set(GraphOptions.ClassRatioFieldNumber, options.ClassRatio);
        Set(GraphOptions.BetaFieldNumber, options.Beta);
        Set(GraphOptions.DegreeThresholdFieldNumber, options.DegreeThreshold);
        Set(GraphOptions.LazinessFieldNumber, options.Laziness);
        Set(GraphOptions.BandsFieldNumber, options.Bands);
        Set(GraphOptions.DecimalsFieldNumber, options.HasValues ? options.Units.Decimals : options.Decimals);
        Set(GraphOptions.LeftCapacityFieldNumber, options.HasCapacities ? options.CapacityOf(Core.Side.Left) : null);
        Set(GraphOptions.RightCapacityFieldNumber, options.HasCapacities ? options.CapacityOf(Core.Side.Right) : null);
        return message;

        void Set(int field, object? given)
        {
            if (given is not null)
            {
                ((IMessage)message).Descriptor.Fields[field].Accessor.SetValue(message, given);
            }
        }
    }

    private static T Known<T>(T value, string name)
        where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw new ArgumentException($"{name} {value} is unknown");
}
