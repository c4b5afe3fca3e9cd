"""Checks the rules of `solve` in the caller's terms, and writes them as updates."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

from .._batch import Batch
from .._records import Side
from .table import Ids, Table, is_missing
from .temporary import UPDATES_PER_BATCH, wire_ids

_MOST = 2**31 - 1

Counts = int | Mapping[Any, int] | Iterable[int]
"""One number for all vertices of a side, or one for each."""

Groups = Mapping[Any, Hashable] | Iterable[Hashable]
"""The pool or the label of each vertex."""


def count(what: str, number: Any) -> int:
    """Takes 2.0 too, which is how pandas holds whole numbers beside missing ones."""
    try:
        if 0 <= number <= _MOST and number == int(number):
            return int(number)
    except (TypeError, ValueError):
        pass
    raise ValueError(f"{what} must be a whole number from 0 to {_MOST}, but is {number!r}")


class SideRules:
    """The rules of one side's vertices, by their numbers."""

    def __init__(
        self, table: Table, side: Side, capacity: Counts, minimum: Counts, pools: Groups | None, labels: Groups | None
    ) -> None:
        self.side = side
        self._table = table
        self.ids = table.left if side == "left" else table.right
        self.capacity, self.capacities = self._counts("capacity", capacity, 1)
        self.minimum, self.minimums = self._counts("minimum", minimum, 0)
        self.pools = self._each("pools", pools)
        self.labels = self._each("labels", labels)
        if not isinstance(capacity, Iterable) and self.minimum > self.capacity:
            raise ValueError(f"{side}_minimum is {self.minimum}, which is above {side}_capacity, {self.capacity}")
        for number, least in self.minimums.items():
            if least > (most := self.capacities.get(number, self.capacity)):
                raise ValueError(f"the minimum of {self.ids.given[number]!r} is {least}, above its capacity of {most}")

    def minimum_of(self, number: int) -> int:
        """The side's minimum holds for a vertex as far as its capacity goes."""
        return self.minimums.get(number, min(self.minimum, self.capacities.get(number, self.capacity)))

    def _counts(self, rule: str, given: Counts, default: int) -> tuple[int, dict[int, int]]:
        if isinstance(given, str) or not isinstance(given, Iterable):
            return count(f"{self.side}_{rule}", given), {}
        own = self._each(rule, given)
        return default, {number: count(f"the {rule} of {self.ids.given[number]!r}", own[number]) for number in own}

    def _each(self, rule: str, given: Any) -> dict[int, Any]:
        keyword = f"{self.side}_{rule}"
        if given is None:
            return {}
        if hasattr(given, "items"):
            items = list(given.items())
        elif self._table.matrix and isinstance(given, Iterable) and not isinstance(given, str):
            items = list(enumerate(given))
            if len(items) != len(self.ids):
                raise ValueError(f"{keyword} has {len(items)} entries, but that side has {len(self.ids)} vertices")
        else:
            raise TypeError(f"{keyword} takes a dict or a Series by id, and only for a matrix a list")
        numbers = numbers_of(self._table, self.ids, [id for id, _ in items], keyword)
        if len(set(numbers)) < len(numbers):
            twice = next(id for id, _ in items if numbers.count(self.ids.numbers[id]) > 1)
            raise ValueError(f"{keyword} names {twice!r} twice")
        return {number: value for number, (_, value) in zip(numbers, items) if not is_missing(value)}


def numbers_of(table: Table, ids: Ids, named: list[Any], keyword: str) -> list[int]:
    """A list of edges lacks the vertices that have none, so a rule may add one. If it knows no id, that is a slip."""
    unknown = [id for id in named if id not in ids.numbers]
    if unknown and (table.closed or (ids and len(unknown) == len(named))):
        hint = f", whose ids are like {ids.given[0]!r}" if ids else ""
        raise ValueError(f"{keyword} names {unknown[0]!r}, which is not on that side of the table{hint}")
    return [ids.add(id) for id in named]


class Rules:
    def __init__(
        self,
        table: Table,
        sides: tuple[SideRules, SideRules],
        pool_capacities: Mapping[Any, int] | None,
        per_label: int | Mapping[Any, int] | None,
        conflicts: Iterable[tuple[Any, Any]],
    ) -> None:
        self._table = table
        self.left, self.right = sides
        self._conflicts = self._read_conflicts(conflicts)
        self._pools = _limits("the capacity of the pool", pool_capacities)
        self.per_label = None if per_label is None or hasattr(per_label, "items") else count("per_label", per_label)
        self._labels = _limits("the limit of the label", per_label if self.per_label is None else None)

        pools = [set(side.pools.values()) for side in sides]
        labels = {label for side in sides for label in side.labels.values()}
        for pool in pools[0] & pools[1]:
            raise ValueError(f"the pool {pool!r} has vertices of both sides")
        for pool in (pools[0] | pools[1]) - self._pools.keys():
            raise ValueError(f"the pool {pool!r} is not in pool_capacities")
        if self._pools and not any(pools):
            raise ValueError("pool_capacities needs left_pools or right_pools")
        if labels and per_label is None:
            raise ValueError("labels need per_label, the most mates with the same label")
        if self._labels and not labels & self._labels.keys():
            raise ValueError("per_label names no label of left_labels or right_labels")
        if self.per_label is not None and not labels:
            raise ValueError("per_label needs left_labels or right_labels")

    def batches(self) -> Iterator[bytes]:
        """Pools and labels are numbered too, so they may be of any type."""
        ids = wire_ids(max(len(self._table.left), len(self._table.right)))
        pools, labels = Ids(self._pools), Ids(self._labels)
        batch = Batch()
        for pool, capacity in self._pools.items():
            batch.set_pool(str(pools.add(pool)), capacity)
        for label, limit in self._labels.items():
            batch.set_label(str(labels.add(label)), limit)
        for side in (self.left, self.right):
            for number, id in enumerate(ids[:len(side.ids)]):
                most, least = side.capacities.get(number), side.minimum_of(number) or None
                pool = str(pools.add(side.pools[number])) if number in side.pools else None
                label = str(labels.add(side.labels[number])) if number in side.labels else None
                if most is not None or least or pool or label:
                    batch.set_vertex(id, side=side.side, capacity=most, minimum=least, pool=pool, label=label)
                if len(batch) >= UPDATES_PER_BATCH:
                    yield bytes(batch)
                    batch = Batch()
        for u, v in self._conflicts:
            if len(batch.forbid(ids[u], ids[v])) >= UPDATES_PER_BATCH:
                yield bytes(batch)
                batch = Batch()
        if batch:
            yield bytes(batch)

    def _read_conflicts(self, conflicts: Any) -> list[tuple[int, int]]:
        table = self._table
        rows = list(conflicts.itertuples(index=False, name=None) if hasattr(conflicts, "itertuples") else conflicts)
        for row in rows:
            if isinstance(row, str) or not hasattr(row, "__len__") or len(row) != 2:
                raise ValueError(f"a conflict is (u, v), but one is {row!r}")
            u, v = row
            known = u in table.left.numbers or v in table.right.numbers
            if not known and u in table.right.numbers and v in table.left.numbers:
                raise ValueError(f"the conflict {u!r}, {v!r} is the wrong way round; its left end comes first")
        us = numbers_of(table, table.left, [u for u, _ in rows], "conflicts")
        vs = numbers_of(table, table.right, [v for _, v in rows], "conflicts")
        return [(u, v) for u, v in zip(us, vs) if table.bipartite or u != v]


def _limits(what: str, given: Any) -> dict[Hashable, int]:
    return {} if given is None else {name: count(f"{what} {name!r}", limit) for name, limit in given.items()}
