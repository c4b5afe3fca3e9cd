using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats;

/// <summary>An open file as lines of UTF-8, however it is packed and encoded.</summary>
internal sealed class InputFile : IDisposable
{
    private readonly TextInput _input;
    private readonly LineDecoder _decoder;
    private readonly Lazy<Sample> _sample;

    /// <summary>Reads from a stream, which it owns unless this fails.</summary>
    public InputFile(Stream stream, string name, ReadOptions options)
    {
        Name = name;
        Remarks remarks = new(name);
        _input = new(stream, options.Encoding is null ? null : TextInput.Named(options.Encoding), remarks);
        _decoder = new(_input.Encoding, remarks);
        Lines = new(_input.Utf8, _decoder, remarks, options.Cancellation);
        while (Lines.Number < options.Skip)
        {
            if (!Lines.MoveNext())
            {
                throw remarks.Fault(null, $"--skip {options.Skip} is more than the file's {Lines.Number} lines");
            }
        }

        _sample = new(() => new(Lines, _input.IsPipe ? options.Pause : null));
    }

    public string Name { get; }

    public LineReader Lines { get; }

    public Remarks Remarks => Lines.Remarks;

    /// <summary>The first lines. A pipe is waited for when this is first asked.</summary>
    public Sample Sample => _sample.Value;

    /// <summary>The encoding and the packing, where they are not plain UTF-8.</summary>
    public IEnumerable<string?> Wrapping => [_decoder.EncodingName, _input.Gzipped ? "gzip" : null];

    public double? Progress => _input.Progress;

    public static FileStream OpenPath(string path)
    {
        try
        {
            // A spreadsheet may still have the file open. The line reader does the buffering.
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw GraphFileException.Refused(path, e);
        }
    }

    public void Dispose() => _input.Dispose();
}
