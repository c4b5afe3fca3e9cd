"""Collects the updates of one batch, already encoded."""

import struct
from collections.abc import Collection, Iterable, Mapping
from dataclasses import asdict, dataclass
from math import isfinite
from typing import Any

from google.protobuf.message import Message

from ._protocol import enums, pb
from ._protocol.wire import delimited, double, double_tag, text
from ._records import Offer, Side

_FIELDS = {field.name: field.number for field in pb.DESCRIPTOR.message_types_by_name["Update"].fields}
_RIGHT_SIDE, _IF_PAIRED = b"\x10\x02", b"\x18\x01"
_THIRD_FIELD, _TTL_FIELD = double_tag(3), double_tag(40)


@dataclass(frozen=True, kw_only=True)
class Later:
    """What changes for a vertex once it has waited `after` seconds."""

    after: float
    reach: float | None = None
    priority: float | None = None


class Batch:
    """Updates that are applied in order and together. Each method adds one, and returns the batch.

    The methods are the protocol's updates. In a bipartite graph `u` is left, and so is a vertex without a `side`.
    Durations are in seconds. An argument that is None leaves what the graph has. Sending a batch copies it.
    """

    def __init__(self, *, time: float | None = None, list_ignored: bool = False) -> None:
        """`time` is for a graph with the clock "batches". `list_ignored` asks for the delta's `ignored_updates`."""
        self._updates: list[bytes] = []
        self._end: bytes = pb.Batch(time=time, list_ignored=list_ignored).SerializeToString()

    def __len__(self) -> int:
        return len(self._updates)

    def __repr__(self) -> str:
        return f"<Batch of {len(self)} updates>"

    def __bytes__(self) -> bytes:
        """The encoding of the protocol's message Batch."""
        return b"".join(self._updates) + self._end

    def insert_edge(self, u: str, v: str) -> "Batch":
        """Inserts an edge into a graph without values."""
        return self._add("insert_edge", text(1, u) + text(2, v))

    def set_value(self, u: str, v: str, value: float) -> "Batch":
        """Inserts an edge into a graph with values, or changes its value."""
        if not isfinite(value):
            raise ValueError(f"the value of the edge {u!r}, {v!r} must be finite, but is {value}")
        return self._add("set_value", text(1, u) + text(2, v) + _THIRD_FIELD + double(value))

    def set_weight(self, u: str, v: str, weight: float) -> "Batch":
        """Sets an edge's weight in the fractional matching of the algorithm "supplied"."""
        return self._add("set_weight", text(1, u) + text(2, v) + _THIRD_FIELD + double(weight))

    def delete_edge(self, u: str, v: str) -> "Batch":
        return self._add("delete_edge", text(1, u) + text(2, v))

    def set_edges(
        self, id: str, neighbours: Mapping[str, float] | Iterable[str], *, side: Side | None = None
    ) -> "Batch":
        """Replaces all edges of a vertex. In a graph with values, `neighbours` maps each to its value."""
        if hasattr(neighbours, "items"):
            edges = [pb.Neighbour(id=other, value=value) for other, value in neighbours.items()]
        else:
            edges = [pb.Neighbour(id=other) for other in _strings("neighbours", neighbours)]
        return self._add_about("set_edges", id, side, pb.VertexEdges(neighbours=edges))

    def add_vertex(self, id: str, *, side: Side | None = None, ttl: float | None = None) -> "Batch":
        """Declares a vertex in a graph with `declared_vertices`."""
        return self._add("add_vertex", _vertex(id, side) + _optional(_TTL_FIELD, ttl))

    def remove_vertex(self, id: str, *, side: Side | None = None) -> "Batch":
        """Removes a vertex with its edges, pins, offers, conflicts and rules."""
        return self._add("remove_vertex", _vertex(id, side))

    def place(
        self,
        id: str,
        position: Collection[float],
        *,
        side: Side | None = None,
        reach: float | None = None,
        tags: Iterable[str] | None = None,
        needs: Iterable[str] | None = None,
        ttl: float | None = None,
        later: Iterable[Later] = (),
    ) -> "Batch":
        """Adds or moves a vertex of a graph with a space. Empty `tags` or `needs` take the former ones away."""
        if not all(map(isfinite, position)):
            raise ValueError(f"the position of {id!r} must be finite, but is {position}")
        place = delimited(1, _vertex(id, side)) + delimited(2, struct.pack(f"<{len(position)}d", *position))
        if reach is not None or tags is not None or needs is not None or later:
            rest = pb.Place(reach=reach, tags=_tags("tags", tags), needs=_tags("needs", needs), later=_later(later))
            place += rest.SerializeToString()
        return self._add("place", place + _optional(_TTL_FIELD, ttl))

    def set_vertex(
        self,
        id: str,
        *,
        side: Side | None = None,
        capacity: int | None = None,
        minimum: int | None = None,
        priority: float | None = None,
        pool: str | None = None,
        label: str | None = None,
        ttl: float | None = None,
        later: Iterable[Later] = (),
    ) -> "Batch":
        """Sets rules of a vertex, which then exists until it is removed. An empty pool or label takes it away."""
        settings = pb.VertexSettings(
            capacity=capacity, minimum=minimum, priority=priority, pool=pool, label=label, ttl=ttl, later=_later(later)
        )
        return self._add_about("set_vertex", id, side, settings)

    def set_capacity(self, id: str, capacity: int, *, side: Side | None = None) -> "Batch":
        """Gives a vertex its own capacity, in a graph that was created with one."""
        return self._add_about("set_capacity", id, side, pb.VertexCapacity(capacity=capacity))

    def set_pool(self, pool: str, capacity: int) -> "Batch":
        """Makes a pool, or changes the capacity that its members share."""
        return self._add("set_pool", pb.PoolCapacity(pool=pool, capacity=capacity).SerializeToString())

    def set_label(self, label: str, limit: int) -> "Batch":
        """Sets the most mates with this label that any vertex may have."""
        return self._add("set_label", pb.LabelLimit(label=label, limit=limit).SerializeToString())

    def set_option(self, option: str, value: float) -> "Batch":
        """Changes "stickiness", "per_label", or a side's capacity, minimum or balance, such as "left_minimum"."""
        fields: dict[str, Any] = {"option": enums.number("GraphOption", option), "value": value}
        return self._add("set_option", pb.OptionValue(**fields).SerializeToString())

    def pin(self, u: str, v: str, *, if_paired: bool = False) -> "Batch":
        """Makes an edge a pair until it is unpinned. With `if_paired` it is a claim, to be sent with `try_claim`."""
        return self._add("pin", text(1, u) + text(2, v) + (_IF_PAIRED if if_paired else b""))

    def unpin(self, u: str, v: str) -> "Batch":
        return self._add("unpin", text(1, u) + text(2, v))

    def forbid(self, u: str, v: str, *, ttl: float | None = None) -> "Batch":
        """Keeps two vertices from being a pair, for `ttl` or until they are allowed."""
        return self._add("forbid", text(1, u) + text(2, v) + _optional(_THIRD_FIELD, ttl))

    def allow(self, u: str, v: str) -> "Batch":
        return self._add("allow", text(1, u) + text(2, v))

    def offer(self, *, max: int | None = None, min_wait: float = 0, ttl: float | None = None) -> "Batch":
        """Holds up to `max` pairs for an answer, of which one end has waited `min_wait`. The delta lists them."""
        return self._add("offer", pb.MakeOffers(max=max, min_wait=min_wait, ttl=ttl).SerializeToString())

    def accept(self, offer: Offer | int) -> "Batch":
        """Accepts an offer, unless the delta lists its number in `late_answers`."""
        return self._add("accept", pb.AcceptOffer(offer=_number(offer)).SerializeToString())

    def decline(self, offer: Offer | int, *, forbid_for: float | None = None) -> "Batch":
        """Frees both ends, and forbids the pair for that long, or else for good."""
        return self._add("decline", pb.DeclineOffer(offer=_number(offer), forbid_for=forbid_for).SerializeToString())

    def _add(self, kind: str, content: bytes) -> "Batch":
        self._updates.append(delimited(1, delimited(_FIELDS[kind], content)))
        return self

    def _add_about(self, kind: str, id: str, side: Side | None, rest: Message) -> "Batch":
        return self._add(kind, delimited(1, _vertex(id, side)) + rest.SerializeToString())


def encode_batch(batch: Batch) -> bytes:
    if not isinstance(batch, Batch):
        raise TypeError(f"expected a Batch, but got {type(batch).__name__}")
    return bytes(batch)


def vertex_message(id: str, side: Side | None) -> pb.Vertex:
    vertex: pb.Vertex = pb.Vertex.FromString(_vertex(id, side))
    return vertex


def is_right(side: Side | None) -> bool:
    if side not in (None, "left", "right"):
        raise ValueError(f"a side is 'left' or 'right', not {side!r}")
    return side == "right"


def _vertex(id: str, side: Side | None) -> bytes:
    return text(1, id) + _RIGHT_SIDE if is_right(side) else text(1, id)


def _optional(tag: bytes, number: float | None) -> bytes:
    return b"" if number is None else tag + double(number)


def _strings(argument: str, strings: Iterable[str]) -> list[str]:
    if isinstance(strings, str):
        raise TypeError(f"{argument} takes a list of strings, such as [{strings!r}]")
    return list(strings)


def _tags(argument: str, tags: Iterable[str] | None) -> list[str] | None:
    # To the protocol, no name means no change, and one empty name means none.
    return None if tags is None else _strings(argument, tags) or [""]


def _later(changes: Iterable[Later]) -> list[pb.Later]:
    return [pb.Later(**asdict(change)) for change in changes]


def _number(offer: Offer | int) -> int:
    return offer.number if isinstance(offer, Offer) else offer
