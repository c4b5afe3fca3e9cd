using System.Security.Cryptography;

namespace MatchingGrpc.Actors.Storage;

/// <summary>What both stores do and say when revisions have been taken back.</summary>
internal static class Restores
{
    public const string Warning =
        "the store was restored or copied, or its loss accepted, so every graph has a new incarnation: "
        + "watchers get a snapshot, and writers must start anew";

    /// <summary>Random, because one backup may be restored twice.</summary>
    public static string NewGeneration() => RandomNumberGenerator.GetHexString(12, lowercase: true);

    public static StartupException Lost(string what) =>
        new($"{what}. Restore a backup, or start once with --accept-loss to go on with what is left");
}
