"""Lets an asyncio task await a blocking call."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from .scope import Scope, task_scope

Result = TypeVar("Result")


def in_thread(work: Callable[[], Result]) -> "Future[Result]":
    """Takes a thread of its own. Calls that wait out an outage would use up the loop's executor, and delay the exit."""
    future: Future[Result] = Future()
    future.set_running_or_notify_cancel()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as failure:
            future.set_exception(failure)

    threading.Thread(target=run, name="matching call", daemon=True).start()
    return future


async def awaiting(work: Callable[[], Result], discard: Callable[[Result], object] | None = None) -> Result:
    """Cancelling the task cancels the call. `discard` gets a result that comes all the same."""
    scope = Scope("call")

    def within_scope() -> Result:
        task_scope.set(scope)
        return work()

    future = in_thread(within_scope)
    try:
        return await asyncio.wrap_future(future)
    except asyncio.CancelledError:
        scope.cancel()
        if discard:
            drop = discard
            future.add_done_callback(lambda done: done.exception() or drop(done.result()))
        raise
