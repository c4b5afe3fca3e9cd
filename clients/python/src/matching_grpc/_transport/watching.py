"""Carries one watch over as many calls as it takes, each resuming after the last whole delta."""

import time
from collections.abc import Generator
from dataclasses import asdict

from .._delta import Delta
from .._errors import UnavailableError
from .._protocol import pb
from .._records import Position
from .failures import ended_early
from .nodes import Retry
from .parts import whole_responses

# A quiet graph sends only headers, and so does a refusal. A call that stays open this long has ended the outage.
_STANDING_SECONDS = 0.5


def follow(retry: Retry, graph: str, after: Position | None) -> Generator[Delta, None, None]:
    while True:
        request = pb.WatchMatchingRequest(graph=graph, after=asdict(after) if after else None)
        opened = None
        try:
            with retry.call("WatchMatching", request.SerializeToString()) as call:
                call.initial_metadata()
                opened = time.monotonic()
                for event in whole_responses(call, pb.WatchMatchingResponse):
                    if event.HasField("snapshot"):
                        delta = Delta(event.snapshot.graph.incarnation, event.snapshot)
                    elif event.HasField("delta") and after:
                        delta = Delta(after.incarnation, event.delta)
                    else:
                        continue
                    after = delta.position
                    retry.succeeded()
                    yield delta
            raise ended_early()
        except UnavailableError as failure:
            if opened is not None and time.monotonic() - opened >= _STANDING_SECONDS:
                retry.succeeded()
            retry.pause(failure)
