"""Optimal matchings of tables, and a client of the MatchingGrpc server. The names below are the whole interface."""

from ._asyncio import AsyncClient, AsyncMirror, AsyncWatch, AsyncWriter
from ._batch import Batch, Later
from ._client import Client
from ._delta import Delta
from ._errors import (
    AbortedError,
    AccessError,
    ClosedError,
    DeltaLostError,
    GraphExistsError,
    GraphNotFoundError,
    LimitError,
    MatchingError,
    RefusedError,
    ServerTooOldError,
    StaleError,
    ToolError,
    UnavailableError,
)
from ._mirror import Mirror
from ._notebook.rows import match_rows
from ._notebook.solution import Solution
from ._notebook.solving import solve
from ._options import Objective, Options, Space
from ._records import (
    Allocation,
    EndedOffer,
    Explanation,
    Figures,
    FullLabel,
    Graph,
    Matching,
    Neighbour,
    Offer,
    Pair,
    PoolState,
    Position,
    Side,
    Vertex,
    VertexState,
)
from ._watch import Watch
from ._writer import Writer

__all__ = [
    # One table
    "solve", "match_rows", "Solution",
    # A service
    "Client", "Writer", "Watch", "Mirror", "AsyncClient", "AsyncWriter", "AsyncWatch", "AsyncMirror",
    # What is sent
    "Batch", "Later", "Objective", "Options", "Side", "Space",
    # What comes back
    "Allocation", "Delta", "EndedOffer", "Explanation", "Figures", "FullLabel", "Graph", "Matching", "Neighbour",
    "Offer", "Pair", "PoolState", "Position", "Vertex", "VertexState",
    # Errors
    "MatchingError", "RefusedError", "AccessError", "GraphExistsError", "GraphNotFoundError", "LimitError",
    "ServerTooOldError", "StaleError", "AbortedError", "ClosedError", "DeltaLostError", "ToolError", "UnavailableError",
]
