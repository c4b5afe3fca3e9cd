using System.Buffers.Binary;
using System.IO.Hashing;
using Akka.Actor;
using Akka.Serialization;
using Google.Protobuf;
using MatchingGrpc.Raw;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Storage;

/// <summary>
/// Writes an <see cref="Entry"/> behind its checksum. Neither database notices a changed byte by default.
/// </summary>
internal sealed class EntrySerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>So many leading bytes hold the checksum and <see cref="Entry.Graph"/>.</summary>
    public const int HeadBytes = 1024;

    private const int ChecksumBytes = sizeof(ulong);
    private const int OwnIdentifier = 7301;

    /// <summary>Selects a row's manifest and bytes.</summary>
    public static string Columns { get; } =
        $"CASE WHEN identifier = {OwnIdentifier} THEN manifest ELSE 'of another serializer' END, message";

    public override int Identifier => OwnIdentifier;

    /// <summary>The graph in the head of a row, unchecked, or null if it cannot be made out.</summary>
    public static Graph? ReadGraph(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> rest = head[Math.Min(ChecksumBytes, head.Length)..];
        try
        {
            return WireTags.TryTake(ref rest, Entry.GraphFieldNumber, out var g) ? Graph.Parser.ParseFrom(g) : null;
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }

    /// <summary>Why a row cannot be read, or null.</summary>
    public static string? FindFault(byte[] bytes, string manifest) =>
        !StoreFormat.IsKnown(manifest) ? $"an entry has the unknown or newer format '{manifest}'"
        : bytes.Length >= ChecksumBytes
            && BinaryPrimitives.ReadUInt64LittleEndian(bytes) == XxHash3.HashToUInt64(bytes.AsSpan(ChecksumBytes))
            ? null
        : "an entry does not match its checksum";

    /// <exception cref="InvalidDataException">The row is damaged.</exception>
    public static Entry Read(byte[] bytes, string manifest) => FindFault(bytes, manifest) is { } fault
        ? throw new InvalidDataException(fault)
        : Entry.Parser.ParseFrom(bytes.AsSpan(ChecksumBytes));

    public override string Manifest(object o) => StoreFormat.ManifestOf((Entry)o);

    public override byte[] ToBinary(object obj)
    {
        var entry = (Entry)obj;
        byte[] bytes = GC.AllocateUninitializedArray<byte>(ChecksumBytes + entry.CalculateSize());
        entry.WriteTo(bytes.AsSpan(ChecksumBytes));
        BinaryPrimitives.WriteUInt64LittleEndian(bytes, XxHash3.HashToUInt64(bytes.AsSpan(ChecksumBytes)));
        return bytes;
    }

    public override object FromBinary(byte[] bytes, string manifest) => Read(bytes, manifest);
}
