"""gRPC works in a forked child only if it was not running at the fork. Otherwise the child's calls hang.

It stops by itself after its last channel is closed, but in the background. So a fork soon after that waits for it.
"""

import gc
import os
import threading
import time
from contextlib import suppress
from pathlib import Path

from .._errors import ClosedError

# The program's own channels may keep gRPC running.
_MAX_WAIT_SECONDS = 3
_POLL_SECONDS = 0.01
_NATIVE_THREADS = ("grpc_", "event_engine", "lifeguard")
_PYTHON_THREADS = ("(channel_spin)", "(consume_request_iterator)")

_channels: set[object] = set()
_may_be_running = False
_forked_while_connected = False


def check_usable() -> None:
    if _forked_while_connected:
        raise ClosedError(
            "this process was forked while a client was connected, which gRPC does not survive; "
            "close the clients first, or start processes with multiprocessing's method 'spawn'"
        )


def opened(channel: object) -> None:
    global _may_be_running
    _may_be_running = True
    _channels.add(channel)


def closed(channel: object) -> None:
    _channels.discard(channel)


def _is_running() -> bool:
    tasks = Path("/proc/self/task")
    for task in tasks.iterdir() if tasks.is_dir() else ():
        with suppress(OSError):
            if (task / "comm").read_text(errors="replace").startswith(_NATIVE_THREADS):
                return True
    return any(thread.name.endswith(_PYTHON_THREADS) for thread in threading.enumerate())


def _before_fork() -> None:
    global _may_be_running
    if _may_be_running and not _channels:
        _may_be_running = False
        gc.collect()
        deadline = time.monotonic() + _MAX_WAIT_SECONDS
        while _is_running() and time.monotonic() < deadline:
            time.sleep(_POLL_SECONDS)
        time.sleep(_POLL_SECONDS)


def _in_child() -> None:
    global _forked_while_connected
    _forked_while_connected = bool(_channels)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork, after_in_child=_in_child)
