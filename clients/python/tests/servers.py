"""Real servers from the `matching` on the PATH, and a relay that loses what passes between one and a client."""

import os
import socket
import subprocess
import threading
import time
from contextlib import suppress


class Server:
    def __init__(self, data, *flags, tool=("matching",), environment=None):
        self._command = [*tool, "serve", "--data", str(data), "--http-port", "0", *map(str, flags)]
        self._environment = {**os.environ, **(environment or {})}
        self.start(port=0)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self, port=None):
        command = [*self._command, "--port", str(self.port if port is None else port)]
        self._process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=self._environment)
        for line in self._process.stdout:
            if line.startswith("gRPC:"):
                self.port = int(line.rpartition(":")[2])
                self.address = f"127.0.0.1:{self.port}"
            if line.strip() == "Ready":
                return
        raise AssertionError(f"the server ended with status {self._process.wait()}")

    def kill(self):
        """With SIGKILL."""
        self._process.kill()
        self._process.wait()
        self._process.stdout.close()


class Relay:
    """Passes bytes on to a server. While a direction is lost, its connections stay open."""

    def __init__(self, server):
        self.loses_requests = self.loses_answers = False
        self.lost = b""
        self._server = server
        self._sockets = []
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._sockets.append(self._listener)
        self.reset()

    def reset(self):
        """Breaks the connections. Those that follow lose nothing."""
        sockets, self._sockets = self._sockets, []
        self.loses_requests = self.loses_answers = False
        for each in sockets:
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                client, _ = self._listener.accept()
                server = socket.create_connection(("127.0.0.1", self._server.port))
                self._sockets += [client, server]
                threading.Thread(target=self._pass, args=(client, server, "loses_requests"), daemon=True).start()
                threading.Thread(target=self._pass, args=(server, client, "loses_answers"), daemon=True).start()

    def _pass(self, source, target, switch):
        losing = False
        with suppress(OSError):
            while data := source.recv(1 << 16):
                losing = losing or getattr(self, switch)
                if losing:
                    self.lost += data
                else:
                    target.sendall(data)


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)
