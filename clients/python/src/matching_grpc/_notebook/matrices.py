"""Reads matrices: NumPy's, SciPy's sparse ones, and lists of lists. Rows are left, and ids are positions."""

from array import array
from typing import Any

from .edges import fill
from .table import Ids, Table, bad_value, no_edge


def read_lists(rows: list[list[Any]], objective: str) -> Table:
    for index, row in enumerate(rows):
        if len(row) != len(rows[0]) or any(isinstance(cell, str) for cell in row):
            raise ValueError(
                f"a list of lists is a matrix, but row {index} has text or another length; give edges as tuples"
            )
    cells = [(u, v, cell) for u, row in enumerate(rows) for v, cell in enumerate(row)]
    table = _empty((len(rows), len(rows[0])))
    if cells and all(type(cell).__name__ in ("bool", "bool_") for _, _, cell in cells):
        return fill(table, ((u, v) for u, v, cell in cells if cell), objective)
    _refuse_marks(objective, {cell for _, _, cell in cells} if objective == "pairs" else set())
    return fill(table, cells, objective)


def read_dense(matrix: Any, objective: str) -> Table:
    import numpy

    cells = numpy.asarray(matrix)
    table = _empty(cells.shape)
    shown = ~numpy.ma.getmaskarray(matrix)
    if cells.dtype.kind == "O":
        return read_lists(numpy.where(shown, cells, None).tolist(), objective) if cells.size else table
    if objective == "pairs" and cells.dtype.kind != "b":
        _refuse_marks(objective, set(numpy.unique(cells[shown]).tolist()))
    us, vs = numpy.nonzero(shown)
    _fill_cells(table, us, vs, cells[shown], objective)
    table.value_of = lambda u, v: float(cells[u, v])
    return table


def read_sparse(matrix: Any, objective: str) -> Table:
    """The stored cells are the edges, zeros too. Cells that are stored twice are summed, as SciPy does."""
    import numpy

    table = _empty(matrix.shape)
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    us = numpy.repeat(numpy.arange(rows.shape[0]), numpy.diff(rows.indptr))
    _fill_cells(table, us, rows.indices, rows.data, objective)

    def value_of(u: int, v: int) -> float:
        start, end = rows.indptr[u:u + 2]
        return float(rows.data[start + rows.indices[start:end].searchsorted(v)])

    table.value_of = value_of
    return table


def _empty(shape: tuple[int, ...]) -> Table:
    if len(shape) != 2:
        raise ValueError(f"a matrix has 2 dimensions, but this one has the shape {shape}")
    return Table(Ids(range(shape[0])), Ids(range(shape[1])), closed=True, matrix=True)


def _fill_cells(table: Table, us: Any, vs: Any, cells: Any, objective: str) -> None:
    import numpy

    if cells.dtype.kind == "b":
        kept = cells
    elif cells.dtype.kind in "iuf":
        values = cells.astype("d")
        kept = numpy.isfinite(values)
        for bad in numpy.flatnonzero(~kept & (values != no_edge(objective)))[:1]:
            raise bad_value(f"row {us[bad]}, column {vs[bad]}", float(values[bad]), objective)
        table.values = array("d", values[kept].tobytes())
    else:
        raise TypeError(f"a matrix holds real numbers or Booleans, but this one holds {cells.dtype}")
    table.us.frombytes(us[kept].astype("q").tobytes())
    table.vs.frombytes(vs[kept].astype("q").tobytes())


def _refuse_marks(objective: str, distinct: set[Any]) -> None:
    if 0 in distinct and distinct <= {0, 1}:
        raise ValueError(f"a cell of 0 is an edge too; for the objective {objective!r}, mark the edges with Booleans")
