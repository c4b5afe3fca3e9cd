using System.Text.Json;

namespace MatchingGrpc.Cli.Output;

/// <summary>Kinds of key that the writer lacks.</summary>
internal static class JsonKeys
{
    public static void WriteNumberOrNull(this Utf8JsonWriter json, string key, double? number)
    {
        if (number is double value)
        {
            json.WriteNumber(key, value);
        }
        else
        {
            json.WriteNull(key);
        }
    }
}
