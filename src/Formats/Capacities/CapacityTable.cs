using MatchingGrpc.Core;
using MatchingGrpc.Formats.Tables;
using MatchingGrpc.Formats.Text;
using MatchingGrpc.Formats.Values;

namespace MatchingGrpc.Formats.Capacities;

/// <summary>Reads a table of vertices, their capacities and perhaps their sides.</summary>
internal sealed class CapacityTable
{
    private static readonly string[] CapacityWords =
        ["capacity", "cap", "max", "maximum", "limit", "quota", "seats", "places", "slots", "spots", "load"];

    private readonly InputFile _file;
    private readonly char _delimiter;
    private readonly SampleRow? _header;
    private readonly long _firstLine;
    private readonly int _width;
    private readonly int _vertex;
    private readonly int _capacity;
    private readonly int _side;

    private CapacityTable(InputFile file)
    {
        _file = file;
        TableSample table = new(file);
        _delimiter = table.Delimiter;
        SampleRow[] rows = table.Rows;

        // The data begin with the first number, and the row above them is the header if it has no gap after it.
        int top = Array.FindIndex(rows, row => row.Width > 1 && row.Cells.Any(IsNumber) && !row[0].EndsWith(':'));
        int named = Array.FindIndex(rows, row => row.Width > 1 && row.Cells.Any(NamesCapacities));
        top = named >= 0 && (top < 0 || named < top || !rows[named].Cells.Any(IsNumber)) ? named + 1
            : top >= 0 ? top
            : throw file.Remarks.Fault(null, "expected rows of a vertex and its capacity, such as \"Ann,3\"");
        _header = top > 0 && rows[top - 1].Width > 1 ? rows[top - 1] : null;
        if (_header is not null && named != top - 1)
        {
            RefuseLostRows(rows[..top]);
        }

        SampleRow[] data = rows[top..];
        _header = _header?.AboveRowNames(data);
        _firstLine = top > 0 ? rows[top - 1].Line + 1 : 0;
        _width = _header?.Width ?? data[0].Width;
        Column[] columns = [.. Enumerable.Range(0, _width).Select(column => new Column(_header, data, column))];
        _side = Array.FindIndex(columns, column => ColumnNames.Plain(column.Name) == "side"
            || (_width > 2 && column.Cells.Length > 0 && column.Cells.All(cell => ParseSide(cell) is not null)));
        Column[] rest = [.. columns.Where(c => c.Index != _side && !(_header is not null && c.Name.Length == 0))];
        rest = rest.Length < 2 ? [.. columns.Where(column => column.Index != _side)] : rest;
        _capacity = FindCapacities(rest);
        _vertex = rest.Where(column => column.Index != _capacity)
            .OrderBy(column => column.HoldsNumbers && ColumnNames.WordsOf(column.Name) is ["min" or "minimum", ..])
            .First().Index;
    }

    /// <summary>The rows. A side also follows from a header that names the vertices as the edges' table does.</summary>
    public static List<Capacity> Read(InputFile file, (string Left, string Right)? endNames)
    {
        CapacityTable table = new(file);
        string name = Stem(table._header?[table._vertex] ?? "");
        Side? side = ParseSide(name);
        if (name.Length > 0 && endNames is var (left, right) && Stem(left) != Stem(right))
        {
            side ??= name == Stem(left) ? Side.Left : name == Stem(right) ? Side.Right : null;
        }

        return table.ReadRows(side);
    }

    private static string Stem(string name) => ColumnNames.Stem(name).TrimEnd('s');

    private static bool IsNumber(string cell) => Numeral.Parse(cell) is not null;

    private static bool NamesCapacities(string name) => ColumnNames.WordsOf(name).Intersect(CapacityWords).Any();

    private static Side? ParseSide(string cell) => cell.ToLowerInvariant() switch
    {
        "left" or "l" => Side.Left,
        "right" or "r" => Side.Right,
        _ => null,
    };

    private void RefuseLostRows(SampleRow[] above)
    {
        if (above is [.., { Width: > 1 } upper, { AfterGap: false } lower] && upper.Width == lower.Width)
        {
            throw NoCapacity(lower.Line, lower.Cells[^1]);
        }
    }

    private int FindCapacities(Column[] columns)
    {
        Column[] named = [.. columns.Where(column => NamesCapacities(column.Name) && !column.HoldsWords)];
        Column[] found = named.Length > 0 ? named
            : columns.Length == 2 ? [columns[1]]
            : [.. columns.Skip(1).Where(column => column.HoldsNumbers)];
        found = found.Length > 1 ? [.. found.Where(column => ColumnNames.Plain(column.Name) == "capacity")] : found;
        return found is [var only] && columns.Length > 1 ? only.Index : throw _file.Remarks.Fault(
            _header?.Line, "it is not clear which column holds the capacities; name it \"capacity\" in a header");
    }

    private List<Capacity> ReadRows(Side? allSides)
    {
        LineReader lines = _file.Lines;
        Row row = new(lines, _delimiter);
        NumberReader numbers = new(null, _file.Remarks);
        Dictionary<(string, Side?), Capacity> known = [];
        while (lines.MoveNext())
        {
            long line = lines.Number;
            if (line < _firstLine || lines.Line.AsSpan() is [(byte)'#' or (byte)'%', (byte)' ', ..])
            {
                continue;
            }

            SampleRow cells = new(line, "", row.TryRead() ? row.ToStrings() : throw Fault(line, Row.OpenQuote), false);
            if (cells.Width == 0 || (cells.Width == 1 && cells[0] is ['#' or '%', ..]))
            {
                continue;
            }

            if (cells[_vertex].Length == 0 || cells.Width > _width)
            {
                throw Fault(line, cells.Width > _width
                    ? $"the row has {cells.Width} columns where {_width} are expected"
                    : "the vertex is missing");
            }

            Side? side = _side < 0 ? allSides : ParseSide(cells[_side])
                ?? throw Fault(line, $"the side {Wording.Quote(cells[_side])} is neither left nor right");
            int mates = numbers.Read(row[_capacity], line) is double n and >= 0 and <= int.MaxValue && n % 1 == 0
                ? (int)n
                : throw NoCapacity(line, cells[_capacity]);
            Capacity capacity = new(cells[_vertex], side, mates, line);
            if (!known.TryAdd((capacity.Id, side), capacity) && known[(capacity.Id, side)] is var first
                && first.Mates != mates)
            {
                throw Fault(line, $"{Wording.Quote(capacity.Id)} has the capacity {first.Mates} already");
            }
        }

        numbers.Conclude();
        return [.. known.Values];
    }

    private GraphFileException NoCapacity(long line, string cell) => Fault(
        line,
        cell.Length == 0 ? "the capacity is missing" : $"the capacity {Wording.Quote(cell)} is no whole number from 0");

    private GraphFileException Fault(long line, string cause) => _file.Remarks.Fault(line, cause);
}
