"""How a graph is matched."""

from dataclasses import asdict, dataclass
from typing import Literal

from ._errors import ServerTooOldError
from ._protocol import enums, pb

Objective = Literal["pairs", "cost", "value", "pairs-then-value"]


@dataclass(frozen=True, kw_only=True)
class Space:
    """Where the vertices of a graph with places lie."""

    dimensions: int = 2
    earth: bool = False
    """A position is a latitude and a longitude in degrees, and a distance is in metres."""
    reach: float | None = None
    """The greatest distance to a mate, for a vertex without a reach of its own."""


@dataclass(frozen=True, kw_only=True)
class Options:
    """The fields of the protocol's GraphOptions. None leaves the choice to the server."""

    bipartite: bool = False
    objective: Objective = "pairs"
    decimals: int | None = None
    stickiness: float = 0
    left_capacity: int | None = None
    right_capacity: int | None = None
    left_minimum: int = 0
    right_minimum: int = 0
    left_balance: float = 0
    right_balance: float = 0
    per_label: int | None = None
    priorities: bool = False
    declared_vertices: bool = False
    space: Space | None = None
    clock: Literal["server", "batches"] | None = None
    solve_every: float | None = None
    gap: float | None = None
    gap_none: bool = False
    algorithm: Literal["levels", "bands", "decremental", "supplied"] = "levels"
    delta: float | None = None
    class_ratio: float | None = None
    beta: float | None = None
    degree_threshold: int | None = None
    laziness: float | None = None
    bands: int | None = None


def encode_options(options: Options) -> pb.GraphOptions:
    """Leaves out the defaults, which an older server may not know."""
    defaults = asdict(Options())
    fields = {name: value for name, value in asdict(options).items() if value != defaults[name]}
    for name in fields.keys() & {"objective", "clock", "algorithm"}:
        fields[name] = enums.number(name.capitalize(), fields[name])
    return pb.GraphOptions(**fields)


def dropped_options(sent: pb.GraphOptions, returned: pb.GraphOptions) -> ServerTooOldError | None:
    """A server before release 0.3.0 drops the options that it does not know, and says nothing."""
    known = {field.name for field, _ in returned.ListFields()}
    dropped = [field.name for field, _ in sent.ListFields() if field.name not in known]
    if not dropped:
        return None
    names = f"option{'s' if len(dropped) > 1 else ''} {', '.join(dropped)}"
    return ServerTooOldError(f"the server is too old: it does not know the {names}; upgrade it")
