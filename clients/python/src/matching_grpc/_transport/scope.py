"""Lets one thread end what another is waiting for."""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar

from .._errors import ClosedError


class Scope:
    """The life of a client, of a watch, or of an asyncio task's call. Cancelling it ends the calls made within it."""

    def __init__(self, owner: str) -> None:
        self._owner = owner
        self._lock = threading.Lock()
        self._cancelled = False
        self._listeners: dict[object, Callable[[], object]] = {}

    def cancel(self) -> None:
        with self._lock:
            self._cancelled = True
            listeners, self._listeners = self._listeners, {}
        for listener in listeners.values():
            listener()

    def check(self) -> None:
        if self._cancelled:
            raise ClosedError(f"the {self._owner} is closed")

    @contextmanager
    def listening(self, listener: Callable[[], object]) -> Iterator[None]:
        key = object()
        with self._lock:
            self._listeners[key] = listener
            late = self._cancelled
        try:
            if late:
                listener()
            yield
        finally:
            with self._lock:
                self._listeners.pop(key, None)


@contextmanager
def on_cancel(scopes: list[Scope], listener: Callable[[], object]) -> Iterator[None]:
    """Calls the listener if any of the scopes is cancelled before the block ends."""
    with ExitStack() as stack:
        for scope in scopes:
            stack.enter_context(scope.listening(listener))
        yield


# Set in a thread that makes a call for an asyncio task.
task_scope: ContextVar[Scope | None] = ContextVar("task_scope", default=None)
