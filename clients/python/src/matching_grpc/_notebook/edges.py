"""Reads tables that list their edges: tuples, mappings, DataFrames and NetworkX graphs."""

import math
import warnings
from array import array
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

from .table import Ids, Table, bad_value, no_edge


def fill(table: Table, rows: Iterable[Any], objective: str) -> Table:
    """Gives an empty table the edges (u, v) or (u, v, value)."""
    edges: dict[tuple[int, int], float] = {}
    add_left, add_right, bipartite, absent = table.left.add, table.right.add, table.bipartite, no_edge(objective)
    width = 0
    for index, row in enumerate(rows):
        length = 0 if isinstance(row, (str, bytes, dict)) or not hasattr(row, "__len__") else len(row)
        width = width or length
        if length != width or length not in (2, 3):
            raise ValueError(f"edge {index} is {row!r}, but all edges must be (u, v), or all (u, v, value)")
        first, second, *rest = row
        try:
            u, v = add_left(first), add_right(second)
        except (TypeError, ValueError) as fault:
            raise type(fault)(f"edge {index} is {row!r}: {fault}") from None
        value = _number(rest[0], absent) if rest else 0.0
        if not math.isfinite(value) and value != absent:
            raise bad_value(f"the edge {first!r}, {second!r}", rest[0], objective)
        known = edges.setdefault((u, v) if bipartite or u < v else (v, u), value)
        if known != value:
            raise ValueError(f"the edge {first!r}, {second!r} comes twice, with the values {known} and {value}")

    kept = [edge for edge, value in edges.items() if value != absent and (bipartite or edge[0] != edge[1])]
    table.us.extend(u for u, _ in kept)
    table.vs.extend(v for _, v in kept)
    if width != 2:
        table.values = array("d", map(edges.__getitem__, kept))
        table.value_of = lambda u, v: edges[u, v]
    return table


def read_rows(rows: Iterable[Any], objective: str, bipartite: bool | None) -> Table:
    left = Ids()
    table = fill(Table(left, left if bipartite is False else Ids()), rows, objective)
    if bipartite is None:
        for id in left.given:
            if id in table.right.numbers:
                warnings.warn(
                    f"{id!r} is a first and a second end, and is taken for two vertices. Say bipartite=True if the "
                    "sides have separate ids, or bipartite=False if the vertices pair among themselves",
                    stacklevel=4,
                )
                break
    return table


def rows_of_mapping(mapping: Any) -> Iterator[tuple[Any, ...]]:
    for key, value in mapping.items():
        if not isinstance(key, tuple) or len(key) != 2:
            raise ValueError(f"a mapping of edges has the keys (u, v), but one is {key!r}")
        yield (*key, value)


def column(frame: Any, name: Hashable) -> Any:
    names = list(frame.columns)
    if names.count(name) != 1:
        fault = "several columns" if name in names else "no column"
        raise ValueError(f"the table has {fault} named {name!r}; its columns are {', '.join(map(repr, names))}")
    return frame[name]


def read_frame(frame: Any, columns: Sequence[Hashable] | None, objective: str, bipartite: bool | None) -> Table:
    names = list(frame.columns if columns is None else [columns] if isinstance(columns, str) else columns)
    if not names and not len(frame):
        return read_rows([], objective, bipartite)
    advice = "name them with columns=(u, v, value), or pass a matrix with labels as table.stack().dropna()"
    if len(names) not in (2, 3):
        raise ValueError(f"a table of edges has 2 or 3 columns, not {len(names)}; {advice}")
    series = [column(frame, name) for name in names]
    labelled = len(frame) > 0 and frame.index.dtype.kind == "O"
    if columns is None and labelled and all(each.dtype.kind in "biuf" for each in series):
        raise ValueError(f"the rows have labels and all cells are numbers, so these are hardly edges; {advice}")
    for name, ids in zip(names, series[:2]):
        if columns is None and ids.dtype.kind == "f" and (ids.dropna() % 1 != 0).any():
            raise ValueError(f"the column {name!r} holds fractions, so these are hardly columns of edges; {advice}")
    table = read_rows(zip(*(each.tolist() for each in series)), objective, bipartite)
    table.names = (names[0], names[1], names[2] if len(names) == 3 else "value")
    return table


def read_graph(graph: Any, weight: Hashable, objective: str, bipartite: bool | None) -> Table:
    """As in NetworkX, an edge without a weight has 1, and the nodes whose `bipartite` is 0 are left."""
    sides = dict(graph.nodes(data="bipartite"))
    marked = all(side in (0, 1) for side in sides.values())
    if bipartite and not marked:
        raise ValueError("for two sides, each node needs the attribute 'bipartite': 0 for left, or 1 for right")
    edges = list(graph.edges(data=weight))
    if marked and bipartite is not False:
        left, right = (Ids(node for node in sides if sides[node] == side) for side in (0, 1))
        table = Table(left, right, closed=True)
        for u, v, _ in edges:
            if sides[u] == sides[v]:
                raise ValueError(f"the edge {u!r}, {v!r} has both ends on one side; say bipartite=False")
        edges = [(v, u, value) if sides[u] else (u, v, value) for u, v, value in edges]
    else:
        nodes = Ids(sides)
        table = Table(nodes, nodes, closed=True)

    if edges and weight != "weight" and all(value is None for _, _, value in edges):
        raise ValueError(f"no edge has the attribute {weight!r}")
    return fill(table, ((u, v, 1 if value is None else value) for u, v, value in edges), objective)


def _number(value: Any, absent: float) -> float:
    """NaN for what is no number."""
    if value is None:
        return absent
    try:
        return math.nan if isinstance(value, (str, bytes)) else float(value)
    except (TypeError, OverflowError):
        return math.nan
