using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using MatchingGrpc.Core;

namespace MatchingGrpc.Cli.Flags;

/// <summary>All that the tool knows of one graph option: how it is given, spelled and reported.</summary>
/// <param name="Option">Its flag.</param>
/// <param name="Over">The options, changed if the flag was given.</param>
/// <param name="Spell">The flag's argument that gives these options, empty for a switch, or null for no flag.</param>
internal sealed record GraphFlag(
    Option Option, Func<MatchingOptions, ParseResult, MatchingOptions> Over, Func<MatchingOptions, string?> Spell)
{
    /// <summary>Writes its keys of a graph's JSON, if it has any.</summary>
    public Action<Utf8JsonWriter, MatchingOptions> Write { get; private init; } = (_, _) => { };

    public static GraphFlag Of<T>(
        Option<T?> option, Func<MatchingOptions, T, MatchingOptions> set, Func<MatchingOptions, object?> spell)
        where T : struct => new(
        option,
        (options, parsed) => parsed.GetValue(option) is T given ? set(options, given) : options,
        options => spell(options)?.ToString());

    public static GraphFlag Switch(
        string name, string description, Func<MatchingOptions, MatchingOptions> set, Func<MatchingOptions, bool> isSet)
    {
        Option<bool> option = Flag.Switch(name, description);
        return new(
            option,
            (options, parsed) => parsed.GetValue(option) ? set(options) : options,
            options => isSet(options) ? "" : null);
    }

    /// <summary>Adds a key to the JSON of all graphs, or of those that the option applies to.</summary>
    public GraphFlag Reports(
        string key, Func<MatchingOptions, JsonNode?> value, Func<MatchingOptions, bool>? applies = null) => this with
        {
            Write = Write + ((json, options) =>
            {
                if (applies?.Invoke(options) != false)
                {
                    json.WritePropertyName(key);
                    json.WriteRawValue(value(options)?.ToJsonString() ?? "null");
                }
            }),
        };
}
