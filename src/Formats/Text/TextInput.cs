using System.IO.Compression;
using System.Text;

namespace MatchingGrpc.Formats.Text;

/// <summary>Undoes what a file's first bytes declare: gzip, and an encoding other than UTF-8.</summary>
internal sealed class TextInput : IDisposable
{
    private readonly PeekedStream _raw;
    private readonly long? _length;

    public TextInput(Stream stream, Encoding? encoding, Remarks remarks)
    {
        _length = stream.CanSeek ? stream.Length - stream.Position : null;
        try
        {
            _raw = new PeekedStream(stream);
            Gzipped = _raw.Head is [0x1F, 0x8B, ..];
            PeekedStream text = Gzipped ? new(new GZipStream(_raw, CompressionMode.Decompress)) : _raw;
            if (Archive(text.Head) is string advice)
            {
                throw remarks.Fault(null, advice);
            }

            IsZip = text.Head is [0x50, 0x4B, 3, 4];
            (Encoding? marked, int markLength) = Mark(text.Head);
            text.SkipHead(markLength);
            Encoding = markLength > 0 || IsZip ? marked : encoding ?? marked;
            Utf8 = Encoding is null or UTF8Encoding ? text : Transcode(text, Encoding);
        }
        catch (Exception e) when (e is IOException or InvalidDataException)
        {
            throw remarks.Fault(null, Cause(e));
        }
    }

    public Stream Utf8 { get; }

    public bool Gzipped { get; }

    /// <summary>Whether the bytes are a zip archive, as those of a workbook are, and no text.</summary>
    public bool IsZip { get; }

    /// <summary>The encoding that the file or the user states, if any.</summary>
    public Encoding? Encoding { get; }

    public bool IsPipe => _length is null;

    public double? Progress => _length > 0 ? Math.Min(1, (double)_raw.Taken / _length.Value) : null;

    /// <exception cref="ArgumentException">No encoding has this name.</exception>
    public static Encoding Named(string name)
    {
        // Python and iconv say cp1252 and latin-1 for what .NET knows by number or without the hyphen.
        string bare = name.ToLowerInvariant().Replace("-", "").Replace("_", "");
        CodePagesEncodingProvider legacy = (CodePagesEncodingProvider)CodePagesEncodingProvider.Instance;
        try
        {
            return bare switch
            {
                "utf8" or "utf8sig" => Encoding.UTF8,
                "latin1" => Encoding.Latin1,
                _ when int.TryParse(bare.Replace("cp", ""), out int page) && page > 0 =>
                    legacy.GetEncoding(page) ?? Encoding.GetEncoding(page),
                _ => legacy.GetEncoding(name) ?? Encoding.GetEncoding(name),
            };
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new ArgumentException(
                $"--encoding {Wording.Quote(name)} is unknown; names look like utf-8, windows-1251 or shift_jis");
        }
    }

    public static string Cause(Exception failure) =>
        failure is InvalidDataException ? "the gzip data is damaged or cut short" : failure.Message;

    public void Dispose() => Utf8.Dispose();

    // The decoder runs ahead of the line being read, so it marks bad bytes for that line to report.
    private static Stream Transcode(Stream text, Encoding encoding)
    {
        var marking = (Encoding)encoding.Clone();
        marking.DecoderFallback = new DecoderReplacementFallback(Encoding.UTF8.GetString(LineDecoder.BadBytesMark));
        return Encoding.CreateTranscodingStream(text, marking, Encoding.UTF8);
    }

    private static (Encoding? Encoding, int Length) Mark(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
        [0xFF, 0xFE, 0, 0] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        [not 0, 0, not 0, 0] => (Encoding.Unicode, 0),
        [0, not 0, 0, not 0] => (Encoding.BigEndianUnicode, 0),
        _ => (null, 0),
    };

    private static string? Archive(ReadOnlySpan<byte> head) => head switch
    {
        [0xD0, 0xCF, 0x11, 0xE0] => "this is an .xls workbook, or one with a password; save the sheet as CSV or .xlsx",
        [0x42, 0x5A, 0x68, >= 0x31 and <= 0x39] => "this is bzip2 data; pipe it in through bzcat",
        [0xFD, 0x37, 0x7A, 0x58] => "this is xz data; pipe it in through xzcat",
        [0x28, 0xB5, 0x2F, 0xFD] => "this is Zstandard data; pipe it in through zstdcat",
        _ => null,
    };
}
