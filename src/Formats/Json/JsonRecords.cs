using MatchingGrpc.Formats.Conversions;
using MatchingGrpc.Formats.Tables;
using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats.Json;

/// <summary>Records as rows under a header of their keys.</summary>
internal static class JsonRecords
{
    /// <summary>The header comes from so many first records. A later key that would matter is refused.</summary>
    public static IEnumerable<ConvertedRow> Rows(
        IEnumerable<(long Line, (string Key, string Cell)[] Fields)> records, int lookAhead, Remarks remarks)
    {
        using var rest = records.GetEnumerator();
        Queue<(long Line, (string Key, string Cell)[] Fields)> first = [];
        while (first.Count < lookAhead && rest.MoveNext())
        {
            first.Enqueue(rest.Current);
        }

        if (first.Count == 0)
        {
            yield break;
        }

        // The order of keys means nothing, and writers sort them: the ends go first, and values and times last.
        string[] keys = [.. first.SelectMany(record => record.Fields).Select(field => field.Key).Distinct()];
        (int, int)? ends = ColumnNames.Ends(keys);
        string[] header = [.. keys.Index().OrderBy(key => ends is var (u, v) && (key.Index == u || key.Index == v)
            ? (key.Index == u ? -2 : -1)
            : ColumnNames.NamesValues(key.Item) ? 1 : 0).Select(key => key.Item)];
        if (header.Length > Row.MaxColumns)
        {
            throw remarks.Fault(first.Peek().Line, $"the records have more keys than the limit of {Row.MaxColumns}");
        }

        Dictionary<string, int> columns = header.Index().ToDictionary(key => key.Item, key => key.Index);
        yield return new(first.Peek().Line, header);
        while (first.Count > 0 || rest.MoveNext())
        {
            (long line, (string Key, string Cell)[] fields) = first.Count > 0 ? first.Dequeue() : rest.Current;
            string?[] cells = new string?[header.Length];
            foreach ((string key, string cell) in fields)
            {
                if (columns.TryGetValue(key, out int column))
                {
                    cells[column] = cells[column] is null || cells[column] == cell
                        ? cell
                        : throw remarks.Fault(line, $"the record has the key {Wording.Quote(key)} twice");
                }
                else if (key == "op" || ColumnNames.NamesValues(key))
                {
                    throw remarks.Fault(line, $"the key {Wording.Quote(key)} is new; give it in the first record too");
                }
            }

            yield return new(line, [.. cells.Select(cell => cell ?? "")]);
        }
    }
}
