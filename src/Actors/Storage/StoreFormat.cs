using Google.Protobuf;
using MatchingGrpc.Raw;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Storage;

/// <summary>
/// Which format an entry needs. A row names it in its manifest, which a running older node refuses. A trigger raises
/// the store's format in the commit of the first such row, so until then the older release still opens the store.
/// </summary>
internal static class StoreFormat
{
    /// <summary>The format of a new store.</summary>
    public const int First = 1;

    /// <summary>The newest format that this release reads.</summary>
    public const int Newest = 2;

    private const string FirstManifest = "entry.v1";
    private const string NewestManifest = "entry.v2";
    private const string Trigger = $"matching_format_2 AFTER INSERT ON {SqlStore.JournalTable} FOR EACH ROW";
    private const string When = $"WHEN (NEW.manifest = '{NewestManifest}')";

    private static readonly string Raise = $"UPDATE matching_format SET version = {Newest} WHERE version < {Newest};";

    public static string SqliteTrigger => $"CREATE TRIGGER IF NOT EXISTS {Trigger} {When} BEGIN {Raise} END;";

    public static string PostgresTrigger =>
        $"""
        DO $format$ BEGIN IF to_regproc('matching_format_2') IS NULL THEN
          CREATE FUNCTION matching_format_2() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {Raise} RETURN NULL; END $$;
          CREATE TRIGGER {Trigger} {When} EXECUTE FUNCTION matching_format_2();
        END IF; END $format$;
        """;

    public static bool IsKnown(string manifest) => manifest is FirstManifest or NewestManifest;

    public static string ManifestOf(Entry entry) =>
        IsNew(entry.Graph.Options) || entry.Records.Any(record => HasNewKind(record.Applied?.Batch ?? record.Edges))
            ? NewestManifest
            : FirstManifest;

    private static bool IsNew(GraphOptions options) =>
        options.Objective > Objective.Pairs || options.HasLeftCapacity || options.HasRightCapacity
        || options.DeclaredVertices;

    /// <summary>A stored batch is in the plain encoding: its updates come first, each opening with its kind.</summary>
    private static bool HasNewKind(ByteString batch)
    {
        ReadOnlySpan<byte> rest = batch.Span;
        while (WireTags.TryTake(ref rest, Batch.UpdatesFieldNumber, out var update))
        {
            if (update[0] > WireTags.Delimited(Update.SetWeightFieldNumber))
            {
                return true;
            }
        }

        return false;
    }
}
