"""Writes a table's edges as batches. The server counts in whole units, and this chooses the unit."""

import math
import struct
from array import array
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import repeat
from operator import add, mul

from .._batch import Batch
from .table import Table
from .temporary import UPDATES_PER_BATCH, wire_ids

# A value is at most 10^15 units, and a unit is 1 or down to 10^-15.
_DIGITS = 15


class Unit:
    """10 to the power of minus `places`: 1 for whole numbers, or else the finest that the greatest value allows."""

    def __init__(self, values: "array[float]") -> None:
        greatest = max(map(math.fabs, values), default=0.0)
        self._whole = greatest <= 10**_DIGITS and all(map(float.is_integer, values))
        if self._whole:
            self.places = 0
        else:
            self.places = _DIGITS - math.floor(math.log10(greatest))
            while Fraction(greatest) * Fraction(10) ** self.places > 10**_DIGITS:
                self.places -= 1
        self.size = 10.0**-self.places
        self.decimals = self.places if 0 <= self.places <= _DIGITS else 0

    def scale(self, values: Iterable[float]) -> Iterable[float]:
        """Values that `decimals` cannot express go as numbers of units. One factor could overflow, so it takes two."""
        if self.places == self.decimals:
            return values
        half = self.places // 2
        units = map(mul, map(mul, values, repeat(10.0**half)), repeat(10.0 ** (self.places - half)))
        return map(max, map(min, units, repeat(10.0**_DIGITS)), repeat(-(10.0**_DIGITS)))

    def blurs(self, values: Iterable[float], chosen: list[float]) -> bool:
        """Whether rounding has changed some values, by over a millionth of those of the pairs."""
        mean = math.fsum(abs(value) / len(chosen) for value in chosen)
        if self._whole or self.size <= 1e-6 * mean or not chosen:
            return False
        if not mean:
            return any(0 < abs(value) < self.size / 2 for value in values)
        return any(abs(math.remainder(value, self.size)) > 1e-9 * max(mean, abs(value)) for value in values)


def edge_batches(table: Table, unit: Unit | None) -> Iterator[bytes]:
    """All ids have one length, so an update is a piece for u, a piece for v and a value, with no step in Python."""
    ids = wire_ids(max(len(table.left), len(table.right)))
    if not table.us:
        return
    width = len(ids[0])
    marks = "u" * width, "v" * width
    sample = bytes(Batch().set_value(*marks, 0) if unit else Batch().insert_edge(*marks))
    before, _, rest = sample.partition(marks[0].encode())
    between, _, after = rest.partition(marks[1].encode())
    heads = [before + id.encode() for id in ids]
    tails = [between + id.encode() + after[:-8] for id in ids]
    pack = struct.Struct(f"<{len(heads[0])}s{len(tails[0])}sd").pack

    for start in range(0, len(table.us), UPDATES_PER_BATCH):
        part = slice(start, start + UPDATES_PER_BATCH)
        us, vs = map(heads.__getitem__, table.us[part]), map(tails.__getitem__, table.vs[part])
        if unit and table.values:
            yield b"".join(map(pack, us, vs, unit.scale(table.values[part])))
        else:
            yield b"".join(map(add, us, vs))
