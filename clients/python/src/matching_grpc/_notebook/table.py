"""The one form that every kind of input is read into."""

import math
from array import array
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any


class Ids:
    """The ids of one side, numbered as they come. Two are the same if they are the same key of a dict."""

    def __init__(self, ids: Iterable[Hashable] = ()) -> None:
        self.numbers: dict[Hashable, int] = {}
        self.given: list[Any] = []
        for id in ids:
            self.add(id)

    def __len__(self) -> int:
        return len(self.given)

    def add(self, id: Hashable) -> int:
        number = self.numbers.get(id)
        if number is None:
            if is_missing(id):
                raise ValueError(f"an id is missing: {id!r}")
            number = self.numbers[id] = len(self.given)
            self.given.append(id)
        return number


@dataclass
class Table:
    """Edge k joins the vertices with the numbers us[k] and vs[k]. Without two sides, `left` is `right`."""

    left: Ids
    right: Ids
    us: "array[int]" = field(default_factory=lambda: array("q"))
    vs: "array[int]" = field(default_factory=lambda: array("q"))
    values: "array[float] | None" = None
    value_of: Callable[[int, int], float] = lambda u, v: math.nan
    """Finds the value of an edge. Without two sides, the lesser end is first."""
    names: tuple[Hashable, Hashable, Hashable] = ("left", "right", "value")
    closed: bool = False
    """Whether it lists all vertices, and not only those with an edge."""
    matrix: bool = False

    @property
    def bipartite(self) -> bool:
        return self.left is not self.right


def is_missing(id: object) -> bool:
    """None, NaN, and pandas' NA and NaT."""
    try:
        return id is None or bool(id != id)
    except TypeError:
        return True


def no_edge(objective: str) -> float:
    """The value that stands for no edge: the worst that there is."""
    return math.inf if objective in ("cost", "pairs") else -math.inf


def bad_value(edge: str, value: object, objective: str) -> ValueError:
    return ValueError(
        f"the value of {edge} is {value!r}, but must be a finite number; "
        f"under the objective {objective!r}, {no_edge(objective)} stands for no edge"
    )
