"""The addresses of a client, and whether, where and when a call is tried again."""

import logging
import os
import random
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

import grpc
from google.protobuf.message import Message

from .._errors import ClosedError, UnavailableError
from .failures import ended_early, is_broken, translate
from .node import Call, Node
from .scope import Scope, on_cancel, task_scope

Answer = TypeVar("Answer")
Response = TypeVar("Response", bound=Message)

_FIRST_PAUSE_SECONDS = 0.025
_MAX_PAUSE_SECONDS = 0.25

_log = logging.getLogger("matching_grpc")

# Drawing from the shared generator would change the numbers of a program that has seeded it.
_jitter = random.SystemRandom()


class Nodes:
    """What all calls of a client share."""

    def __init__(self, nodes: list[Node], retry_for: float) -> None:
        self.all = nodes
        self.current = nodes[0]
        self.retry_for = retry_for
        self.reached = False
        self.scope = Scope("client")
        self._process = os.getpid()

    def check_open(self) -> None:
        if os.getpid() != self._process:
            raise ClosedError("a client does not survive a fork; make a new one in this process")
        self.scope.check()

    def repeat(self, attempt: Callable[["Retry"], Answer]) -> Answer:
        """Makes a call that is safe to repeat, until it is answered or the time for retries is over."""
        retry = Retry(self, task_scope.get())
        while True:
            try:
                answer = attempt(retry)
            except UnavailableError as failure:
                retry.pause(failure)
            else:
                retry.succeeded()
                return answer

    def ask(self, method: str, request: Message, response: type[Response]) -> Response:
        return self.repeat(lambda retry: retry.ask(method, request.SerializeToString(), response))

    def close(self) -> None:
        if os.getpid() == self._process:
            self.scope.cancel()
            for node in self.all:
                node.close()


class Retry:
    """The attempts of one call or stream."""

    def __init__(self, nodes: Nodes, scope: Scope | None = None) -> None:
        self.failures = 0
        self._nodes = nodes
        self._node = nodes.current
        self._scopes = [nodes.scope, scope] if scope else [nodes.scope]
        self._failing_since = 0.0

    @contextmanager
    def call(self, method: str, requests: bytes | Iterator[bytes]) -> Iterator[Call]:
        """One attempt. Within the block, gRPC's failures become the package's."""
        self._check()
        try:
            with self._node.call(method, requests) as call, on_cancel(self._scopes, call.cancel):
                yield call
        except grpc.RpcError as failure:
            self._check()
            if not is_broken(failure):
                self._nodes.reached = True
            raise translate(failure, method, self._node.name) from None

    def ask(self, method: str, requests: bytes | Iterator[bytes], response: type[Response]) -> Response:
        """One attempt, whose responses are joined: encodings that follow each other encode their merger."""
        with self.call(method, requests) as call:
            chunks = list(call)
        if not chunks:
            raise ended_early()
        whole: Response = response.FromString(b"".join(chunks))
        return whole

    def succeeded(self) -> None:
        """Notes an answer. The next outage gets the whole time anew."""
        self.failures = 0
        self._nodes.reached = True

    def pause(self, failure: UnavailableError) -> None:
        """Waits until the next attempt is due, or raises the failure if there is to be none."""
        nodes = self._nodes
        if not self.failures:
            self._failing_since = time.monotonic()
        self.failures += 1

        # Every address gets its turn. If none has ever answered, a wrong address is likelier than an outage.
        rounds = self.failures - len(nodes.all)
        left = nodes.retry_for - (time.monotonic() - self._failing_since)
        if rounds >= 0 and (not nodes.reached or left <= 0):
            if nodes.reached and nodes.retry_for > 0:
                failure.args = (f"{failure}; gave up after {nodes.retry_for:g} s",)
            raise failure

        _log.info("trying again: %s", failure)
        failed, self._node = self._node, nodes.all[(nodes.all.index(self._node) + 1) % len(nodes.all)]
        if nodes.current is failed:
            nodes.current = self._node
        if rounds >= 0:
            # The jitter keeps the clients of a restarted server from all coming back at once.
            seconds = min(_MAX_PAUSE_SECONDS, _FIRST_PAUSE_SECONDS * 2 ** min(rounds, 10)) * _jitter.uniform(0.5, 1)
            woken = threading.Event()
            with on_cancel(self._scopes, woken.set):
                woken.wait(min(left, seconds))

    def _check(self) -> None:
        self._nodes.check_open()
        self._scopes[-1].check()
