using System.Text.RegularExpressions;

namespace MatchingGrpc.Actors.Storage;

/// <summary>
/// Splits the two forms of connection string that <c>psql</c> takes into keys and values. <see cref="Uri"/> cannot:
/// a URL may have several hosts, a folder for a host, or none.
/// </summary>
internal static partial class LibpqSyntax
{
    /// <summary>The settings, of which a later one wins, or null if the text is in neither form.</summary>
    /// <exception cref="FormatException">It is a malformed URL.</exception>
    public static Dictionary<string, string>? Split(string text) =>
        Url().Match(text) is { Success: true } url ? FromUrl(url)
        : Words().Match(text) is { Success: true } words ? FromWords(words)
        : null;

    private static Dictionary<string, string> FromUrl(Match url)
    {
        Match[] hosts = [.. url.Groups["hosts"].Value.Split(',').Select(host => HostAndPort().Match(host))];
        if (!hosts.All(host => host.Success))
        {
            throw new FormatException();
        }

        Dictionary<string, string> settings = new()
        {
            ["host"] = string.Join(',', hosts.Select(host => Part(host, "host"))),
            ["port"] = string.Join(',', hosts.Select(host => Part(host, "port"))),
            ["user"] = Part(url, "user"),
            ["password"] = Part(url, "password"),
            ["dbname"] = Part(url, "dbname"),
        };
        foreach (string option in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] parts = option.Split('=', 2) is [_, _] both ? both : throw new FormatException();
            settings[Uri.UnescapeDataString(parts[0])] = Uri.UnescapeDataString(parts[1]);
        }

        return settings;

        static string Part(Match match, string name) => Uri.UnescapeDataString(match.Groups[name].Value);
    }

    private static Dictionary<string, string> FromWords(Match words)
    {
        Dictionary<string, string> settings = [];
        foreach ((Capture key, Capture value) in words.Groups["key"].Captures.Zip(words.Groups["value"].Captures))
        {
            settings[key.Value] = Escape().Replace(value.Value, "$1");
        }

        return settings;
    }

    [GeneratedRegex(
        @"^\s*(?i:postgres(ql)?)://((?<user>[^:@/]*)(:(?<password>[^@/]*))?@)?(?<hosts>[^/?]*)"
        + @"(/(?<dbname>[^?]*))?(\?(?<query>.*))?$")]
    private static partial Regex Url();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:\[\]@]*))(:(?<port>[0-9]*))?$")]
    private static partial Regex HostAndPort();

    // A semicolon outside quotes makes it Npgsql's form.
    [GeneratedRegex(@"^\s*((?<key>[a-z_]+)\s*=\s*('(?<value>(\\.|[^'\\])*)'|(?<value>(\\.|[^\s;'\\])+))(\s+|$))+$")]
    private static partial Regex Words();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
