"""Follows a graph's deltas."""

import threading

from ._delta import Delta
from ._errors import ClosedError
from ._records import Position
from ._transport.nodes import Nodes, Retry
from ._transport.scope import Scope
from ._transport.watching import follow


class Watch:
    """Iterates over a snapshot and then each revision's delta, once and in order, through restarts.

    A watcher that has fallen behind the server's history gets a new snapshot. Closing the watch or its client, from
    any thread, ends the iteration.
    """

    def __init__(self, nodes: Nodes, graph: str, after: Position | None) -> None:
        self._scope = Scope("watch")
        self._deltas = follow(Retry(nodes, self._scope), graph, after)
        self._reading = threading.Lock()

    def __enter__(self) -> "Watch":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __iter__(self) -> "Watch":
        return self

    def __next__(self) -> Delta:
        with self._reading:
            try:
                return next(self._deltas)
            except ClosedError:
                raise StopIteration from None

    def close(self) -> None:
        self._scope.cancel()

        # A thread that is reading ends the generator itself.
        if self._reading.acquire(blocking=False):
            try:
                self._deltas.close()
            finally:
                self._reading.release()
