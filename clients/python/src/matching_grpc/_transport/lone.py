"""Sends batches outside any writer: a preview, a batch with a preview's token, or those that build a graph."""

import uuid

from .._delta import Delta
from .._errors import RefusedError
from .._protocol import pb
from .._protocol.wire import delimited
from .failures import delta_lost, ended_early, name_update
from .nodes import Nodes, Retry
from .parts import whole_responses


def send_alone(nodes: Nodes, request: pb.StreamUpdatesRequest, batch: bytes) -> Delta:
    """Takes a stream, since a large delta comes in parts.

    A preview has a writer and no sequence number. A server that would drop `preview` and apply it refuses that.
    """
    request.writer_id = uuid.uuid4().hex
    encoded = request.SerializeToString() + delimited(2, batch)

    def attempt(retry: Retry) -> Delta:
        with retry.call("StreamUpdates", encoded) as call:
            for response in whole_responses(call, pb.StreamUpdatesResponse):
                if not response.HasField("delta"):
                    raise delta_lost()
                return Delta(request.incarnation, response.delta)
        raise ended_early()

    try:
        return nodes.repeat(attempt)
    except RefusedError as refusal:
        refusal.batch_index = None
        name_update(refusal, batch)
        raise


def build(nodes: Nodes, graph: str, options: pb.GraphOptions, batches: list[bytes]) -> pb.Graph:
    """The graph appears whole or not at all, so an attempt that breaks starts again from the first batch."""
    first = pb.BuildGraphRequest(graph=graph, options=options).SerializeToString()

    def attempt(retry: Retry) -> pb.Graph:
        requests = (delimited(2, batch) if index else first for index, batch in enumerate([b"", *batches]))
        return retry.ask("BuildGraph", requests, pb.BuildGraphResponse).graph

    try:
        return nodes.repeat(attempt)
    except RefusedError as refusal:
        # The first request has no batch.
        refusal.batch_index = refusal.batch_index - 1 if refusal.batch_index else None
        if refusal.batch_index is not None and refusal.batch_index < len(batches):
            name_update(refusal, batches[refusal.batch_index])
        raise
