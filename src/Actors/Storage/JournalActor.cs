using Akka.Actor;
using Akka.Persistence;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Storage;

/// <summary>
/// Replays one graph's journal to its coordinator, and then appends entries, one at a time. Snapshots are entries
/// too; once one is whole, all before it is trimmed. Any failure ends this actor, and the graph is loaded anew.
/// </summary>
/// <param name="incarnation">The graph's incarnation.</param>
/// <param name="replayTo">The coordinator, or null for a new graph.</param>
/// <param name="store">The store that the journal is in.</param>
/// <param name="limits">Say when a snapshot is due.</param>
internal sealed class JournalActor(string incarnation, IActorRef? replayTo, SqlStore store, Limits limits)
    : UntypedPersistentActor
{
    /// <summary>What a row costs on disk and in recovery beside its entry.</summary>
    private const int RowBytes = 512;

    private Graph? _graph;
    private long _replayedTo;
    private bool _replayedSnapshot;
    private long _snapshotStart;
    private long _snapshotBytes;
    private long _journalBytes;

    public override string PersistenceId => incarnation;

    public override Recovery Recovery => new(SnapshotSelectionCriteria.None);

    /// <summary>Snapshots then take no more writing than batches do.</summary>
    private bool SnapshotIsDue => _journalBytes - _snapshotBytes > Math.Max(limits.JournalBytes, _snapshotBytes);

    protected override void OnRecover(object message)
    {
        switch (message)
        {
            case Entry entry when _graph is null || LastSequenceNr == _replayedTo + 1:
                (_graph, _replayedTo) = (entry.Graph, LastSequenceNr);
                Count(entry, ofSnapshot: !_replayedSnapshot);
                _replayedSnapshot |= EndsSnapshot(entry);
                replayTo.Tell(new Restore(entry.Records));
                break;
            case RecoveryCompleted when replayTo is null:
                break;
            case RecoveryCompleted when _graph is not null && LastSequenceNr == _replayedTo:
                Self.Tell(new Resume(_graph.Figures));
                break;
            case InvalidDataException damage:
                Fail(damage);
                break;
            default:
                Fail(new InvalidDataException($"entry {_replayedTo + 1} of its journal is missing"));
                break;
        }
    }

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case Resume resume when store.IsShared:
                // Taking the next sequence number shuts out the former owner before anything is served.
                PersistAsync(new Entry { Graph = _graph }, _ => replayTo.Tell(resume));
                break;
            case Resume resume:
                replayTo.Tell(resume);
                break;
            case Entry entry:
                PersistAsync(entry, OnPersisted);
                break;
            case ConfirmOwner:
                long own = LastSequenceNr;
                store.GetLastSequenceAsync(incarnation).PipeTo(
                    Context.Parent,
                    Self,
                    last => last == own ? new Stored(SnapshotIsDue: false) : new Failed(TakenOver()),
                    cause => new Failed(cause));
                break;
        }
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Fail(reason);

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail(cause);

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) => Fail(cause);

    private static bool EndsSnapshot(Entry entry) => entry.Records is [.., { SnapshotEnd: true }];

    private static RefusalException TakenOver() =>
        RefusalException.Unavailable("another node has taken the graph over");

    private void OnPersisted(Entry entry)
    {
        store.OnCommit();
        if (entry.Records[0].SnapshotStart is not null)
        {
            (_snapshotStart, _journalBytes, _snapshotBytes) = (LastSequenceNr, 0, 0);
        }

        Count(entry, ofSnapshot: true);
        Context.Parent.Tell(new Stored(SnapshotIsDue));
        if (EndsSnapshot(entry))
        {
            (_snapshotStart > 1 ? store.TrimAsync(incarnation, _snapshotStart) : Task.CompletedTask)
                .PipeTo(Context.Parent, Self, () => new Trimmed(), cause => new Failed(cause));
        }
    }

    /// <param name="entry">An entry of the journal.</param>
    /// <param name="ofSnapshot">Whether a chunk here is of the snapshot that the journal starts with, or will.</param>
    private void Count(Entry entry, bool ofSnapshot)
    {
        long bytes = entry.CalculateSize() + RowBytes;
        _journalBytes += bytes;
        _snapshotBytes += ofSnapshot && entry.Records is [{ Applied: null }, ..] ? bytes : 0;
    }

    private void Fail(Exception cause)
    {
        Context.Parent.Tell(new Failed(cause));
        Context.Stop(Self);
    }
}
