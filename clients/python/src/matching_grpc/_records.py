"""What reads return. A field means what the protocol's field of the same name does."""

from dataclasses import dataclass
from typing import Literal

from ._options import Options

Side = Literal["left", "right"]


@dataclass(frozen=True, kw_only=True)
class Position:
    """A point in a graph's history, after which a watch can resume."""

    incarnation: str
    revision: int


@dataclass(frozen=True, kw_only=True)
class Vertex:
    id: str
    side: Side | None
    """None in a graph without two sides."""


@dataclass(frozen=True, kw_only=True)
class Pair:
    u: str
    v: str
    value: float | None


@dataclass(frozen=True, kw_only=True)
class Offer:
    """A pair that is held for an answer. Its times are the graph's, in seconds."""

    number: int
    u: str
    v: str
    deadline: float | None
    waiting_since: float


@dataclass(frozen=True, kw_only=True)
class EndedOffer:
    offer: Offer
    cause: str
    """One of "accepted", "declined", "expired" and "removed"."""


@dataclass(frozen=True, kw_only=True)
class Figures:
    """The figures of a graph at one revision."""

    revision: int
    updates: int
    ignored: int
    vertices: int
    edges: int
    matching: int
    """The number of pairs."""
    upper_bound: int
    total: float | None
    pins: int
    missing: int
    short_vertices: int
    forbidden: int
    offers: int
    time: float | None
    next_due: float | None
    unsettled: bool


@dataclass(frozen=True, kw_only=True)
class Graph:
    name: str
    incarnation: str
    options: Options
    """As the graph was created."""
    current_options: Options | None
    """The options that hold now, while `set_option` has made them differ."""
    figures: Figures
    """In a list of graphs, all zero for one that cannot be reached just now."""
    damage: str


@dataclass(frozen=True, kw_only=True)
class Matching:
    """All pairs of one revision."""

    graph: Graph
    pairs: tuple[Pair, ...]
    pins: tuple[Pair, ...]
    offers: tuple[Offer, ...]


@dataclass(frozen=True, kw_only=True)
class VertexState:
    """A vertex with the rules that hold for it, and its numbers of mates, pins and edges."""

    vertex: Vertex
    mates: int
    pins: int
    edges: int
    capacity: int
    minimum: int
    priority: float
    pool: str
    label: str


@dataclass(frozen=True, kw_only=True)
class PoolState:
    pool: str
    capacity: int
    mates: int
    members: int


@dataclass(frozen=True, kw_only=True)
class Allocation(Matching):
    """All pairs of one revision, with every vertex, pool and conflict."""

    vertices: tuple[VertexState, ...]
    pools: tuple[PoolState, ...]
    forbidden: tuple[Pair, ...]


@dataclass(frozen=True, kw_only=True)
class Neighbour:
    id: str
    value: float | None


@dataclass(frozen=True, kw_only=True)
class FullLabel:
    """A vertex that has all the mates with a label that it may."""

    vertex: Vertex
    label: str


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """Why a vertex has, or has not, room for another mate."""

    revision: int
    reason: str
    """Such as "full" or "outnumbered"."""
    capacity: int
    minimum: int
    mates: tuple[str, ...]
    competitors: tuple[str, ...]
    contested: tuple[str, ...]
    pinned: tuple[str, ...]
    forbidden: tuple[str, ...]
    pools: tuple[str, ...]
    labels: tuple[FullLabel, ...]
    best_edge: Neighbour | None
    shortfall: float | None
    nearest: Neighbour | None
    cut: bool
    """Whether a list is cut short."""
