using MatchingGrpc.Core.Fractional;
using MatchingGrpc.Core.Rounding;

namespace MatchingGrpc.Core.Pipeline;

/// <summary>
/// The constants that a graph runs with. With a gap, the certifier answers for the quality, so the stages before it
/// are as coarse and lazy as is fast. When the paper runs alone, or a delta is given, they follow from delta.
/// </summary>
internal sealed class Tuning
{
    private const double DefaultTolerance = 0.1;

    // When the paper runs alone, no update may cost a whole degree.
    private const int AnchorStepsAlone = 64;

    public Tuning(MatchingOptions options)
    {
        Tolerance = options.Delta ?? DefaultTolerance;
        bool coarse = options.Gap is not null && options.Delta is null;

        // A ratio of 1 + delta leaves the rounding far less room than one of about 2, which is seldom used up.
        bool tight = options.Algorithm is Algorithm.Supplied or Algorithm.Decremental;
        Rounding = new RoundingParameters(
            FixedPoint.From(options.Beta ?? (1.0 / 16)),
            options.ClassRatio ?? (coarse ? 4 : tight ? 1 + (Tolerance / 3) : Math.Min(1 + (20 * Tolerance), 4)),
            options.DegreeThreshold ?? (coarse ? 8 : Math.Max(8, (int)Math.Ceiling((tight ? 3 : 0.8) / Tolerance))),
            options.Laziness ?? (coarse ? 0.5 : tight ? Tolerance / 4 : Math.Min(5 * Tolerance, 0.5)))
        {
            Thrifty = coarse && options.Laziness is null,
            AnchorSteps = options.Gap is null ? AnchorStepsAlone : int.MaxValue,
        };
        Levels = coarse ? LevelParameters.Coarse(Rounding.Beta) : LevelParameters.ForTolerance(Tolerance);
        MatcherGap = options.Gap ?? (Tolerance / (tight ? 10 : 5));

        // Whatever delta is, the ratio of bands stays below 2. Its fractional matching gets nearly all the slack.
        int bands = options.Bands ?? 1;
        double limit = BandParameters.LimitRatio(bands);
        double slack = Math.Min(options.Delta ?? 1, 0.89 * (2 - limit));
        Bands = new BandParameters(bands, limit + (0.95 * slack));
        DecrementalRatio = 1 + (Tolerance / 2);
        Promise = options.Gap is not null ? null : options.Algorithm switch
        {
            Algorithm.Supplied => ((options.Bipartite ? 1 : 1.5) * (1 + Tolerance), 1),
            Algorithm.Decremental => (1 + Tolerance, DecrementalRatio),
            Algorithm.Bands => (limit + slack, Bands.Ratio),
            _ => (2 + Tolerance, 2 + Tolerance),
        };
    }

    /// <summary>The paper's delta, which is the option of that name.</summary>
    public double Tolerance { get; }

    public LevelParameters Levels { get; }

    public BandParameters Bands { get; }

    /// <summary>The ratio of the decremental fractional matching.</summary>
    public double DecrementalRatio { get; }

    public RoundingParameters Rounding { get; }

    /// <summary>The gap to the whole graph's maximum, or when the paper runs alone to the sparsifier's.</summary>
    public double MatcherGap { get; }

    /// <summary>For the <see cref="Backstop"/>: the ratio of the pairs, and that of the fractional matching.</summary>
    public (double Ratio, double FractionalRatio)? Promise { get; }
}
