using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats.Tables;

/// <summary>How a table is read, as its sample and the options say.</summary>
/// <param name="Delimiter">What separates the columns.</param>
/// <param name="LastTopLine">The line where the last row above the data begins, or 0.</param>
/// <param name="TitleRows">The number of rows above the header that are not comments.</param>
/// <param name="Header">The row that names the columns.</param>
/// <param name="Columns">The columns that are read.</param>
/// <param name="Data">The sample's rows of data.</param>
/// <param name="HasNames">Whether ids may be other than numbers, and so might begin like a comment.</param>
internal sealed record TableLayout(
    char Delimiter,
    long LastTopLine,
    int TitleRows,
    SampleRow? Header,
    ColumnChoice Columns,
    SampleRow[] Data,
    bool HasNames)
{
    public static TableLayout Find(Sample sample, string extension, ReadOptions options, Remarks remarks)
    {
        char delimiter = Delimiters.Find(sample, extension, options, remarks);
        List<SampleRow> all = SampleRow.Cut(sample, delimiter);
        long lastTopLine = 0;
        if (all.Count > 0 && Delimiters.Announced(all[0].Text) is not null)
        {
            lastTopLine = all[0].Line;
            all.RemoveAt(0);
        }

        SampleRow[] rows = [.. all.Where(row => !row.IsMarked)];
        SampleRow? commented = CommentedHeader(all, rows, options);
        (int titleRows, bool hasHeader) = new HeaderFinder(rows, options, remarks).Find(commented is not null);
        int topRows = titleRows + (hasHeader ? 1 : 0);
        SampleRow[] data = [.. rows.Skip(topRows).Where(row => !hasHeader || row.Text != rows[titleRows].Text)];
        SampleRow? header = hasHeader ? rows[titleRows] : commented;
        lastTopLine = Math.Max(topRows > 0 ? rows[topRows - 1].Line : lastTopLine, header?.Line ?? 0);
        ColumnChoice columns = ColumnChoice.Find(header, data, options, remarks);
        bool hasNames = data.Length == 0 || data.Any(row => !SampleRow.IsNumber(row[0]));
        return new(delimiter, lastTopLine, titleRows, header, columns, data, hasNames);
    }

    public string Describe(string? valueWord)
    {
        string Name(int column) => ColumnNames.Label(Header, column);
        return string.Join(", ", new[]
        {
            Delimiter switch
            {
                Delimiters.Spaces => "edge list",
                '\t' => "TSV",
                ',' => "CSV",
                _ => $"CSV with {Delimiters.Name(Delimiter)}",
            },
            TitleRows > 0 ? "title skipped" : null,
            Header is null ? "no header" : null,
            $"columns {Name(Columns.U)} and {Name(Columns.V)}",
            Columns.Op >= 0 ? $"operation in column {Name(Columns.Op)}" : null,
            valueWord is null || Columns.Value < 0 ? null : $"{valueWord} in column {Name(Columns.Value)}",
        }.OfType<string>());
    }

    // "# FromNodeId ToNodeId" just above the data.
    private static SampleRow? CommentedHeader(List<SampleRow> all, SampleRow[] data, ReadOptions options)
    {
        if (options.Header == false || data.Length == 0
            || all.LastOrDefault(row => row.Line < data[0].Line) is not { IsMarked: true } comment)
        {
            return null;
        }

        string first = comment[0].TrimStart('#', '%', ' ');
        string[] cells = first.Length > 0 ? [first, .. comment.Cells[1..]] : comment.Cells[1..];
        bool named = ColumnNames.Ends(cells) is not null || ColumnChoice.IndexOf(cells, "op") >= 0
            || ColumnChoice.Names(options).Any(name => ColumnChoice.IndexOf(cells, name) >= 0);
        return named && cells.Length == data[0].Width ? comment with { Cells = cells } : null;
    }
}
