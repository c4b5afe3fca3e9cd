using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;
using MatchingGrpc.Formats.Conversions;
using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats.Workbooks;

/// <summary>The cells of one sheet that hold anything, with merged cells filled in.</summary>
internal sealed class SheetGrid
{
    private const int MaxCells = 20_000_000;
    private const int MaxRows = 1 << 20;

    private readonly SortedDictionary<int, List<string>> _rows = [];
    private readonly Remarks _remarks;
    private long _cells;

    public SheetGrid(WorksheetPart sheet, CellTexts texts, Remarks remarks, CancellationToken cancellation)
    {
        _remarks = remarks;
        using OpenXmlReader reader = OpenXmlReader.Create(sheet);
        for (int number = 0; reader.Read();)
        {
            cancellation.ThrowIfCancellationRequested();
            if (reader.IsStartElement && reader.ElementType == typeof(Row))
            {
                var row = (Row)reader.LoadCurrentElement()!;
                number = checked((int?)row.RowIndex?.Value ?? (number + 1));
                Take(row, number, texts);
            }
            else if (reader.IsStartElement && reader.ElementType == typeof(MergeCell)
                && ((MergeCell)reader.LoadCurrentElement()!).Reference?.Value?.Split(':') is [var first, var last])
            {
                Fill(Place(first), Place(last));
            }
        }
    }

    public static bool HasCells(WorksheetPart sheet)
    {
        using OpenXmlReader reader = OpenXmlReader.Create(sheet);
        while (reader.Read())
        {
            if (reader.ElementType == typeof(CellValue) || reader.ElementType == typeof(InlineString))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The rows, all of one length, without the empty columns to the left of the table.</summary>
    public IEnumerable<ConvertedRow> Rows()
    {
        // A title may stand further left than the table.
        List<string>[] wide = [.. _rows.Values.Where(row => Filled(row) > 1)];
        int left = wide.Select(row => row.FindIndex(cell => cell.Length > 0)).DefaultIfEmpty().Min();
        int width = _rows.Values.Select(row => row.Count).DefaultIfEmpty().Max();
        Charge(((long)(width - left) * _rows.Count) - _cells);
        return Enumerable.Range(1, _rows.Keys.LastOrDefault()).Select(number => new ConvertedRow(
            number,
            !_rows.TryGetValue(number, out List<string>? row) ? []
            : row.Count <= left ? [row[^1]]
            : [.. row.Skip(left), .. Enumerable.Repeat("", width - row.Count)]));
    }

    private static int Filled(List<string> row) => row.Count(cell => cell.Length > 0);

    // "B3" is row 3 and column 1.
    private static (int Row, int Column) Place(string reference)
    {
        int letters = reference.AsSpan().IndexOfAnyExceptInRange('A', 'Z');
        int column = letters is >= 1 and <= 3
            ? reference[..letters].Aggregate(0, (sum, letter) => (26 * sum) + letter - 'A' + 1) - 1
            : throw new FormatException();
        return (int.Parse(reference.AsSpan(letters), provider: null), column);
    }

    private void Take(Row row, int number, CellTexts texts)
    {
        int column = -1;
        foreach (Cell cell in row.Elements<Cell>())
        {
            column = cell.CellReference?.Value is string reference ? Place(reference).Column : column + 1;
            Set(number, column, texts.Of(cell) ?? throw _remarks.Fault(
                number,
                "the workbook does not hold the result of a formula; open it in a spreadsheet and save it again"));
        }

        if (row.Hidden?.Value == true && _rows.ContainsKey(number))
        {
            _remarks.Warn(Doubt.HiddenRow, number, "the row is hidden, but is read; to leave it out, delete it");
        }
    }

    // A title that is merged across the table stays one cell, or it would pass for the header.
    private void Fill((int Row, int Column) first, (int Row, int Column) last)
    {
        if (!_rows.TryGetValue(first.Row, out List<string>? top) || first.Column >= top.Count
            || (Filled(top) == 1 && last.Column > first.Column))
        {
            return;
        }

        string text = top[first.Column];
        Charge(Math.Max(0, (last.Row - first.Row + 1L) * (last.Column - first.Column + 1)) + (top.Count / 16));
        for (int row = first.Row; row <= last.Row; row++)
        {
            for (int column = first.Column; column <= last.Column && _rows.ContainsKey(row); column++)
            {
                Set(row, column, text);
            }
        }
    }

    private void Set(int number, int column, string text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return;
        }

        if (!_rows.TryGetValue(number, out List<string>? row))
        {
            _rows[number is >= 1 and <= MaxRows ? number : throw new FormatException()] = row = [];
        }

        Charge(Math.Max(0, column + 1 - row.Count));
        while (row.Count <= column)
        {
            row.Add("");
        }

        row[column] = text;
    }

    private void Charge(long cells)
    {
        if ((_cells += cells) > MaxCells)
        {
            throw _remarks.Fault(null, $"the sheet spans more than the limit of {MaxCells:N0} cells; save it as CSV");
        }
    }
}
