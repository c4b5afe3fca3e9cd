using System.Data.Common;
using Npgsql;

namespace MatchingGrpc.Actors.Storage;

/// <summary>
/// Reads an operator's connection string: Npgsql's <c>Host=...;</c> form, or either form that <c>psql</c> takes.
/// </summary>
internal static class PostgresConnection
{
    /// <exception cref="StartupException">It cannot be used. The message repeats no value.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        try
        {
            NpgsqlConnectionStringBuilder settings =
                LibpqSyntax.Split(connection) is { } given ? LibpqSettings.ToNpgsql(given) : FromNpgsql(connection);
            ArgumentException.ThrowIfNullOrEmpty(settings.Host);

            // Of several hosts only one that takes writes will do. With one host, Npgsql refuses to be told so.
            if (!settings.Host.Contains(','))
            {
                settings.Remove("Target Session Attributes");
            }
            else if (settings.TargetSessionAttributes is null or "any")
            {
                settings.TargetSessionAttributes = "read-write";
            }

            // A host that failed is passed over for this long.
            Default(settings, "Host Recheck Seconds", 1);

            // Npgsql's own defaults let one node take all of a default server's connections, and wait 15 s for one.
            Default(settings, "Maximum Pool Size", 16);
            Default(settings, "Timeout", 5);

            // We set nothing in a session, and a reset would make every commit plan its checks anew.
            Default(settings, "No Reset On Close", true);
            Default(settings, "GSS Encryption Mode", GssEncryptionMode.Disable);

            // A node that freezes or vanishes before its commit would keep a graph's next row locked, and so shut
            // the graph's new owner out. The operator's own options come later, and win.
            settings.Options = $"-c idle_in_transaction_session_timeout=5s {settings.Options}".TrimEnd();
            return settings;
        }
        catch (Exception e) when (e is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new StartupException(
                "the PostgreSQL connection string must look like Host=HOST;Port=5432;Database=NAME;Username=USER "
                + "or postgresql://USER@HOST:5432/NAME");
        }
    }

    public static StartupException Unknown(string key) => Refuse(key, "which is unknown or not supported");

    /// <summary>What does not look like a key may be a piece of a password, and is not named.</summary>
    public static StartupException Refuse(string key, string why) =>
        key.Length <= 40 && key.All(c => char.IsAsciiLetter(c) || c is '_' or ' ' or '-')
            ? new($"the PostgreSQL connection string has the key '{key}', {why}")
            : throw new FormatException();

    private static void Default(NpgsqlConnectionStringBuilder settings, string key, object value)
    {
        if (!settings.ShouldSerialize(key))
        {
            settings[key] = value;
        }
    }

    private static NpgsqlConnectionStringBuilder FromNpgsql(string connection)
    {
        IEnumerable<string> keys = new DbConnectionStringBuilder { ConnectionString = connection }.Keys.Cast<string>();
        return keys.FirstOrDefault(key => !new NpgsqlConnectionStringBuilder().ContainsKey(key)) is string unknown
            ? throw Unknown(unknown)
            : new NpgsqlConnectionStringBuilder(connection);
    }
}
