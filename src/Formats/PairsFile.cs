using System.Buffers;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using MatchingGrpc.Core;
using MatchingGrpc.Formats.Forms;
using MatchingGrpc.Formats.Text;
using MatchingGrpc.Formats.Workbooks;

namespace MatchingGrpc.Formats;

/// <summary>Writes the pairs of a matching as CSV: a header, then each pair once, in the order of their ids.</summary>
internal static class PairsFile
{
    private static readonly Comparer<string> IdOrder = Comparer<string>.Create(Compare);
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;|\"\t\r\n");

    /// <summary>Writes to a file, or to standard output for "-". A name may ask for .tsv, .gz or .xlsx.</summary>
    public static void Write(string path, IEnumerable<Pair> pairs, bool bipartite) =>
        Write(path, pairs.Select(pair => (pair, 0m)), bipartite, valued: false);

    /// <summary>Writes the pairs with their values in a third column.</summary>
    public static void Write(string path, IEnumerable<(Pair Pair, decimal Value)> pairs, bool bipartite) =>
        Write(path, pairs, bipartite, valued: true);

    private static void Write(string path, IEnumerable<(Pair Pair, decimal Value)> pairs, bool bipartite, bool valued)
    {
        (string U, string V, decimal Value)[] sorted =
        [
            .. pairs.Select(row => bipartite || Compare(row.Pair.U, row.Pair.V) <= 0
                    ? (row.Pair.U, row.Pair.V, row.Value)
                    : (U: row.Pair.V, V: row.Pair.U, row.Value))
                .OrderBy(row => row.U, IdOrder).ThenBy(row => row.V, IdOrder),
        ];
        string[] ends = bipartite ? ["left", "right"] : ["source", "target"];
        string[] header = valued ? [.. ends, "value"] : ends;
        bool workbook = path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase);
        if (workbook && sorted.Length > PairsWorkbook.MaxPairs)
        {
            throw new GraphFileException(
                path, null, $"a sheet holds {PairsWorkbook.MaxPairs:N0} pairs at most; write CSV");
        }

        try
        {
            Replace(path, workbook
                ? stream => PairsWorkbook.Write(stream, header, sorted)
                : stream => WriteRows(stream, path, header, sorted));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw GraphFileException.Refused(path, e);
        }
    }

    // A failure must not cost the file's old content. Devices and pipes have none, and cannot be replaced.
    private static void Replace(string path, Action<Stream> write)
    {
        if (path == "-" || new FileInfo(path) is { LinkTarget: not null } or { Exists: true, Length: 0 })
        {
            using Stream direct = path == "-" ? Console.OpenStandardOutput() : Create(path, FileMode.Create);
            write(direct);
            return;
        }

        string draft = Path.Join(Path.GetDirectoryName(path), $".{Path.GetRandomFileName()}");
        try
        {
            using (FileStream stream = Create(draft, FileMode.CreateNew))
            {
                if (File.Exists(path) && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(path));
                }

                write(stream);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private static FileStream Create(string path, FileMode mode) =>
        new(path, mode, FileAccess.Write, FileShare.ReadWrite);

    private static void WriteRows(
        Stream stream, string path, string[] header, (string U, string V, decimal Value)[] pairs)
    {
        // Without a byte-order mark, Excel reads UTF-8 as the local code page.
        bool mark = path != "-" && pairs.Any(pair => !Ascii.IsValid(pair.U) || !Ascii.IsValid(pair.V));
        bool terminal = path == "-" && !Console.IsOutputRedirected;
        bool gzip = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        using StreamWriter text =
            new(gzip ? new GZipStream(stream, CompressionMode.Compress) : stream, new UTF8Encoding(mark));
        using CsvWriter csv = new(text, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = FormatDetector.Extension(path) == ".tsv" ? "\t" : ",",
            NewLine = "\n",
        });
        Array.ForEach(header, csv.WriteField);
        csv.NextRecord();
        foreach ((string u, string v, decimal value) in pairs)
        {
            WriteId(csv, terminal ? Wording.Printable(u) : u);
            WriteId(csv, terminal ? Wording.Printable(v) : v);
            if (header.Length > 2)
            {
                csv.WriteField(value.ToString("0.###############", CultureInfo.InvariantCulture));
            }

            csv.NextRecord();
        }
    }

    private static void WriteId(CsvWriter csv, string id)
    {
        // An id's own apostrophe gets one too, so that taking one off always gives the id back.
        bool formula = id.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '\'', ..]
            && !(id[0] == '-' && IsNumber(id.AsSpan(1)));
        bool quoted = id.AsSpan().ContainsAny(NeedQuotes) || id is ['#' or '%' or ' ', ..] or [.., ' '];
        csv.WriteField(formula ? $"'{id}" : id, quoted);
    }

    // Numbers come first and by value, so that 2 precedes 10.
    private static int Compare(string a, string b)
    {
        int byLength = (IsNumber(a) ? a.Length : int.MaxValue).CompareTo(IsNumber(b) ? b.Length : int.MaxValue);
        return byLength != 0 ? byLength : string.CompareOrdinal(a, b);
    }

    private static bool IsNumber(ReadOnlySpan<char> id) => !id.IsEmpty && !id.ContainsAnyExceptInRange('0', '9');
}
