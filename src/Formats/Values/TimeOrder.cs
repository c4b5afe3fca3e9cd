using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats.Values;

/// <summary>
/// Warns if events whose order matters go back in time. A date such as 01/02/2031 must do so both as day and month
/// and as month and day.
/// </summary>
internal sealed class TimeOrder(Remarks remarks)
{
    private const int Parts = 6;

    private readonly double[] _last = [double.NegativeInfinity, double.NegativeInfinity];
    private readonly bool[] _wentBack = new bool[2];

    public void Watch(ReadOnlySpan<byte> cell, long line)
    {
        if (cell.IsEmpty || (_wentBack[0] && _wentBack[1]))
        {
            return;
        }

        (double dayFirst, double monthFirst) = Numeral.TryWhole(cell, out long whole) ? (whole, whole) : Keys(cell);
        Follow(0, dayFirst);
        Follow(1, monthFirst);
        if (_wentBack[0] && _wentBack[1])
        {
            remarks.Warn(
                Doubt.TimeOrder,
                line,
                $"the time {Wording.Quote(cell)} is out of order, but rows are applied as they stand; "
                + "sort them by time");
        }
    }

    private static (double DayFirst, double MonthFirst) Keys(ReadOnlySpan<byte> cell)
    {
        Span<double> parts = stackalloc double[Parts];
        int count = 0;
        foreach (Range range in cell.SplitAny("-/.:, TZ+"u8))
        {
            if (count < Parts && Numeral.TryWhole(cell[range], out long part))
            {
                parts[count++] = part;
            }
        }

        bool clock = cell.IndexOf((byte)':') is 1 or 2;
        if (count < 3 && !clock)
        {
            double number = Numeral.Parse(cell)?.Value ?? double.NaN;
            return (number, number);
        }

        int hour = clock ? 0 : 3;
        if (cell is [.., (byte)'A' or (byte)'P' or (byte)'a' or (byte)'p', (byte)'M' or (byte)'m'])
        {
            parts[hour] = (parts[hour] % 12) + (cell[^2] is (byte)'P' or (byte)'p' ? 12 : 0);
        }

        double time = (((parts[3] * 100) + parts[4]) * 100) + parts[5];
        double Key(double year, double month, double day) => (((((year * 100) + month) * 100) + day) * 1e6) + time;
        return clock || parts[0] > 31 ? (Key(parts[0], parts[1], parts[2]), Key(parts[0], parts[1], parts[2]))
            : cell.ContainsAnyInRange((byte)'b', (byte)'l') ? (double.NaN, double.NaN)
            : (Key(parts[2], parts[1], parts[0]), Key(parts[2], parts[0], parts[1]));
    }

    private void Follow(int reading, double key)
    {
        _wentBack[reading] |= key < _last[reading];
        _last[reading] = double.IsNaN(key) ? _last[reading] : key;
    }
}
