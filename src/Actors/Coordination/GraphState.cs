using Google.Protobuf;
using MatchingGrpc.Actors.Routing;
using MatchingGrpc.Actors.Storage;
using MatchingGrpc.Actors.Wire;
using MatchingGrpc.Core;
using MatchingGrpc.Core.Hosting;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Planning;
using MatchingGrpc.Raw;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Coordination;

/// <summary>
/// A graph's engine and writers, spoken to in messages. It is ahead of the store by the unwritten batches.
/// </summary>
internal sealed class GraphState(V1.Graph identity, Limits limits, Room room)
{
    private UpdateBatch _batch = new();
    private UpdateBatch? _spareBatch;
    private NextBatch? _next;
    private Core.Delta _delta = new();
    private EdgeWriter _scratch = new();
    private bool _listIgnored;
    private (MatchingOptions? Core, GraphOptions? Message) _changedOptions;

    public Engine Engine => Memory.Engine;

    public GraphMemory Memory { get; } = new(new Engine(identity.Options.ToCore(), room.Closing), room, limits);

    public Sequencer Sequencer { get; } = new(limits);

    public ServerTime Time => field ??= new ServerTime(Engine, room.Clock);

    public V1.Graph Describe() => new()
    {
        Name = identity.Name,
        Incarnation = identity.Incarnation,
        Options = identity.Options,
        Figures = Engine.Figures.ToMessage(),
        CurrentOptions = ChangedOptions(),
        Sides = identity.Sides,
    };

    /// <summary>The first half of a batch, which changes the graph.</summary>
    /// <param name="submit">The batch.</param>
    /// <param name="overlap">May be given a job for <see cref="LookAhead"/>.</param>
    /// <exception cref="RefusalException">The batch is bad, and nothing has changed.</exception>
    public Applied Begin(Submit submit, Action<Action<UpdateBatch>>? overlap = null)
    {
        Applied applied = Take(submit);
        Engine.Apply(Admit(applied.Batch.Length), overlap: overlap);
        return applied;
    }

    /// <summary>
    /// Both halves of a preview, or of a batch with a preview's token. The caller passes each list of changes through
    /// the weight classes before it takes the next. After the last, <paramref name="applied"/> has its delta.
    /// </summary>
    /// <exception cref="RefusalException">The batch or the token is bad, and nothing has changed.</exception>
    public IEnumerable<IReadOnlyList<ClassChanges>> RunPreviewed(Submit submit, Applied applied)
    {
        Plan plan = Admit(applied.Batch.Length);
        using IEnumerator<IReadOnlyList<ClassChanges>> rounds = (submit.Preview
            ? Engine.Preview(plan, _delta)
            : Engine.ApplyPreviewed(plan, Time.TokenOf(submit), _delta)).GetEnumerator();
        while (Refusing(rounds, static rounds => rounds.MoveNext()))
        {
            yield return rounds.Current;
        }

        Conclude(applied);
    }

    /// <summary>Reads a batch, which is then the one at hand.</summary>
    /// <exception cref="RefusalException">The batch is malformed, or passes a limit.</exception>
    public Applied Take(Submit submit)
    {
        ByteString plain = Decode(submit);
        return new()
        {
            Batch = Time.Stamp(_batch, plain, submit.PreviewToken),
            WriterId = submit.WriterId,
            Sequence = submit.Sequence,
        };
    }

    /// <summary>Applies a batch as a part of the next one, which chooses the pairs.</summary>
    /// <exception cref="RefusalException">The batch is bad, and has changed nothing.</exception>
    public void AddPart(ByteString batch) =>
        Engine.AddPart(Admit(Time.Stamp(_batch, BatchReader.Read(batch, _batch, limits)).Length));

    /// <summary>The work of preparing the next batch with the engine's job, for another thread.</summary>
    public NextBatch LookAhead(Submit next, Action<UpdateBatch> job)
    {
        (_next, _spareBatch) = (new NextBatch(next, _spareBatch ?? new(), limits, job), null);
        return _next;
    }

    /// <summary>The second half, once the weight classes have their changes.</summary>
    public void Finish(Applied applied)
    {
        Engine.Finish(_delta);
        Conclude(applied);
    }

    public List<Record> TakeSnapshot() =>
    [
        .. UntilClosing(SnapshotRecords.Of(Engine, Describe())),
        .. Sequencer.Writers.Select(writer => new Record { Writer = writer }),
    ];

    public Reply GetMates(GetMatesRequest request) => new()
    {
        Graph = Describe(),
        Mates = { VertexAnswers.Mates(Engine, request.Vertices) },
    };

    public Reply Explain(ExplainRequest request) =>
        new() { Graph = Describe(), Explanation = VertexAnswers.Explain(Engine, request) };

    public Reply Read(Read what) => new()
    {
        Graph = Describe(),
        Chunks = { UntilClosing(ChunksOf(what)) },
        Classes =
        {
            from c in what == Routing.Read.Figures ? Engine.GetClasses() : []
            select new V1.WeightClass { Weight = c.Weight, Heavy = c.Heavy, Edges = c.Edges, Kept = c.Kept },
        },
    };

    /// <summary>Plans the batch that was read last, and takes the memory that it needs.</summary>
    private Plan Admit(int encodedBytes)
    {
        // A buffer would stay as large as the largest batch.
        UpdateBatch batch = _batch;
        _batch = encodedBytes > Chunks.ChunkBytes ? new() : _batch;
        return Refusing((Memory, batch, encodedBytes), static given =>
        {
            Plan plan = given.Memory.Engine.Plan(given.batch);
            given.Memory.Admit(plan, given.encodedBytes);
            return plan;
        });
    }

    /// <summary>Takes a step that may refuse the batch at hand, and then frees what was taken for it.</summary>
    private TResult Refusing<T, TResult>(T given, Func<T, TResult> step)
    {
        try
        {
            return step(given);
        }
        catch (InvalidBatchException e)
        {
            GiveUp();
            throw e.ToRefusal(limits);
        }
        catch (RefusalException)
        {
            GiveUp();
            throw;
        }
    }

    private void Conclude(Applied applied)
    {
        applied.Delta = _delta.ToMessage(_scratch);
        applied.Delta.Token = Time.TokenOf(_delta) ?? "";
        applied.Delta.AddEvents(_delta, Engine.Options);
        applied.Delta.IgnoredUpdates.Add(_listIgnored ? _delta.IgnoredUpdates : []);
        Sequencer.Advance(applied.WriterId, applied.Sequence);
        Memory.Settle();
        if (applied.Delta.Changes.Length > Chunks.ChunkBytes)
        {
            (_delta, _scratch) = (new(), new());
        }
    }

    private ByteString Decode(Submit submit)
    {
        (NextBatch.Decoded? decoded, _next) = (_next?.Take(submit), null);
        if (decoded is null)
        {
            return BatchReader.Read(submit.Batch, _batch, limits, out _listIgnored);
        }

        (_spareBatch, _batch, _listIgnored) = (_batch, decoded.Updates, decoded.ListIgnored);
        return decoded.Plain;
    }

    /// <summary>Every outcome describes the graph, so the message is made only after a change.</summary>
    private GraphOptions? ChangedOptions()
    {
        MatchingOptions now = Engine.CurrentOptions;
        if (!ReferenceEquals(now, _changedOptions.Core))
        {
            _changedOptions = (now, now == Engine.Options ? null : now.ToMessage());
        }

        return _changedOptions.Message;
    }

    private void GiveUp()
    {
        Engine.DropPlan();
        Memory.Settle();
    }

    private IEnumerable<T> UntilClosing<T>(IEnumerable<T> chunks)
    {
        foreach (T chunk in chunks)
        {
            room.Closing.ThrowIfCancellationRequested();
            yield return chunk;
        }
    }

    private IEnumerable<ByteString> ChunksOf(Read what) => what switch
    {
        Routing.Read.Figures => [],
        Routing.Read.Pairs => AllocationChunks.OfMatching(Engine),
        Routing.Read.Allocation => AllocationChunks.Of(Engine),
        Routing.Read.Sparsifier => Chunks.OfPairs(Engine.GetSparsifier(), GetSparsifierResponse.EdgesFieldNumber),
        Routing.Read.Certificate => CertificateChunks.Of(Engine),
        Routing.Read.CertificateEdgesAndPairs =>
            CertificateChunks.Of(Engine).Concat(CertificateChunks.OfEdgesAndPairs(Engine)),
        Routing.Read.Export => SnapshotRecords.Of(Engine, Describe()).Select(record => record.ToByteString()),
        _ => throw RefusalException.Unsupported($"Read {what}", "the graph's node"),
    };
}
