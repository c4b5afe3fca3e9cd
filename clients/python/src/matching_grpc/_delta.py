"""What one batch did."""

from decimal import Decimal
from functools import cached_property

from ._protocol import enums, pb
from ._reading import read
from ._records import EndedOffer, Graph, Offer, Position, Vertex


class Delta:
    """What one batch did, or in a watch a snapshot of all pairs. Its lists are decoded when they are first read."""

    def __init__(self, incarnation: str, whole: pb.Delta | pb.Snapshot) -> None:
        self._incarnation = incarnation
        self._snapshot = whole if isinstance(whole, pb.Snapshot) else None
        self._delta = _as_delta(whole) if isinstance(whole, pb.Snapshot) else whole

    def __repr__(self) -> str:
        changes = self._delta.changes
        what = "snapshot" if self.is_snapshot else f"-{len(changes.removed)} +{len(changes.added)}"
        total = "" if self.total is None else f", total {self.exact_total}"
        return f"<Delta of revision {self.revision}: {what}, {self.matching} pairs{total}>"

    @property
    def revision(self) -> int:
        return self._delta.revision

    @property
    def position(self) -> Position:
        """Where a watch resumes after this delta."""
        return Position(incarnation=self._incarnation, revision=self.revision)

    @cached_property
    def removed(self) -> tuple[tuple[str, str], ...]:
        """The pairs that ended. Apply these first. Without two sides, a pair's ends may come in either order."""
        return tuple((pair.u, pair.v) for pair in self._delta.changes.removed)

    @cached_property
    def added(self) -> tuple[tuple[str, str], ...]:
        """The pairs that began, or in a snapshot all pairs."""
        return tuple((pair.u, pair.v) for pair in self._delta.changes.added)

    @property
    def is_snapshot(self) -> bool:
        """Whether `added` and `offers` replace all that the watcher holds."""
        return self._snapshot is not None

    @property
    def snapshot_cause(self) -> str | None:
        """In a snapshot: "start", "fell_behind" or "other_graph"."""
        return None if self._snapshot is None else enums.word("SnapshotCause", self._snapshot.cause)

    @cached_property
    def graph(self) -> Graph | None:
        """In a snapshot: the graph's options and figures."""
        return None if self._snapshot is None else read(Graph, self._snapshot.graph)

    @property
    def matching(self) -> int:
        """The number of pairs after the batch."""
        return self._delta.matching

    @property
    def upper_bound(self) -> int:
        """No matching of the graph has more pairs than this."""
        return self._delta.upper_bound

    @property
    def total(self) -> float | None:
        """The sum of the pairs' values, or None in a graph without values."""
        return self._delta.total if self._delta.HasField("total") else None

    @property
    def exact_total(self) -> Decimal | None:
        """That sum with all its digits."""
        return Decimal(self._delta.exact_total) if self._delta.exact_total else None

    @property
    def missing(self) -> int:
        """The mates by which the vertices are short of their minimums, summed."""
        return self._delta.missing

    @property
    def updates(self) -> int:
        """The number of updates in the batch, ignored ones too."""
        return self._delta.updates

    @property
    def ignored(self) -> int:
        """The number of updates that changed nothing."""
        return self._delta.ignored

    @property
    def ignored_updates(self) -> tuple[int, ...]:
        """Their positions, from 0, if the batch was made with `list_ignored`."""
        return tuple(self._delta.ignored_updates)

    @property
    def token(self) -> str:
        """In a preview: what `apply_previewed` needs. Otherwise it is empty."""
        return self._delta.token

    @property
    def time(self) -> float | None:
        """With a clock: the graph's time after the batch, in seconds."""
        return self._delta.time if self._delta.HasField("time") else None

    @property
    def settled(self) -> bool:
        """False if `solve_every` has put off restoring the optimum."""
        return self._delta.settled or not self._delta.HasField("settled")

    @cached_property
    def offers(self) -> tuple[Offer, ...]:
        """The offers that the batch made, the longest wait first, or in a snapshot all open offers."""
        return tuple(read(Offer, offer) for offer in self._delta.offers)

    @cached_property
    def ended_offers(self) -> tuple[EndedOffer, ...]:
        return tuple(read(EndedOffer, ended) for ended in self._delta.ended_offers)

    @property
    def late_answers(self) -> tuple[int, ...]:
        """The numbers of the offers that had ended before the batch answered them."""
        return tuple(self._delta.late_answers)

    @cached_property
    def expired(self) -> tuple[Vertex, ...]:
        """The vertices that were removed because their `ttl` was over."""
        return tuple(read(Vertex, vertex) for vertex in self._delta.expired)

    @cached_property
    def lost_pins(self) -> tuple[tuple[str, str], ...]:
        """The pins that ended because their edge was deleted."""
        return tuple((pair.u, pair.v) for pair in self._delta.lost_pins)


def _as_delta(snapshot: pb.Snapshot) -> pb.Delta:
    figures = snapshot.graph.figures
    return pb.Delta(
        revision=figures.revision,
        matching=figures.matching,
        upper_bound=figures.upper_bound,
        total=figures.total if figures.HasField("total") else None,
        exact_total=figures.exact_total,
        missing=figures.missing,
        time=figures.time if figures.HasField("time") else None,
        settled=not figures.unsettled,
        changes=pb.Changes(added=snapshot.pairs),
        offers=snapshot.offers,
    )
