"""The one `matching serve-private` of this process, which starts at the first call that needs it.

It ends when its standard input does. Only this process holds the other end, so it ends even if Python is killed.
"""

import atexit
import os
import shutil
import subprocess
import tempfile
import threading

from .._client import Client
from .._errors import ToolError

_INSTALLING = """Install it from a clone of MatchingGrpc, with the .NET 10 SDK:
    dotnet pack src/Cli -o artifacts/packages
    dotnet tool install MatchingGrpc.Cli --global --source artifacts/packages
and put ~/.dotnet/tools on the PATH. Or name a running server with server="HOST:PORT"."""

_BAD_USAGE = 2
_STOP_SECONDS = 5


class _Server:
    def __init__(self) -> None:
        tool = shutil.which("matching")
        if tool is None:
            raise ToolError(f"the tool `matching` is not on the PATH. {_INSTALLING}")
        with tempfile.TemporaryFile() as log:
            try:
                # Ctrl-C and a notebook's interrupt go to a whole process group, and are not meant for the server.
                self.process = subprocess.Popen(
                    [tool, "serve-private"],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=log,
                    start_new_session=True,
                    creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
                )
            except OSError as failure:
                raise ToolError(f"{tool} cannot be started: {failure}") from failure
            try:
                announced = self._read_announcement()
            except BaseException:
                self.stop()
                raise
            if announced is None:
                self.stop()
                if self.process.returncode == _BAD_USAGE:
                    raise ToolError(f"{tool} is older than release 0.3.0, or another program. {_INSTALLING}")
                log.seek(0)
                said = log.read().decode(errors="replace").strip()
                raise ToolError(f"{tool} ended with status {self.process.returncode} before it was ready: {said}")
        self.address, self.token = announced

    def release(self) -> None:
        for pipe in (self.process.stdin, self.process.stdout):
            if pipe:
                pipe.close()

    def stop(self) -> None:
        self.release()
        try:
            self.process.wait(_STOP_SECONDS)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def _read_announcement(self) -> tuple[str, str] | None:
        said: dict[str, str] = {}
        for line in self.process.stdout or ():
            key, _, value = line.decode(errors="replace").strip().partition(": ")
            said[key] = value
            if said.keys() >= {"gRPC", "Token", "Ready"}:
                return said["gRPC"], said["Token"]
        return None


_lock = threading.Lock()
_server: _Server | None = None


def private_client() -> Client:
    """A new client, to be closed: gRPC does not survive a fork while it has a connection."""
    global _server
    with _lock:
        if _server and _server.process.poll() is not None:
            _server.release()
            _server = None
        _server = _server or _Server()
        return Client(_server.address, token=_server.token, retry_for=0)


@atexit.register
def _stop() -> None:
    if _server:
        _server.stop()


def _forget_in_child() -> None:
    """A child neither keeps its parent's server alive nor stops it, and starts its own if it needs one."""
    global _server
    if _server:
        _server.release()
        _server.process.returncode = 0
    _server = None
    _lock.release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_forget_in_child)
