using Akka.Actor;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Storage;

// The messages between a journal and the other actors of its graph. None of them leaves its node.

/// <summary>To the coordinator: the next records of the graph, and who waits until it has taken them.</summary>
internal sealed record Restore(IReadOnlyList<Record> Records, IActorRef? ReplyTo = null);

/// <summary>From the coordinator: it has taken the records.</summary>
internal sealed record Restored;

/// <summary>To the coordinator: that was the last record.</summary>
internal sealed record Resume(Figures Expected);

/// <summary>To the journal: check that no other node has taken the graph over.</summary>
internal sealed record ConfirmOwner;

/// <summary>From the journal: an <see cref="Entry"/> is on disk, or the owner is confirmed.</summary>
internal sealed record Stored(bool SnapshotIsDue);

/// <summary>From the journal: a snapshot is whole, and all before it is gone.</summary>
internal sealed record Trimmed;

/// <summary>From the coordinator or the journal: it cannot go on.</summary>
internal sealed record Failed(Exception Cause);
