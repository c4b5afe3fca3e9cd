"""The answer to one table, and how it is shown."""

import html
import math
from collections import Counter
from collections.abc import Callable, Hashable
from typing import Any

from .table import Table

_SHOWN = 10


class Solution:
    """The best pairs of a table. Ids are the objects that were given, and lists are in the table's order."""

    pairs: list[tuple[Any, Any]]
    """With two sides, each is (left, right)."""
    values: list[float] | None
    """The value of each pair, or None if values played no part."""
    total: float | None
    """The sum of `values`."""
    unmatched_left: list[Any]
    """The left vertices without a mate. Without two sides, all vertices count as left."""
    unmatched_right: list[Any]
    short_left: dict[Any, int]
    """The left vertices that have fewer mates than their minimum, and by how many."""
    short_right: dict[Any, int]

    def __init__(
        self,
        table: Table,
        pairs: list[tuple[int, int]],
        values: list[float] | None,
        minimums: tuple[Callable[[int], int], Callable[[int], int]],
    ) -> None:
        self._names = table.names
        self._bipartite = table.bipartite
        left, right = table.left.given, table.right.given if table.bipartite else []
        self.pairs = [(left[u], table.right.given[v]) for u, v in pairs]
        self.values = values
        self.total = None if values is None else math.fsum(values)
        us, vs = Counter(u for u, _ in pairs), Counter(v for _, v in pairs)
        self.unmatched_left, self.short_left = _lacking(left, us if table.bipartite else us + vs, minimums[0])
        self.unmatched_right, self.short_right = _lacking(right, vs, minimums[1])

    @property
    def unmatched(self) -> list[Any]:
        """All vertices without a mate, the left ones first."""
        return self.unmatched_left + self.unmatched_right

    @property
    def missing(self) -> int:
        """The mates by which the vertices are short of their minimums, summed."""
        return sum(self.short_left.values()) + sum(self.short_right.values())

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each pair: its ends and its value, under the table's names for them."""
        import pandas

        columns: list[list[Any]] = [[u for u, _ in self.pairs], [v for _, v in self.pairs]]
        series = [pandas.Series(ids, dtype=None if len(set(map(type, ids))) == 1 else object) for ids in columns]
        if self.values is not None:
            series.append(pandas.Series(self.values, dtype=float))
        frame = pandas.concat(series, axis=1)
        frame.columns = self._header()
        return frame

    def __repr__(self) -> str:
        rows = [list(map(str, self._header())), *self._rows()] if self.pairs else []
        widths = [max(map(len, column)) for column in zip(*rows)]
        lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join([self._summary(), *lines, *self._notes()])

    def _repr_html_(self) -> str:
        def cells(tag: str, texts: list[Any]) -> str:
            return "".join(f"<{tag}>{html.escape(str(text))}</{tag}>" for text in texts)

        body = "".join(f"<tr>{cells('td', row)}</tr>" for row in self._rows())
        table = f"<table><thead><tr>{cells('th', self._header())}</tr></thead><tbody>{body}</tbody></table>"

        # The classes keep a notebook from reading dollar signs in ids as formulas.
        content = cells("p", [self._summary()]) + (table if self.pairs else "") + cells("p", self._notes())
        return f'<div class="tex2jax_ignore mathjax_ignore">{content}</div>'

    def _header(self) -> list[Hashable]:
        return list(self._names[:2] if self.values is None else self._names)

    def _summary(self) -> str:
        total = "" if self.total is None else f" with a total of {self.total:,.12g}"
        return f"{len(self.pairs):,} {'pair' if len(self.pairs) == 1 else 'pairs'}{total}"

    def _rows(self) -> list[list[str]]:
        rows = [[repr(u), repr(v)] for u, v in self.pairs[:_SHOWN]]
        for row, value in zip(rows, self.values or ()):
            row.append(f"{value:.12g}")
        return rows

    def _notes(self) -> list[str]:
        notes = [f"and {len(self.pairs) - _SHOWN:,} more"] if len(self.pairs) > _SHOWN else []
        sides = (self.short_left, self.unmatched_left), (self.short_right, self.unmatched_right)
        for name, (short, unmatched) in zip(self._names, sides):
            of = f" ({name})" if self._bipartite else ""
            if short:
                notes.append(f"Short{of}: {_listed([f'{id!r} by {by}' for id, by in short.items()])}")
            if unmatched:
                notes.append(f"Unmatched{of}: {_listed(list(map(repr, unmatched)))}")
        return notes


def _lacking(ids: list[Any], mates: Counter[int], minimum: Callable[[int], int]) -> tuple[list[Any], dict[Any, int]]:
    shortfalls = ((id, minimum(number) - mates[number]) for number, id in enumerate(ids))
    return [id for number, id in enumerate(ids) if not mates[number]], {id: by for id, by in shortfalls if by > 0}


def _listed(texts: list[str]) -> str:
    return ", ".join(texts[:_SHOWN]) + (f" and {len(texts) - _SHOWN:,} more" if len(texts) > _SHOWN else "")
