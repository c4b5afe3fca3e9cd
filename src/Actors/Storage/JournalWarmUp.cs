using Akka.Persistence;

namespace MatchingGrpc.Actors.Storage;

/// <summary>
/// Replays a journal that does not exist. The plugin starts and compiles its queries at its first use, and the first
/// graph that a server loads should not wait for that. It stops when the replay ends, whether or not the
/// store answered.
/// </summary>
internal sealed class JournalWarmUp : UntypedPersistentActor
{
    public override string PersistenceId => "warm-up";

    public override Recovery Recovery => new(SnapshotSelectionCriteria.None);

    protected override void OnRecover(object message) => Context.Stop(Self);

    protected override void OnCommand(object message) => Unhandled(message);
}
