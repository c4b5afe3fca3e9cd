using System.Globalization;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;

namespace MatchingGrpc.Formats.Workbooks;

/// <summary>Writes pairs as a workbook. Ids are text, so 007 keeps its zeros and =1+1 is no formula.</summary>
internal static class PairsWorkbook
{
    /// <summary>As many as fit a sheet below its header.</summary>
    public const int MaxPairs = (1 << 20) - 1;

    public static void Write(Stream stream, string[] header, (string U, string V, decimal Value)[] pairs)
    {
        // The library needs to seek and to read, which a pipe cannot.
        using MemoryStream packed = new();
        using (SpreadsheetDocument document = SpreadsheetDocument.Create(packed, SpreadsheetDocumentType.Workbook))
        {
            WorkbookPart book = document.AddWorkbookPart();
            WorksheetPart sheet = book.AddNewPart<WorksheetPart>();
            book.Workbook = new(new Sheets(new Sheet { Name = "Pairs", SheetId = 1, Id = book.GetIdOfPart(sheet) }));
            using OpenXmlWriter writer = OpenXmlWriter.Create(sheet);
            writer.WriteStartElement(new Worksheet());
            writer.WriteStartElement(new SheetData());
            writer.WriteElement(Line(1, header.Select(Text)));
            foreach ((int index, (string u, string v, decimal value)) in pairs.Index())
            {
                Cell number = new() { CellValue = new(value.ToString(CultureInfo.InvariantCulture)) };
                writer.WriteElement(Line(index + 2, new[] { Text(u), Text(v), number }.Take(header.Length)));
            }

            writer.WriteEndElement();
            writer.WriteEndElement();
        }

        packed.WriteTo(stream);
    }

    private static Row Line(int number, IEnumerable<Cell> cells) => new(cells.Select((cell, column) =>
    {
        cell.CellReference = $"{(char)('A' + column)}{number}";
        return cell;
    }))
    { RowIndex = (uint)number };

    private static Cell Text(string text) => new()
    {
        DataType = CellValues.InlineString,
        InlineString = new(new DocumentFormat.OpenXml.Spreadsheet.Text(CellTexts.Escape(text))
        {
            Space = SpaceProcessingModeValues.Preserve,
        }),
    };
}
