using MatchingGrpc.Core;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Formats.Values;

namespace MatchingGrpc.Formats;

/// <summary>What the user says about a file. Whatever is null is found out from the file itself.</summary>
internal sealed record ReadOptions
{
    /// <summary><c>--format</c>.</summary>
    public GraphFormat? Format { get; init; }

    /// <summary><c>--window</c>: an edge stays while any of this many last rows names it.</summary>
    public int? Window { get; init; }

    /// <summary><c>--bipartite</c>: the first end of an edge is left and the second right.</summary>
    public bool Bipartite { get; init; }

    /// <summary><c>--algorithm supplied</c>: each row sets the weight of its edge.</summary>
    public bool Weighted { get; init; }

    /// <summary><c>--objective</c>: under any but <see cref="Objective.Pairs"/>, each edge needs a value.</summary>
    public Objective Objective { get; init; }

    /// <summary><c>--decimals</c>, which sets the range of values.</summary>
    public int Decimals { get; init; } = ValueUnits.DefaultDecimals;

    /// <summary><c>--words</c>: values for words, as in "yes=2,maybe=1,conflict=none".</summary>
    public string? Words { get; init; }

    /// <summary><c>--decimal-mark</c>.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary><c>--capacities</c>: the path of a table of vertices and their capacities.</summary>
    public string? Capacities { get; init; }

    /// <summary><c>--capacities-sheet</c>: the <see cref="Sheet"/> of that table.</summary>
    public string? CapacitiesSheet { get; init; }

    /// <summary>
    /// <c>--columns</c>: the two ends and perhaps the value, or "none" for it, separated by commas. Each is a name
    /// from the header or a number from 1. For a matrix or lists: the column of the vertex and then any others,
    /// which may be ranges such as 3-5 or 3-.
    /// </summary>
    public string? Columns { get; init; }

    /// <summary><c>--op-column</c>: the name or number of the column that says insert or delete, or "none".</summary>
    public string? OpColumn { get; init; }

    /// <summary><c>--header</c>: whether the first row names the columns.</summary>
    public bool? Header { get; init; }

    /// <summary><c>--row-names</c>: whether the first column of a matrix names its rows.</summary>
    public bool? RowNames { get; init; }

    /// <summary><c>--sheet</c>: the name of a workbook's sheet, or its number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>The flag that gives <see cref="Sheet"/> for this file.</summary>
    public string SheetFlag { get; init; } = "--sheet";

    /// <summary><c>--delimiter</c>: one ASCII character, "tab" or "space".</summary>
    public string? Delimiter { get; init; }

    /// <summary><c>--encoding</c>: a name such as "windows-1252", for a file without a byte-order mark.</summary>
    public string? Encoding { get; init; }

    /// <summary><c>--skip</c>: the number of lines to pass over at the top.</summary>
    public int? Skip { get; init; }

    /// <summary>How long to wait for a slow pipe's first rows before telling its form from fewer.</summary>
    public TimeSpan? Pause { get; init; }

    /// <summary>Ends the reading with an <see cref="OperationCanceledException"/>, even among empty lines.</summary>
    public CancellationToken Cancellation { get; init; }
}
