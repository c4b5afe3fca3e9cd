namespace MatchingGrpc.Core.Hosting.Data;

/// <summary>Values as whole numbers of the last decimal place, so that no sum of them rounds.</summary>
internal readonly struct ValueUnits
{
    public const int DefaultDecimals = 6;
    public const int MaxDecimals = 15;

    /// <summary>
    /// Up to here a double tells neighbouring units apart, so a value survives the way there and back.
    /// </summary>
    public const long MaxUnits = 1_000_000_000_000_000;

    private readonly double _perOne = 1;

    public ValueUnits(int decimals)
    {
        Decimals = decimals;
        for (int place = 0; place < decimals; place++)
        {
            _perOne *= 10;
        }
    }

    public int Decimals { get; }

    /// <summary>Whether a value is finite and in range.</summary>
    public bool Fits(double value) => Math.Abs(value * _perOne) < MaxUnits + 0.5;

    /// <summary>The nearest number of units, for a value that fits. A tie goes to the even one.</summary>
    public long ToUnits(double value) => (long)Math.Round(value * _perOne);

    public double ToValue(long units) => units / _perOne;

    /// <summary>A sum of values, exactly and without trailing zeros.</summary>
    public decimal ToTotal(Int128 units) => (decimal)units / (long)_perOne;

    /// <summary>Why a value does not fit, to follow the words that say whose it is.</summary>
    public string Misfit(double value) =>
        double.IsNaN(value) ? "is NaN, which is not a number"
        : double.IsInfinity(value) ? "is infinite; leave out an edge that is forbidden"
        : FormattableString.Invariant(
            $"is {value}, but with {Decimals} decimals no value may pass {ToValue(MaxUnits)}; ")
            + "use fewer decimals or scale the values";
}
