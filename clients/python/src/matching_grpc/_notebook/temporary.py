"""Solves a problem in a graph that lasts for one call. Its vertices' ids are their numbers in the caller's table."""

import uuid
from contextlib import ExitStack, suppress

from .._client import Client
from .._errors import GraphExistsError, MatchingError, UnavailableError
from .._options import Options, encode_options
from .._protocol import pb
from .._transport import lone
from .private_server import private_client

# Far below a server's default limits on a batch.
UPDATES_PER_BATCH = 1 << 15


def wire_ids(count: int) -> list[str]:
    """Ids of one length, so that all edges have one layout."""
    width = len(str(count))
    return [str(number).zfill(width) for number in range(count)]


def solve_once(server: str | Client | None, options: Options, batches: list[bytes]) -> list[tuple[int, int, float]]:
    """The pairs with their values as the server has them, sorted. Without two sides, the lesser end is first."""
    encoded = encode_options(options)
    with ExitStack() as stack:
        if isinstance(server, Client):
            client = server
        else:
            client = stack.enter_context(private_client() if server is None else Client(server))
        pairs = [(int(pair.u), int(pair.v), pair.value) for pair in _build_and_read(client, encoded, batches).pairs]
    return sorted(pairs if options.bipartite else ((min(u, v), max(u, v), value) for u, v, value in pairs))


def _build_and_read(client: Client, options: pb.GraphOptions, batches: list[bytes]) -> pb.GetMatchingResponse:
    graph = f"solve-{uuid.uuid4().hex}"
    reachable = True
    try:
        # Nobody else has this name, so an attempt whose answer was lost has built it.
        with suppress(GraphExistsError):
            lone.build(client._nodes, graph, options, batches)
        return client._nodes.ask("GetMatching", pb.GetMatchingRequest(graph=graph), pb.GetMatchingResponse)
    except UnavailableError:
        reachable = False
        raise
    finally:
        if reachable:
            with suppress(MatchingError):
                client._delete(pb.Graph(name=graph))
