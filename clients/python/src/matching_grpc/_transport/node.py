"""The connection to one address."""

import ipaddress
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Protocol
from urllib.parse import urlsplit

import grpc

from . import forking
from .failures import is_broken


class Call(Protocol):
    """A call of grpcio, whose responses are still encoded."""

    def __iter__(self) -> Iterator[bytes]:
        ...

    def cancel(self) -> bool:
        ...

    def initial_metadata(self) -> object:
        ...


class _Connection:
    def __init__(self, channel: Any) -> None:
        self.channel = channel
        self.calls = 0
        forking.opened(self)

    def close(self) -> None:
        self.channel.close()
        self.channel = None
        forking.closed(self)


class Node:
    """Connects when a call needs it.

    A channel that has failed refuses calls until its own back-off is over, and that grows to two minutes. So such a
    channel takes no more calls, and the next attempt gets a new one.
    """

    def __init__(self, address: str, token: str | None, trusted_roots: bytes | None) -> None:
        self._secure, host, self._authority = _parse(address)
        self.name = address
        self._metadata = [("authorization", f"Bearer {token}")] if token else []
        self._trusted_roots = trusted_roots
        self._options = [
            ("grpc.use_local_subchannel_pool", 1),
            ("grpc.enable_retries", 0),
            ("grpc.service_config_disable_resolution", 1),
            # A proxy would see the token of a cleartext call.
            ("grpc.enable_http_proxy", int(self._secure and not _is_loopback(host))),
            # Despite its name, this is the time allowed for connecting.
            ("grpc.min_reconnect_backoff_ms", 10_000),
            # A frozen server or a lost machine closes no socket; only a missing answer to a ping shows it.
            ("grpc.keepalive_time_ms", 2_000),
            ("grpc.keepalive_timeout_ms", 8_000),
            ("grpc.http2.ping_timeout_ms", 8_000),
            ("grpc.http2.max_pings_without_data", 0),
        ]
        self._lock = threading.Lock()
        self._current: _Connection | None = None
        self._closed = False

    @contextmanager
    def call(self, method: str, requests: bytes | Iterator[bytes]) -> Iterator[Call]:
        """Makes a call that ends with the block. On the wire, one response is a stream of one."""
        with self._channel() as channel:
            kind = channel.unary_stream if isinstance(requests, bytes) else channel.stream_stream
            call = kind(f"/matching.v1.MatchingService/{method}")(requests, metadata=self._metadata)
            try:
                yield call
            finally:
                call.cancel()

    def close(self) -> None:
        """The channel is closed now, or by the last of its calls."""
        with self._lock:
            self._closed = True
            connection, self._current = self._current, None
            unused = connection if connection and not connection.calls else None
        if unused:
            unused.close()

    @contextmanager
    def _channel(self) -> Iterator[Any]:
        with self._lock:
            connection = self._current = self._current or _Connection(self._connect())
            connection.calls += 1
        broken = False
        try:
            yield connection.channel
        except grpc.RpcError as failure:
            broken = is_broken(failure)
            raise
        finally:
            with self._lock:
                connection.calls -= 1
                if (broken or self._closed) and self._current is connection:
                    self._current = None
                unused = self._current is not connection and not connection.calls
            if unused:
                connection.close()

    def _connect(self) -> Any:
        forking.check_usable()
        target = f"dns:///{self._authority}"
        if self._secure:
            return grpc.secure_channel(target, grpc.ssl_channel_credentials(self._trusted_roots), self._options)
        return grpc.insecure_channel(target, self._options)


def _parse(address: str) -> tuple[bool, str, str]:
    """Whether an address has TLS, its host, and its host with the port."""
    wrong = ValueError("a server's address is HOST:PORT, http://HOST:PORT or https://HOST:PORT")
    try:
        url = urlsplit(address if "://" in address else f"http://{address}")
        port = url.port
    except ValueError:
        raise wrong from None
    if url.scheme not in ("http", "https") or not url.hostname or "@" in url.netloc:
        raise wrong
    if url.path not in ("", "/") or url.query or url.fragment or (port is None and "://" not in address):
        raise wrong
    secure = url.scheme == "https"
    return secure, url.hostname, url.netloc if port is not None else f"{url.netloc}:{443 if secure else 80}"


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
