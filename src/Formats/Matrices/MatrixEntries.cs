using System.Text;
using MatchingGrpc.Formats.Text;
using MatchingGrpc.Formats.Values;

namespace MatchingGrpc.Formats.Matrices;

/// <summary>Says what an entry of a matrix means: a value, a tick, or no edge.</summary>
internal sealed class MatrixEntries(EdgeValues values, bool weighted, Remarks remarks)
{
    private string? _cross;
    private string? _otherYes;

    /// <summary>The value of the edge, or null if there is none.</summary>
    public double? Read(ReadOnlySpan<byte> cell, long line)
    {
        if (values.Words?.TryGet(cell, out _) == true)
        {
            return values.Read(cell, line);
        }

        if (Ticks.IsGap(cell))
        {
            return null;
        }

        if ((Numeral.TryWhole(cell, out long whole) ? whole : Numeral.Parse(cell)?.Value) is not double number)
        {
            return Tick(Encoding.UTF8.GetString(cell), line) ? 1 : null;
        }

        if (number == 0 && !values.AreUsed)
        {
            return null;
        }

        if (!values.AreUsed && _otherYes is null && double.IsFinite(number))
        {
            NoteYes(Encoding.UTF8.GetString(cell), line);
        }

        return values.Read(cell, line);
    }

    private bool Tick(string cell, long line)
    {
        bool? tick = Ticks.Parse(cell);
        if (tick is null || (tick.Value && (values.AreUsed || weighted)))
        {
            string advice = $"say what it is worth, as with --words {Wording.Argument($"{cell}=1")} or, for no edge, "
                + $"--words {Wording.Argument($"{cell}=none")}";
            throw remarks.Fault(line, tick is null
                ? $"the entry {Wording.Quote(cell)} is no number or tick; {advice}; to leave its column out, choose "
                    + "names and entries as with --columns 1,3-; if the cells are ids, give --format lists"
                : $"the entry {Wording.Quote(cell)} is no number; {advice}");
        }

        if (tick.Value)
        {
            NoteYes(cell, line);
        }

        return tick.Value;
    }

    private void NoteYes(string cell, long line)
    {
        _ = Ticks.IsCross(cell) ? _cross ??= cell : _otherYes ??= cell;
        if (_cross is not null && _otherYes is not null)
        {
            throw remarks.Fault(
                line,
                $"beside {Wording.Quote(_otherYes)}, {Wording.Quote(_cross)} could mean no or yes; give --words "
                + $"{_cross}=none or --words {_cross}=1");
        }
    }
}
