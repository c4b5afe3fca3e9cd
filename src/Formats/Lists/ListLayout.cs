using System.Text.RegularExpressions;
using MatchingGrpc.Formats.Forms;
using MatchingGrpc.Formats.Matrices;
using MatchingGrpc.Formats.Tables;
using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats.Lists;

/// <summary>Where a table of lists has each vertex and its neighbours.</summary>
/// <param name="Table">Its title and header.</param>
/// <param name="Vertex">The column of the vertex.</param>
/// <param name="Columns">The columns of neighbours, best first.</param>
/// <param name="IsOpenEnded">Whether all columns after the last of those hold neighbours too.</param>
/// <param name="Separators">What separates neighbours within a cell, if anything.</param>
internal sealed partial record ListLayout(
    TableLayout Table, int Vertex, int[] Columns, bool IsOpenEnded, string Separators)
{
    private static readonly string[] Ordinals =
        ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

    /// <summary>Whether the header says that the order of the neighbours matters.</summary>
    public bool IsRanked => Table.Header is SampleRow header && Choices(header).Length > 1;

    public static ListLayout Find(TableSample table)
    {
        TableLayout layout = Divide(table);
        Column[] all = layout.Columns();
        int[] choices = layout.Header is null ? [] : Choices(layout.Header);
        if (table.Options.Columns is null && choices.Length > 1 && choices.Contains(0))
        {
            throw table.Remarks.Fault(
                layout.Header!.Line,
                $"column {layout.Label(0)} holds choices, so it is not clear who chooses; "
                + (VertexAfterChoices(layout, layout.Header) is string columns
                    ? $"name that column and then the choices, as with --columns {columns}"
                    : "add a column of names before it"));
        }

        int[] asked = table.Options.Columns is null
            ? ByDefault(layout, all, choices)
            : ColumnChoice.Several(layout.Header, table.Options, all.Length, table.Remarks);
        bool open = table.Options.Columns?.TrimEnd().EndsWith('-') ?? choices.Length < 2;
        string[] cells = [.. layout.Data.SelectMany(row => asked.Skip(1).Select(column => row[column]))];
        string separators = table.File.HasWholeIds || layout.Delimiter == Delimiters.Spaces ? ""
            : asked.Length == 2 ? CellLists.Likeliest(cells, spaces: layout.Delimiter == ':')
            : $"{CellLists.Evident(cells)}";
        if (table.Options.Columns is null && choices.Length < 2 && layout.Header is not null)
        {
            RefuseOtherColumns(layout, all[asked[0]..], table.Remarks);
        }

        return new(layout, asked[0], asked[1..], open, separators);
    }

    /// <summary>The columns with names such as "choice 1", "2nd preference" or "Third choice", in that order.</summary>
    public static int[] Choices(SampleRow header)
    {
        (int Index, int Place)[] found =
            [.. header.Cells.Select((name, index) => (index, Place: Place(name))).Where(column => column.Place >= 0)];
        return found.DistinctBy(column => column.Place).Count() == found.Length
            ? [.. found.OrderBy(column => column.Place).Select(column => column.Index)]
            : [];
    }

    /// <summary>What to give for <c>--columns</c> if a header begins with choices and has another column.</summary>
    public static string? VertexAfterChoices(TableLayout layout, SampleRow header)
    {
        int[] choices = Choices(header);
        int[] others = [.. Enumerable.Range(0, header.Width).Except(choices)];
        if (choices.Length < 2 || others is not [> 0, ..])
        {
            return null;
        }

        IEnumerable<Column> candidates = layout.Columns().Where(column => others.Contains(column.Index));
        int vertex = LikeliestVertex(layout, candidates, ranked: true) ?? others[0];
        return string.Join(',', choices.Prepend(vertex).Select(column => column + 1));
    }

    private static int[] ByDefault(TableLayout layout, Column[] all, int[] choices)
    {
        bool ranked = choices.Length > 1;
        int vertex = LikeliestVertex(layout, all.Take(ranked ? choices.Min() : all.Length - 1), ranked) ?? 0;
        return [vertex, .. ranked ? choices : Enumerable.Range(vertex + 1, Math.Max(1, all.Length - vertex - 1))];
    }

    // The vertex is in the first column that is no time or index; beside choices, in one that names each row once.
    private static int? LikeliestVertex(TableLayout layout, IEnumerable<Column> candidates, bool ranked) =>
        candidates
            .Where(column => layout.Header is null || !(column.HoldsTimes || (column.Index == 0 && IsIndex(column))))
            .OrderBy(column => ranked && column.DistinctCount < layout.Data.Length)
            .FirstOrDefault()?.Index;

    private static bool IsIndex(Column column) => ColumnNames.NamesRowIds(column.Name) && !column.HoldsWords;

    private static int Place(string name)
    {
        string[] words = ColumnNames.WordsOf(name);
        string? number = words.LastOrDefault(word => word.Length < 4 && word.All(char.IsAsciiDigit));
        int ordinal = Array.FindIndex(Ordinals, words.Contains);
        return !words.Any(ChoiceWord().IsMatch) ? -1
            : ordinal >= 0 ? ordinal + 1
            : number is null ? -1 : int.Parse(number, provider: null);
    }

    private static TableLayout Divide(TableSample table)
    {
        SampleRow[] rows = table.Rows;
        int named = table.Options.Header == false ? -1 : Array.FindIndex(rows, row => Choices(row).Length > 1);
        if (named >= 0)
        {
            return table.Divide(named, hasHeader: true);
        }

        // A neighbour comes again, and the name of a column does not. A lone word above is no edge either way.
        int top = Math.Max(0, Array.FindIndex(rows, row => row.Width > 1));
        static IEnumerable<string> Ids(SampleRow row) => row.Cells.SelectMany(CellLists.AllParts);
        bool recurs = rows.Length > 0 && Ids(rows[top]).Intersect(rows.Skip(top + 1).SelectMany(Ids))
            .Any(id => !SampleRow.IsNumber(id) || SampleRow.IsNumber(rows[top][0]));
        bool bare = recurs || FormatDetector.Extension(table.File.Name) == ".adjlist" || table.Delimiter == ':';
        bool open = table.Options.Header is null && ColumnChoice.Names(table.Options).Length == 0 && rows.Length > 0;
        return open && bare ? table.Divide(0, hasHeader: false)
            : open && MatrixSample.IsCorner(ColumnNames.Stem(rows[top][0])) ? table.Divide(top, hasHeader: true)
            : table.FindHeader();
    }

    // An e-mail address, a name or a score beside the vertex would become a neighbour.
    private static void RefuseOtherColumns(TableLayout layout, Column[] columns, Remarks remarks)
    {
        static bool HoldsLists(Column column) => CellLists.Evident(column.Cells) is not null;
        static bool Describes(Column column) =>
            column.Name.Length > 0 && (ColumnNames.NamesLabels(column.Name) || ColumnNames.NamesValues(column.Name));

        Column[] lists = [.. columns.Where(HoldsLists)];
        lists = lists.Length > 0 ? lists : [.. columns.Skip(1).Where(column => !Describes(column))];
        if (columns.Except(lists).ToArray() is [var vertex, .. var odd] && lists.Length > 0
            && (odd.Length > 0 || vertex != columns[0]))
        {
            throw remarks.Fault(
                layout.Header!.Line,
                $"column {odd.FirstOrDefault(vertex).Label} does not seem to hold neighbours; choose the vertex and "
                + "its lists, as with --columns "
                + string.Join(',', lists.Prepend(vertex).Take(20).Select(c => c.Index + 1)));
        }
    }

    [GeneratedRegex("^(choices?|pref|prefs|preferences?|picks?|wish|wunsch|wahl|choix|rank|ranked|priority)$")]
    private static partial Regex ChoiceWord();
}
