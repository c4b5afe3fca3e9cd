"""Sends batches to one graph."""

import threading
from concurrent.futures import Future, wait

from ._batch import Batch, encode_batch
from ._delta import Delta
from ._errors import StaleError
from ._records import Offer
from ._transport.writing import Sent, WriterSession


class Writer:
    """Sends batches to one graph, in order and each exactly once, through lost connections and restarts.

    Any thread may use it. A refused batch ends it: the batches before that one are applied, and it and all after it
    are not. So does a server that stays away for longer than `retry_for`. Open a new writer to go on.
    """

    def __init__(self, session: WriterSession) -> None:
        self._session = session

        # One sender at a time waits for room.
        self._turn = threading.Lock()

    def __enter__(self) -> "Writer":
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self._session.finish(kind)

    def apply(self, batch: Batch) -> Delta:
        """Applies a batch, and waits until the server has stored it."""
        return self._send(batch, Sent.APPLY).result()

    def send(self, batch: Batch) -> "Future[Delta]":
        """Sends a batch without waiting for its delta. It waits only while too many are in flight."""
        return self._send(batch, Sent.SEND)

    def try_claim(self, batch: Batch) -> Delta | None:
        """Applies a batch that holds a pin with `if_paired`. If the claim is stale, nothing is, and None comes back."""
        try:
            return self._send(batch, Sent.CLAIM).result()
        except StaleError:
            return None

    def offer(self, *, max: int | None = None, min_wait: float = 0, ttl: float | None = None) -> tuple[Offer, ...]:
        """Has up to `max` pairs held for an answer, the longest wait first. No other caller gets them."""
        return self.apply(Batch().offer(max=max, min_wait=min_wait, ttl=ttl)).offers

    def accept(self, offer: Offer | int) -> bool:
        """True if the pair is the caller's, and False if the offer had ended."""
        return not self.apply(Batch().accept(offer)).late_answers

    def decline(self, offer: Offer | int, *, forbid_for: float | None = None) -> bool:
        """Frees both ends, and forbids the pair for that long, or else for good. False if the offer had ended."""
        return not self.apply(Batch().decline(offer, forbid_for=forbid_for)).late_answers

    def close(self) -> None:
        """Waits for the batches in flight. If the writer has ended with one from `send` unapplied, raises why."""
        self._session.finish()

    def _send(self, batch: Batch, sent: Sent) -> "Future[Delta]":
        encoded = encode_batch(batch)
        with self._turn:
            while True:
                taken, delta = self._session.try_send(encoded, sent)
                if taken:
                    return delta
                wait([delta])
