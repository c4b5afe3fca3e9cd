"""Carries one writer's batches over as many calls as it takes.

A batch is kept until its delta has come, and each new call starts by resending the kept ones, whose sequence numbers
let the server apply each once. One thread of the session reads the answers, and one of gRPC takes the requests.
"""

import threading
import uuid
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future
from dataclasses import dataclass, field
from enum import Enum, auto

from .._delta import Delta
from .._errors import AbortedError, ClosedError, MatchingError, RefusedError, UnavailableError
from .._protocol import pb
from .._protocol.wire import delimited
from .failures import delta_lost, ended_early, name_update
from .nodes import Nodes, Retry
from .parts import whole_responses

_MAX_BYTES_IN_FLIGHT = 32 << 20


class Sent(Enum):
    """By which method a batch was sent."""

    APPLY = auto()
    CLAIM = auto()
    """If it is stale, it fails alone, and the writer goes on."""
    SEND = auto()
    """Perhaps nobody looks at its future, so closing the writer raises its failure."""


def _running() -> "Future[Delta]":
    """A future that cannot be cancelled, as a batch cannot be called back."""
    future: Future[Delta] = Future()
    future.set_running_or_notify_cancel()
    return future


@dataclass
class _Flight:
    batch: bytes
    sent: Sent
    delta: "Future[Delta]" = field(default_factory=_running)
    may_have_copy: bool = False
    """A broken call has carried it, so a copy may still be on its way."""
    withdrawn_for: RefusedError | None = None
    """The refusal of a claim that an empty batch has taken the place of."""


class WriterSession:
    def __init__(self, nodes: Nodes, graph: pb.Graph, max_batches_in_flight: int) -> None:
        self._nodes = nodes
        self._graph = graph
        self._max_batches = max_batches_in_flight
        self._id = uuid.uuid4().hex
        self._changed = threading.Condition()
        self._in_flight: deque[_Flight] = deque()
        self._bytes_in_flight = 0

        # The sequence number of the last batch that was answered. Those in flight have the next ones.
        self._answered = 0
        self._hold_after = 0
        self._call = 0
        self._closed = False
        self._failure: Exception | None = None
        self._failed_while_idle = False
        self._unseen_failure: Exception | None = None
        self._thread = threading.Thread(target=self._run, name=f"writer of {graph.name}", daemon=True)
        self._thread.start()

    def try_send(self, batch: bytes, sent: Sent) -> tuple[bool, "Future[Delta]"]:
        """Takes a batch and gives True and its delta; or, with no room for it, False and the delta to wait for."""
        self._nodes.check_open()
        with self._changed:
            if self._closed:
                raise ClosedError("the writer is closed")
            if self._failure:
                raise self._failure if self._failed_while_idle else _aborted(self._failure)
            if len(self._in_flight) >= self._max_batches or self._bytes_in_flight >= _MAX_BYTES_IN_FLIGHT:
                return False, self._in_flight[0].delta
            flight = _Flight(batch, sent)
            self._in_flight.append(flight)
            self._bytes_in_flight += len(batch)
            self._changed.notify_all()
            return True, flight.delta

    def close(self) -> None:
        """Takes no more batches. Those in flight are still seen through."""
        with self._changed:
            self._closed = True
            self._changed.notify_all()

    def finish(self, leaving: type[BaseException] | None = None) -> None:
        """Closes, waits and raises an unseen failure. It hides no exception that is leaving, and holds up no Ctrl-C."""
        self.close()
        if leaving is None or issubclass(leaving, Exception):
            self._thread.join()
            failure, self._unseen_failure = self._unseen_failure, None
            if failure and leaving is None:
                raise failure

    def _run(self) -> None:
        retry = Retry(self._nodes)
        try:
            with self._nodes.scope.listening(self.close):
                while self._await_batch():
                    self._run_call(retry)
        except Exception as failure:
            self._fail(failure)

    def _await_batch(self) -> bool:
        with self._changed:
            self._changed.wait_for(lambda: self._in_flight or self._closed)
            return bool(self._in_flight)

    def _run_call(self, retry: Retry) -> None:
        answered_before = self._answered
        try:
            self._exchange(retry)
        except UnavailableError as failure:
            with self._changed:
                for flight in self._in_flight:
                    flight.may_have_copy = True

            # An idle writer has lost nothing, and calls again when it has a batch.
            if self._in_flight:
                retry.pause(failure)
        except RefusedError as refusal:
            if refusal.batch_index is not None and answered_before + refusal.batch_index > self._answered:
                # gRPC has dropped answers that came just before the refusal. Fetch them before it comes again.
                self._hold_after = answered_before + refusal.batch_index
            elif not self._drop_stale_claim(refusal):
                raise

    def _exchange(self, retry: Retry) -> None:
        try:
            with retry.call("StreamUpdates", self._requests(self._call, self._answered + 1)) as call:
                for response in whole_responses(call, pb.StreamUpdatesResponse):
                    self._acknowledge(response)
                    retry.succeeded()
            raise ended_early()
        finally:
            with self._changed:
                self._call += 1
                self._changed.notify_all()

    def _requests(self, call: int, sequence: int) -> Iterator[bytes]:
        head = pb.StreamUpdatesRequest(graph=self._graph.name, incarnation=self._graph.incarnation, writer_id=self._id)
        while (batch := self._await_turn(call, sequence)) is not None:
            head.sequence = sequence
            yield head.SerializeToString() + delimited(2, batch)
            head.graph = head.incarnation = ""
            sequence += 1

    def _await_turn(self, call: int, sequence: int) -> bytes | None:
        """The batch with this number, or None once the call is to send no more."""
        with self._changed:
            while self._call == call:
                index = sequence - self._answered - 1
                if index < len(self._in_flight) and not self._answered < self._hold_after < sequence:
                    return self._in_flight[index].batch
                if self._closed and index >= len(self._in_flight):
                    break
                self._changed.wait()
            return None

    def _acknowledge(self, response: pb.StreamUpdatesResponse) -> None:
        with self._changed:
            if not self._in_flight or response.sequence != self._answered + 1:
                raise MatchingError(f"the server answered batch {response.sequence} out of turn")
            flight = self._in_flight.popleft()
            self._bytes_in_flight -= len(flight.batch)
            self._answered += 1
            if self._answered == self._hold_after:
                self._changed.notify_all()

        if flight.withdrawn_for and not response.delta.updates:
            flight.delta.set_exception(flight.withdrawn_for)
        elif not response.HasField("delta"):
            flight.delta.set_exception(delta_lost())
        else:
            flight.delta.set_result(Delta(self._graph.incarnation, response.delta))

    def _drop_stale_claim(self, refusal: RefusedError) -> bool:
        """If the call ended because the oldest batch is a stale claim, takes that one out of the way."""
        with self._changed:
            if refusal.reason != "stale_claim" or not self._in_flight or self._in_flight[0].sent != Sent.CLAIM:
                return False
            claim = self._in_flight[0]
            self._bytes_in_flight -= len(claim.batch)
            if claim.may_have_copy:
                # A late copy could still be applied. An empty batch uses up its number, and shows which came first.
                claim.batch, claim.withdrawn_for = b"", refusal
                return True

            # A refused batch does not use up its number.
            self._in_flight.popleft()
        claim.delta.set_exception(refusal)
        return True

    def _fail(self, failure: Exception) -> None:
        with self._changed:
            self._failure, self._failed_while_idle = failure, not self._in_flight
            flights, self._in_flight = self._in_flight, deque()
        if any(flight.sent == Sent.SEND for flight in flights):
            self._unseen_failure = failure

        # After a refusal the server applies nothing more. After an outage, nobody knows what it applied.
        refused = False
        if isinstance(failure, RefusedError) and failure.batch_index is not None and flights:
            refused, failure.batch_index = True, None
            name_update(failure, flights[0].batch)
        for index, flight in enumerate(flights):
            flight.delta.set_exception(_aborted(failure) if index and refused else failure)


def _aborted(failure: Exception) -> AbortedError:
    aborted = AbortedError(f"not applied, since an earlier batch failed: {failure}")
    aborted.__cause__ = failure
    return aborted
