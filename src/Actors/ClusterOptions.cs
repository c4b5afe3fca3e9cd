namespace MatchingGrpc.Actors;

/// <summary>How a node reaches the others of its cluster.</summary>
internal sealed record ClusterOptions
{
    /// <summary>The name of the actor system, which is part of every node's address.</summary>
    public const string SystemName = "matching";

    /// <summary>The name or address under which the other nodes reach this one. It listens there.</summary>
    public string Host { get; init; } = "127.0.0.1";

    /// <summary>The address to listen on, if it is not <see cref="Host"/>, as in a container.</summary>
    public string? BindHost { get; init; }

    public int Port { get; init; }

    /// <summary>
    /// Nodes as HOST:PORT, in the same order on every node; the first founds the cluster if none is running.
    /// With none, this node founds a cluster alone.
    /// </summary>
    public IReadOnlyList<string> Join { get; init; } = [];

    /// <summary>This node's certificate, as PEM.</summary>
    public string? CertificateFile { get; init; }

    /// <summary>Its private key, as PEM, if the certificate's file does not hold it.</summary>
    public string? KeyFile { get; init; }

    /// <summary>The certificate, as PEM, of the authority that signed every node's certificate and no other.</summary>
    public string? AuthorityFile { get; init; }

    /// <summary>How long a node may be silent before the others suspect it.</summary>
    public TimeSpan HeartbeatPause { get; init; } = TimeSpan.FromSeconds(2.5);

    /// <summary>Allows an address other than loopback without mutual TLS.</summary>
    public bool Insecure { get; init; }
}
