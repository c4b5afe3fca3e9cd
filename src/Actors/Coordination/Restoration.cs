using Google.Protobuf;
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
/// Rebuilds a graph from the records of a journal or an import. The pairs come from the records and never from the
/// algorithm. Records that do not fit together give an <see cref="InvalidDataException"/>.
/// </summary>
/// <param name="limits">The server's limits.</param>
/// <param name="imported">The records come from a caller, so the limits apply and the gap is checked.</param>
/// <param name="room">The graph's part of the node's memory.</param>
internal sealed class Restoration(Limits limits, bool imported, Room room) : IGraphBuilder
{
    private readonly IdPairs _removed = new();
    private readonly IdPairs _added = new();
    private readonly List<Applied> _afterSnapshot = [];
    private readonly Limits _readLimits = BatchReader.NoLimits with
    {
        MaxIdBytes = imported ? limits.MaxIdBytes : int.MaxValue,
    };

    private UpdateBatch _batch = new();
    private GraphState? _state;
    private History? _history;
    private long _revision;
    private bool _hasDeleted;
    private bool _snapshotIsWhole;

    public GraphState State => _state ?? throw new InvalidDataException("it does not start with a snapshot");

    public History History => _history!;

    public void Add(Record record)
    {
        if (_state is null && record.SnapshotStart is { } start)
        {
            _state = new GraphState(start.Graph, limits, room);
            _state.Memory.Expect(imported ? new Figures() : start.Graph.Figures);
            _state.Engine.MaxEdges = limits.MaxEdges;
            (_revision, _hasDeleted) = (start.Graph.Figures.Revision, start.HasDeleted);
            _history = new History(_revision, limits);
        }
        else if (!_snapshotIsWhole)
        {
            AddToSnapshot(record);
        }
        else if (record.Applied is { } applied)
        {
            Replay(applied);
        }

        // Any other record is of a later snapshot, which a crash may have cut short. It says nothing new.
    }

    /// <summary>Returns the work for the weight classes.</summary>
    public IReadOnlyList<ClassChanges> BeginResume(Figures expected)
    {
        Engine engine = State.Engine;
        Require(_snapshotIsWhole, "its snapshot is cut short");
        Require(expected.Revision == _revision, $"it ends at revision {_revision}, not {expected.Revision}");
        return engine.BeginResume(_revision, expected.Updates, expected.Ignored, _hasDeleted);
    }

    public void FinishResume(Figures expected)
    {
        State.Engine.FinishResume(settled: !expected.Unsettled);
        Figures found = State.Describe().Figures;

        // Which edges a graph of places keeps beside its pairs depends on its past, and is not stored.
        Require(
            found.Matching == expected.Matching
                && (found.Edges == expected.Edges || State.Engine.CurrentOptions.StoresOnlyPairs),
            $"it has {found.Edges} edges and {found.Matching} pairs, not {expected.Edges} and {expected.Matching}");
        Require(
            expected.ExactTotal.Length == 0 || found.ExactTotal == expected.ExactTotal,
            $"its pairs' total is {found.ExactTotal}, not {expected.ExactTotal}");
        Require(
            !imported || State.Engine.IsWithinGap,
            $"its {found.Matching} pairs are not within the gap of the {found.UpperBound} that may be possible");
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidDataException(fault);
        }
    }

    private void AddToSnapshot(Record record)
    {
        GraphState state = State;
        switch (record.KindCase)
        {
            case Record.KindOneofCase.Edges:
                RestoreUpdates(record.Edges);
                break;
            case Record.KindOneofCase.Pairs:
                RestorePairs(record.Pairs);
                break;
            case Record.KindOneofCase.Writer:
                state.Sequencer.Advance(record.Writer.Id, record.Writer.Sequence);
                break;
            case Record.KindOneofCase.Past:
                History.Add(record.Past);
                break;
            case Record.KindOneofCase.Applied when !imported:
                _afterSnapshot.Add(record.Applied);
                break;
            case Record.KindOneofCase.SnapshotEnd:
                _snapshotIsWhole = true;
                _afterSnapshot.ForEach(Replay);
                _afterSnapshot.Clear();
                break;
            default:
                throw new InvalidDataException("its snapshot is cut short");
        }
    }

    private void Replay(Applied applied)
    {
        Require(applied.Delta.Revision == ++_revision, $"revision {_revision} is missing");
        RestoreUpdates(applied.Batch);
        RestorePairs(applied.Delta.Changes);
        State.Engine.RestoreOffers([.. applied.Delta.Offers.Select(offer => offer.ToCore())]);
        State.Sequencer.Advance(applied.WriterId, applied.Sequence);
        History.Add(applied);
    }

    private void RestoreUpdates(ByteString encoded)
    {
        BatchReader.Read(encoded, _batch, _readLimits);
        Plan plan = State.Engine.PlanRestoring(_batch, wasAccepted: !imported);
        State.Memory.Admit(plan, encoded.Length);
        State.Engine.RestoreUpdates(plan);
        _batch = encoded.Length > 2 * Chunks.ChunkBytes ? new() : _batch;
    }

    private void RestorePairs(ByteString changes)
    {
        _removed.Clear();
        _added.Clear();
        for (var reader = new ChangesReader(changes.Span); reader.MoveNext();)
        {
            (reader.Added ? _added : _removed).Add(reader.U, reader.V);
        }

        State.Engine.RestorePairs(_removed, _added);
    }
}
