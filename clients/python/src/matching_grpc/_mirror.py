"""A live copy of a graph's pairs and open offers."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ._batch import is_right
from ._delta import Delta
from ._errors import ClosedError
from ._records import Offer, Side
from ._transport.scope import on_cancel, task_scope
from ._watch import Watch

_Mates = dict[str, set[str]]


class Replica:
    """The pairs and offers that a thread keeps up to date from a watch, behind one lock."""

    def __init__(self, watch: Watch) -> None:
        self.changed = threading.Condition()
        self.failure: Exception | None = None
        self.offers: dict[int, Offer] = {}

        # Without two sides, these are one table.
        self.left: _Mates = {}
        self.right: _Mates = {}
        self._watch = watch
        try:
            scope = task_scope.get()
            with on_cancel([scope] if scope else [], watch.close):
                self.latest = self._apply(next(watch))
        except StopIteration:
            raise ClosedError("the client is closed") from None
        threading.Thread(target=self._follow, name="mirror", daemon=True).start()

    @contextmanager
    def reading(self) -> Iterator["Replica"]:
        with self.changed:
            if self.failure:
                raise self.failure.with_traceback(None)
            yield self

    def wait_for(self, revision: int, timeout: float | None) -> None:
        scope, cancelled = task_scope.get(), threading.Event()

        def wake() -> None:
            with self.changed:
                cancelled.set()
                self.changed.notify_all()

        def over() -> bool:
            return self.latest.revision >= revision or self.failure is not None or cancelled.is_set()

        with on_cancel([scope] if scope else [], wake), self.changed:
            self.changed.wait_for(over, timeout)
            with self.reading():
                if self.latest.revision < revision:
                    raise TimeoutError(f"the mirror is at revision {self.latest.revision}, and not yet at {revision}")

    def close(self) -> None:
        self._end(ClosedError("the mirror is closed"))
        self._watch.close()

    def _follow(self) -> None:
        try:
            for delta in self._watch:
                with self.changed:
                    self.latest = self._apply(delta)
                    self.changed.notify_all()
            self._end(ClosedError("the client is closed"))
        except Exception as failure:
            self._end(failure)

    def _end(self, failure: Exception) -> None:
        with self.changed:
            self.failure = self.failure or failure
            self.changed.notify_all()

    def _apply(self, delta: Delta) -> Delta:
        if delta.graph:
            self.left, self.offers = {}, {}
            self.right = {} if delta.graph.options.bipartite else self.left
        for u, v in delta.removed:
            _part(self.left, u, v)
            _part(self.right, v, u)
        for u, v in delta.added:
            self.left.setdefault(u, set()).add(v)
            self.right.setdefault(v, set()).add(u)
        for ended in delta.ended_offers:
            self.offers.pop(ended.offer.number, None)
        self.offers.update((offer.number, offer) for offer in delta.offers)
        return delta


def _part(mates: _Mates, id: str, mate: str) -> None:
    mates[id].remove(mate)
    if not mates[id]:
        del mates[id]


class MirrorReads:
    """The reads of both kinds of mirror. Each sees one whole revision, from any thread, and none waits for a server.

    While the server is away the mirror keeps its last revision. Once the watch has failed for good, as when the graph
    is deleted, every read raises that failure.
    """

    def __init__(self, replica: Replica) -> None:
        self._replica = replica

    @property
    def revision(self) -> int:
        return self._latest().revision

    @property
    def matching(self) -> int:
        """The number of pairs."""
        return self._latest().matching

    @property
    def upper_bound(self) -> int:
        return self._latest().upper_bound

    @property
    def total(self) -> float | None:
        return self._latest().total

    @property
    def missing(self) -> int:
        return self._latest().missing

    def mate_of(self, id: str, *, side: Side | None = None) -> str | None:
        """The vertex's mate, or the first of several, or None if it is free or does not exist."""
        return next(iter(self.mates_of(id, side=side)), None)

    def mates_of(self, id: str, *, side: Side | None = None) -> list[str]:
        """All mates of a vertex, sorted."""
        if not isinstance(id, str):
            raise TypeError(f"an id is a str, but {id!r} is of type {type(id).__name__}")
        with self._replica.reading() as replica:
            return sorted((replica.right if is_right(side) else replica.left).get(id, ()))

    def pairs(self) -> list[tuple[str, str]]:
        """A copy of all pairs, in no order. Without two sides, the lesser id of a pair comes first."""
        with self._replica.reading() as replica:
            two_sides = replica.left is not replica.right
            return [(u, v) for u, mates in replica.left.items() for v in mates if two_sides or u < v]

    def offers(self) -> list[Offer]:
        """The open offers, in the order of their numbers."""
        with self._replica.reading() as replica:
            return sorted(replica.offers.values(), key=lambda offer: offer.number)

    def _latest(self) -> Delta:
        with self._replica.reading() as replica:
            return replica.latest


class Mirror(MirrorReads):
    """A copy of a graph's pairs and open offers in this process, which a watch keeps up to date."""

    def __enter__(self) -> "Mirror":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def wait_for(self, revision: int, *, timeout: float | None = None) -> None:
        """Waits until the mirror has reached a revision, or raises TimeoutError after that many seconds."""
        self._replica.wait_for(revision, timeout)

    def close(self) -> None:
        self._replica.close()
