using System.Globalization;
using Npgsql;

namespace MatchingGrpc.Actors.Storage;

/// <summary>Gives Npgsql the settings of libpq, under its own names.</summary>
internal static class LibpqSettings
{
    private const int LongestTimeoutSeconds = 1024;

    /// <summary>Npgsql's names for keys whose values it takes as they are. It knows more with spaces for _.</summary>
    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["sslnegotiation"] = "SSL Negotiation",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
    };

    /// <summary>None of these bears on where we connect or how safely, and Npgsql has no use for them.</summary>
    private static readonly string[] Unused =
        ["client_encoding", "keepalives_count", "tcp_user_timeout", "sslcompression", "sslsni", "gsslib"];

    /// <exception cref="StartupException">A key or its value cannot be used.</exception>
    public static NpgsqlConnectionStringBuilder ToNpgsql(Dictionary<string, string> given)
    {
        var settings = new NpgsqlConnectionStringBuilder();
        SetHosts(settings, given);
        foreach ((string key, string value) in given.Where(setting => setting.Value.Length > 0))
        {
            try
            {
                Set(settings, key, value);
            }
            catch (Exception e) when (e is ArgumentException or FormatException or OverflowException)
            {
                throw PostgresConnection.Refuse(key, "with a value that it does not take");
            }
        }

        // Npgsql would set these on a Unix socket too, and fail.
        if (settings.Host!.Split(',').Any(host => host.StartsWith('/')))
        {
            (settings.TcpKeepAlive, settings.TcpKeepAliveTime, settings.TcpKeepAliveInterval) = (false, 0, 0);
        }

        // Given an authority, libpq checks the server against it even under require.
        if (given.GetValueOrDefault("sslrootcert") == "system")
        {
            (settings.RootCertificate, settings.SslMode) = (null, SslMode.VerifyFull);
        }
        else if (given.ContainsKey("sslrootcert") && settings.SslMode == SslMode.Require)
        {
            settings.SslMode = SslMode.VerifyCA;
        }

        return settings;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string key, string value)
    {
        switch (key)
        {
            case "host" or "hostaddr" or "port":
            case var _ when Unused.Contains(key):
                break;
            case "connect_timeout":
                settings.Timeout = Math.Clamp(int.Parse(value, CultureInfo.InvariantCulture), 0, LongestTimeoutSeconds);
                break;
            case "sslmode":
                settings.SslMode = Enum.Parse<SslMode>(value.Replace("-", ""), ignoreCase: true);
                break;
            case "ssl" when value == "true":
            case "requiressl" when value == "1":
                settings.SslMode = (SslMode)Math.Max((int)settings.SslMode, (int)SslMode.Require);
                break;
            case "keepalives":
                settings.TcpKeepAlive = value != "0";
                break;
            case "fallback_application_name":
                settings.ApplicationName ??= value;
                break;
            case "require_auth":
                settings.RequireAuth = value.Replace("-", "");
                break;
            case "load_balance_hosts" when value is "random" or "disable":
                settings.LoadBalanceHosts = value == "random";
                break;
            case "target_session_attrs":
                settings.TargetSessionAttributes = value is "any" or "read-write" or "primary"
                    ? value
                    : throw PostgresConnection.Refuse(key, "which must be any, read-write or primary: a server writes");
                break;
            default:
                string name = Renamed.GetValueOrDefault(key) ?? key.Replace('_', ' ');
                settings[name] = settings.ContainsKey(name) ? value : throw PostgresConnection.Unknown(key);
                break;
        }
    }

    private static void SetHosts(NpgsqlConnectionStringBuilder settings, Dictionary<string, string> given)
    {
        string[] hosts = (Setting("hostaddr") ?? Setting("host") ?? "").Split(',');
        string[] ports = (Setting("port") ?? "").Split(',');
        if (ports.Length > 1 && ports.Length != hosts.Length)
        {
            throw PostgresConnection.Refuse("port", "which needs one port, or one for each host");
        }

        List<(string Host, int Port)> places =
            [.. hosts.Select((host, index) => Place(host, ports[index % ports.Length]))];
        settings.Port = places[0].Port;
        settings.Host = string.Join(',', places.Select(place =>
            places.Count == 1 ? place.Host
            : place.Host.Contains(':') ? $"[{place.Host}]:{place.Port}"
            : $"{place.Host}:{place.Port}"));

        // Npgsql reads most of libpq's variables, but not these.
        string? Setting(string key) => given.GetValueOrDefault(key) is { Length: > 0 } value
            ? value
            : Environment.GetEnvironmentVariable($"PG{key.ToUpperInvariant()}") is { Length: > 0 } set ? set : null;
    }

    /// <summary>Without a host, libpq takes a socket in a folder that depends on who built it.</summary>
    private static (string Host, int Port) Place(string host, string port)
    {
        int number = port.Length == 0 ? NpgsqlConnection.DefaultPort
            : ushort.TryParse(port, out ushort parsed) && parsed > 0 ? parsed
            : throw PostgresConnection.Refuse("port", "with a value that is no port");
        return (host.Length > 0 ? host
            : OperatingSystem.IsWindows() ? "localhost"
            : Directory.Exists("/var/run/postgresql") ? "/var/run/postgresql"
            : "/tmp", number);
    }
}
