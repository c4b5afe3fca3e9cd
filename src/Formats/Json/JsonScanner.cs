using MatchingGrpc.Formats.Conversions;
using MatchingGrpc.Formats.Text;

namespace MatchingGrpc.Formats.Json;

/// <summary>
/// Cuts a stream into its top-level objects and arrays, within the limits of size and nesting, and waits for no byte
/// beyond each. It puts quotes around the Infinity and NaN that Python writes, and leaves all else to the parser.
/// </summary>
internal sealed class JsonScanner(Stream stream, Remarks remarks)
{
    private readonly byte[] _buffer = new byte[64 << 10];
    private readonly List<byte> _value = [];
    private int _position;
    private int _end;
    private long _line = 1;

    /// <summary>The next value, or null at the end.</summary>
    public JsonText? Next()
    {
        int b = Take();
        while (b is ' ' or '\t' or '\r' or '\n' or ',' or 0x1E or 0xEF or 0xBB or 0xBF)
        {
            b = Take();
        }

        if (b < 0)
        {
            return null;
        }

        long firstLine = _line;
        _value.Clear();
        if (b is not ('{' or '['))
        {
            throw remarks.Fault(_line, "this is not valid JSON: expected an object or an array");
        }

        for (int depth = 0; b >= 0; b = Take())
        {
            b = b is 'I' or 'N' ? QuoteWord(b) : b;
            if (b < 0)
            {
                break;
            }

            Put(b);
            depth += b is '{' or '[' ? 1 : b is '}' or ']' ? -1 : 0;
            if (depth is 0 or > Conversion.MaxDepth)
            {
                return depth == 0 ? Parse(firstLine) : throw remarks.Fault(_line, Conversion.TooDeep("the JSON"));
            }

            if (b == '"' && !CopyString())
            {
                break;
            }
        }

        return Parse(firstLine);
    }

    private JsonText Parse(long firstLine) => new([.. _value], firstLine, remarks);

    private bool CopyString()
    {
        bool escaped = false;
        for (int b = Take(); b is >= 0 and not '\n'; b = Take())
        {
            Put(b);
            if (b == '"' && !escaped)
            {
                return true;
            }

            escaped = b == '\\' && !escaped;
        }

        return false;
    }

    // Gives the byte after the word.
    private int QuoteWord(int b)
    {
        byte[] word = new byte["Infinity".Length];
        int length = 0;
        for (; b >= 0 && char.IsAsciiLetter((char)b) && length < word.Length; b = Take())
        {
            word[length++] = (byte)b;
        }

        bool known =
            word.AsSpan(0, length).SequenceEqual("Infinity"u8) || word.AsSpan(0, length).SequenceEqual("NaN"u8);
        if (known && _value is [.., (byte)'-'])
        {
            _value[^1] = (byte)'"';
            Put('-');
        }
        else if (known)
        {
            Put('"');
        }

        _value.AddRange(word.AsSpan(0, length));
        _value.AddRange(known ? "\""u8 : []);
        return b;
    }

    private void Put(int b) => _value.Add(_value.Count < Conversion.MaxBytes
        ? (byte)b
        : throw remarks.Fault(_line, $"{Conversion.TooLarge("the JSON")}; JSON Lines may be of any length"));

    private int Take()
    {
        if (_position == _end)
        {
            (_position, _end) = (0, stream.Read(_buffer));
            if (_end == 0)
            {
                return -1;
            }
        }

        _line += _buffer[_position] == '\n' ? 1 : 0;
        return _buffer[_position++];
    }
}
