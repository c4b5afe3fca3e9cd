"""The client for asyncio. It awaits the blocking client's work, and has no logic of its own."""

import asyncio
import os
from collections.abc import Callable, Coroutine, Iterable
from concurrent.futures import Future
from contextlib import suppress
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from ._batch import Batch, encode_batch
from ._client import Client
from ._delta import Delta
from ._errors import MatchingError, StaleError
from ._mirror import Mirror, MirrorReads
from ._records import Offer, Position
from ._transport.awaiting import awaiting, in_thread
from ._transport.writing import Sent, WriterSession
from ._watch import Watch

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class AsyncWriter:
    """A Writer for asyncio. Cancelling a call ends the wait, and a batch that was already sent is still applied."""

    def __init__(self, session: WriterSession) -> None:
        self._session = session

        # Keeps senders that wait for room in their order.
        self._turn = asyncio.Lock()

    async def __aenter__(self) -> "AsyncWriter":
        return self

    async def __aexit__(self, kind: type[BaseException] | None, *_: object) -> None:
        await awaiting(lambda: self._session.finish(kind))

    async def apply(self, batch: Batch) -> Delta:
        """Applies a batch, and waits until the server has stored it."""
        return await (await self._send(batch, Sent.APPLY))

    async def send(self, batch: Batch) -> "asyncio.Future[Delta]":
        """Sends a batch without waiting for its delta. It waits only while too many are in flight."""
        return await self._send(batch, Sent.SEND)

    async def try_claim(self, batch: Batch) -> Delta | None:
        """Applies a batch that holds a pin with `if_paired`. If the claim is stale, nothing is, and None comes back."""
        try:
            return await (await self._send(batch, Sent.CLAIM))
        except StaleError:
            return None

    async def offer(
        self, *, max: int | None = None, min_wait: float = 0, ttl: float | None = None
    ) -> tuple[Offer, ...]:
        """Has up to `max` pairs held for an answer, the longest wait first. No other caller gets them."""
        return (await self.apply(Batch().offer(max=max, min_wait=min_wait, ttl=ttl))).offers

    async def accept(self, offer: Offer | int) -> bool:
        """True if the pair is the caller's, and False if the offer had ended."""
        return not (await self.apply(Batch().accept(offer))).late_answers

    async def decline(self, offer: Offer | int, *, forbid_for: float | None = None) -> bool:
        """Frees both ends, and forbids the pair for that long, or else for good. False if the offer had ended."""
        return not (await self.apply(Batch().decline(offer, forbid_for=forbid_for))).late_answers

    async def close(self) -> None:
        """Waits for the batches in flight. If the writer has ended with one from `send` unapplied, raises why."""
        await awaiting(self._session.finish)

    async def _send(self, batch: Batch, sent: Sent) -> "asyncio.Future[Delta]":
        encoded = encode_batch(batch)
        async with self._turn:
            while True:
                taken, delta = self._session.try_send(encoded, sent)
                if taken:
                    return asyncio.wrap_future(delta)

                # That failure is another batch's.
                with suppress(MatchingError):
                    await asyncio.wrap_future(delta)


class AsyncWatch:
    """A Watch for asyncio, and for one task at a time. A read that is cancelled, as by a timeout, loses no delta."""

    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self._next: Future[Delta | None] | None = None

    async def __aenter__(self) -> "AsyncWatch":
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    def __aiter__(self) -> "AsyncWatch":
        return self

    async def __anext__(self) -> Delta:
        self._next = self._next or in_thread(lambda: next(self._watch, None))
        delta = await asyncio.wrap_future(self._next)
        self._next = None
        if delta is None:
            raise StopAsyncIteration
        return delta

    async def close(self) -> None:
        await awaiting(self._watch.close)


class AsyncMirror(MirrorReads):
    """A Mirror for asyncio. Its reads are not awaited."""

    async def __aenter__(self) -> "AsyncMirror":
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def wait_for(self, revision: int, *, timeout: float | None = None) -> None:
        """Waits until the mirror has reached a revision, or raises TimeoutError after that many seconds."""
        if self.revision < revision:
            await awaiting(lambda: self._replica.wait_for(revision, timeout))

    async def close(self) -> None:
        await awaiting(self._replica.close)


def _awaited(
    method: Callable[Concatenate[Client, Arguments], Result]
) -> Callable[Concatenate["AsyncClient", Arguments], Coroutine[Any, Any, Result]]:
    async def call(self: "AsyncClient", /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        return await awaiting(lambda: method(self._client, *args, **kwargs))

    wraps(method)(call)
    return call


class AsyncClient:
    """A Client for asyncio, with the same arguments and methods. Cancelling a task cancels its call."""

    def __init__(
        self,
        address: str | Iterable[str] = "127.0.0.1:5050",
        *,
        token: str | None = None,
        ca_cert: str | os.PathLike[str] | None = None,
        retry_for: float = 120,
        max_batches_in_flight: int = 128,
    ) -> None:
        self._client = Client(
            address, token=token, ca_cert=ca_cert, retry_for=retry_for, max_batches_in_flight=max_batches_in_flight
        )

    async def __aenter__(self) -> "AsyncClient":
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    create_graph = _awaited(Client.create_graph)
    build_graph = _awaited(Client.build_graph)
    get_graph = _awaited(Client.get_graph)
    list_graphs = _awaited(Client.list_graphs)
    delete_graph = _awaited(Client.delete_graph)
    preview = _awaited(Client.preview)
    apply_previewed = _awaited(Client.apply_previewed)
    get_mates = _awaited(Client.get_mates)
    get_matching = _awaited(Client.get_matching)
    get_allocation = _awaited(Client.get_allocation)
    explain = _awaited(Client.explain)
    close = _awaited(Client.close)

    async def writer(self, graph: str) -> AsyncWriter:
        """Opens a writer to a graph that exists. Keep it for many batches, and close it."""
        return AsyncWriter(await awaiting(lambda: self._client.writer(graph)._session, WriterSession.close))

    def watch(self, graph: str, *, after: Position | None = None) -> AsyncWatch:
        """Follows a graph from a snapshot, or from a delta's `position`. It starts when it is first read."""
        return AsyncWatch(self._client.watch(graph, after=after))

    async def mirror(self, graph: str) -> AsyncMirror:
        """Starts a live copy of a graph's pairs, and returns it once it holds the current ones."""
        return AsyncMirror((await awaiting(lambda: self._client.mirror(graph), Mirror.close))._replica)
