using System.Text;
using Google.Protobuf;
using MatchingGrpc.Actors.Wire;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Raw;
using UpdateBatch = MatchingGrpc.Core.UpdateBatch;

namespace MatchingGrpc.Server.Tests;

/// <summary>The readers and writers that spare an object per update, against the generated code.</summary>
public sealed class WireTests
{
    [Fact]
    public void The_writer_gives_the_bytes_of_the_generated_code()
    {
        var random = new Random(1);
        for (int round = 0; round < 300; round++)
        {
            Batch batch = AnyBatch(random);
            Changes changes = AnyChanges(random);
            EdgeWriter updates = new(), pairs = new();
            foreach (Update update in batch.Updates)
            {
                Write(update, updates);
            }

            foreach ((int index, Pair pair) in changes.Removed.Concat(changes.Added).Index())
            {
                pairs.WritePair(index < changes.Removed.Count ? 1 : 2, Utf8(pair.U), Utf8(pair.V));
            }

            Assert.Equal(batch.ToByteString(), updates.ToByteString());
            Assert.Equal(changes.ToByteString(), pairs.ToByteString());
        }
    }

    [Fact]
    public void The_batch_reader_agrees_with_the_generated_code_on_plain_and_mutated_bytes()
    {
        var random = new Random(2);
        int read = 0, refused = 0, rewritten = 0;
        for (int round = 0; round < 30_000; round++)
        {
            ByteString encoded = Mutate(AnyBatch(random).ToByteString(), random);
            Batch? expected = Parse(Batch.Parser, encoded);
            bool legal =
                expected?.Updates.All(u => u.KindCase != 0 && Enum.IsDefined(u.RemoveVertex?.Side ?? 0)) == true;
            var batch = new UpdateBatch();
            try
            {
                ByteString plain = BatchReader.Read(encoded, batch, BatchReader.NoLimits);
                if (!IsUtf8(batch))
                {
                    // Core refuses these ids, and can name the update.
                    Assert.Null(expected);
                    continue;
                }

                Assert.True(legal, $"Round {round} was read, but is not legal.");
                Assert.Equal(Lines(ToCore(expected!)), Lines(batch));
                Assert.Equal(expected, Batch.Parser.ParseFrom(plain));
                read++;
                rewritten += ReferenceEquals(plain, encoded) ? 0 : 1;
            }
            catch (RefusalException)
            {
                Assert.False(legal, $"Round {round} was refused, but is legal.");
                refused++;
            }
        }

        Assert.All([read, refused, rewritten], count => Assert.InRange(count, 100, int.MaxValue));
    }

    [Fact]
    public void The_changes_reader_agrees_with_the_generated_code_on_plain_and_mutated_bytes()
    {
        var random = new Random(3);
        int read = 0;
        for (int round = 0; round < 30_000; round++)
        {
            ByteString encoded = Mutate(AnyChanges(random).ToByteString(), random);
            Changes? found = new();
            try
            {
                for (var reader = new ChangesReader(encoded.Span); reader.MoveNext();)
                {
                    var strict = new UTF8Encoding(false, throwOnInvalidBytes: true);
                    var pair = new Pair { U = strict.GetString(reader.U), V = strict.GetString(reader.V) };
                    (reader.Added ? found.Added : found.Removed).Add(pair);
                }

                read++;
            }
            catch (Exception e) when (e is InvalidProtocolBufferException or DecoderFallbackException)
            {
                found = null;
            }

            Assert.Equal(Parse(Changes.Parser, encoded), found);
        }

        Assert.InRange(read, 1000, 29_000);
    }

    [Fact]
    public void The_twins_have_the_fields_of_the_protocols_messages()
    {
        Assert.Equal(Fields<RawDelta>(), Fields<Delta>());
        Assert.Equal(Fields<RawRequest>(), Fields<StreamUpdatesRequest>());
        Assert.Equal(Fields<RawRequest>(), Fields<ApplyUpdatesRequest>());
        Assert.Equal(Fields<RawRequest>(), Fields<LoadUpdatesRequest>());
        Assert.Equal(Fields<RawResponse>(), Fields<ApplyUpdatesResponse>());
        Assert.Equal(Fields<RawResponse>().SkipLast(1), Fields<StreamUpdatesResponse>());
        Assert.Equal(Fields<RawWatchResponse>(), Fields<WatchMatchingResponse>());

        static IEnumerable<(int, string)> Fields<T>()
            where T : IMessage, new() =>
            new T().Descriptor.Fields.InFieldNumberOrder().Select(field => (field.FieldNumber, field.Name));
    }

    internal static UpdateBatch ToCore(Batch batch) => batch.Updates.Aggregate(new UpdateBatch(), (core, update) =>
        update switch
        {
            { InsertEdge: { } edge } => core.Insert(edge.U, edge.V),
            { DeleteEdge: { } edge } => core.Delete(edge.U, edge.V),
            { SetWeight: { } edge } => core.SetWeight(edge.U, edge.V, edge.Weight),
            { RemoveVertex: var v } => core.RemoveVertex(v.Id, v.Side == Side.Right ? Core.Side.Right : Core.Side.Left),
        });

    private static byte[] Utf8(string id) => Encoding.UTF8.GetBytes(id);

    private static bool IsUtf8(UpdateBatch batch) => Enumerable.Range(0, batch.Count)
        .All(i => System.Text.Unicode.Utf8.IsValid(batch.Ids.U(i)) && System.Text.Unicode.Utf8.IsValid(batch.Ids.V(i)));

    private static IEnumerable<(UpdateKind, (string, string), double)> Lines(UpdateBatch batch) =>
        from i in Enumerable.Range(0, batch.Count)
        let kind = batch.Kinds[i]
        select (kind, batch.Ids.Decode(i), kind.HasNumber() ? batch.Number(i) : 0);

    private static T? Parse<T>(MessageParser<T> parser, ByteString encoded)
        where T : class, IMessage<T>
    {
        try
        {
            return parser.WithDiscardUnknownFields(true).ParseFrom(encoded);
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }

    private static void Write(Update update, EdgeWriter writer)
    {
        switch (update)
        {
            case { InsertEdge: { } edge }:
                writer.InsertEdge(Utf8(edge.U), Utf8(edge.V));
                break;
            case { DeleteEdge: { } edge }:
                writer.DeleteEdge(Utf8(edge.U), Utf8(edge.V));
                break;
            case { SetWeight: { } edge }:
                writer.SetWeight(Utf8(edge.U), Utf8(edge.V), edge.Weight);
                break;
            default:
                writer.RemoveVertex(Utf8(update.RemoveVertex.Id), update.RemoveVertex.Side);
                break;
        }
    }

    /// <summary>Lengths gather around those at which a length takes another byte.</summary>
    private static string AnyId(Random random) => random.Next(200) switch
    {
        0 => new string('x', 16_370 + random.Next(20)),
        < 20 => new string('y', 115 + random.Next(20)),
        _ => string.Concat(random.GetItems(["a", "7", "é", "東", "😀", "\0"], random.Next(5))),
    };

    private static Batch AnyBatch(Random random) => BatchOf(Enumerable.Range(0, random.Next(5)).Select(_ =>
        random.Next(4) switch
        {
            0 => Insert(AnyId(random), AnyId(random)),
            1 => Delete(AnyId(random), AnyId(random)),
            2 => Remove(AnyId(random), (Side)random.Next(3)),
            _ => Weigh(AnyId(random), AnyId(random), random.GetItems([0, 0.1, 1, -3, double.NaN], 1)[0]),
        }));

    private static Changes AnyChanges(Random random)
    {
        return new Changes { Removed = { Pairs() }, Added = { Pairs() } };

        IEnumerable<Pair> Pairs() =>
            Enumerable.Range(0, random.Next(3)).Select(_ => new Pair { U = AnyId(random), V = AnyId(random) });
    }

    private static ByteString Mutate(ByteString encoded, Random random)
    {
        List<byte> bytes = [.. encoded];
        for (int count = random.Next(3); count > 0 && bytes.Count > 0; count--)
        {
            int at = random.Next(bytes.Count);
            byte value = (byte)(random.Next(2) == 0 ? random.Next(256) : (random.Next(1, 6) << 3) | random.Next(3));
            switch (random.Next(4))
            {
                case 0:
                    bytes.RemoveAt(at);
                    break;
                case 1:
                    bytes.Insert(at, value);
                    break;
                default:
                    bytes[at] = value;
                    break;
            }
        }

        return ByteString.CopyFrom([.. bytes]);
    }
}
