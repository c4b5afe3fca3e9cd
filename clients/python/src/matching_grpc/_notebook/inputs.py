"""Tells the kinds of table apart, without importing the packages that they come from."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

from . import edges, matrices
from .table import Table


def is_frame(table: object) -> bool:
    return hasattr(table, "columns") and hasattr(table, "iloc")


def _is_matrix_row(row: object) -> bool:
    return isinstance(row, list) or getattr(row, "ndim", None) == 1


def read_table(
    table: Any, objective: str, bipartite: bool | None, columns: Sequence[Hashable] | None, weight: Hashable
) -> Table:
    if is_frame(table):
        return edges.read_frame(table, columns, objective, bipartite)
    if hasattr(table, "columns"):
        raise TypeError(f"a {type(table).__name__} of another package must be converted, as by table.to_pandas()")
    if columns is not None:
        raise ValueError(f"columns is for a pandas DataFrame, but the table is of type {type(table).__name__}")
    if hasattr(table, "nodes") and hasattr(table, "is_multigraph"):
        return edges.read_graph(table, weight, objective, bipartite)

    if hasattr(table, "tocsr"):
        read: Callable[[Any, str], Table] = matrices.read_sparse
    elif hasattr(table, "items"):
        return edges.read_rows(edges.rows_of_mapping(table), objective, bipartite)
    elif hasattr(table, "__array__"):
        read = matrices.read_dense
    elif isinstance(table, list) and table and all(map(_is_matrix_row, table)):
        read = matrices.read_lists
    elif isinstance(table, Iterable) and not isinstance(table, (str, bytes)):
        return edges.read_rows(table, objective, bipartite)
    else:
        raise TypeError(f"a table is a matrix, a DataFrame, a graph or tuples, but this is a {type(table).__name__}")
    if bipartite is False:
        raise ValueError("the rows and columns of a matrix are two sides; for one side, give the edges as tuples")
    return read(table, objective)
