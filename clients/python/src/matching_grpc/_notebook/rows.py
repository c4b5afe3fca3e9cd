"""Pairs the rows of a DataFrame by how near they are."""

import math
from collections.abc import Hashable, Iterator
from typing import Any

from .._batch import Batch
from .._client import Client
from .._options import Options, Space
from .edges import column
from .inputs import is_frame
from .rules import count
from .solution import Solution
from .table import Ids, Table
from .temporary import UPDATES_PER_BATCH, solve_once, wire_ids

# The digits that a distance keeps, if it is as great as the coordinates.
_DIGITS = 12
_MAX_DECIMALS = 15
_EARTH_DECIMALS = 3


def match_rows(
    frame: Any,
    treated: Hashable,
    position: Hashable | list[Any],
    *,
    ratio: int = 1,
    caliper: float | None = None,
    scale: bool = False,
    exact: Hashable | list[Any] = None,
    earth: bool = False,
    decimals: int | None = None,
    server: str | Client | None = None,
) -> Solution:
    """Gives treated rows controls of their own: the most pairs, and among those the least total distance.

    Args:
        frame: A pandas DataFrame. The labels of its index are the ids.
        treated: The column that is 1 or True for a treated row, which is left, and 0 or False for a control.
        position: The numeric column, or a list of up to 32, over which the Euclidean distance is taken.
        ratio: The controls for each treated row. As many rows as possible get one before any gets a second.
        caliper: The greatest distance of a pair, after scaling.
        scale: Divides each column by its pooled standard deviation within the two groups.
        exact: A column, or a list of them, in which the two rows of a pair must be equal.
        earth: The position is a latitude and a longitude in degrees, and a distance is in metres.
        decimals: The places to which distances are rounded. By default they keep about 12 digits.
        server: An address or a Client. By default a private server is started, once, from `matching` on the PATH.
    """
    if not is_frame(frame):
        raise TypeError(f"match_rows takes a pandas DataFrame, but this is a {type(frame).__name__}")
    if frame.index.has_duplicates:
        twice = frame.index[frame.index.duplicated()].tolist()[0]
        raise ValueError(f"the index has {twice!r} twice, but gives the ids; use frame.reset_index()")
    if (ratio := count("ratio", ratio)) < 1 or not (caliper is None or caliper >= 0):
        raise ValueError("ratio must be at least 1, and caliper at least 0")
    is_left = _sides(frame, treated)
    points = _points(frame, _names(position), earth)
    if scale and earth:
        raise ValueError("a position on the earth cannot be scaled")
    if scale:
        points = _scaled(points, is_left)
    strata = _strata(frame, _names(exact))

    labels = frame.index.tolist()
    left, right = (Ids(id for id, own in zip(labels, is_left) if own == side) for side in (True, False))
    table = Table(left, right, names=("treated", "control", "distance"))
    if decimals is None:
        decimals = _EARTH_DECIMALS if earth else _decimals(points)

    # The minimum serves every row once before any twice. It matters only if some may have to go short.
    scarce = caliper is not None or strata is not None or len(right) < ratio * len(left)
    options = Options(
        bipartite=True,
        objective="cost",
        decimals=decimals,
        space=Space(dimensions=points.shape[1], earth=earth, reach=caliper),
        left_capacity=ratio,
        left_minimum=int(ratio > 1 and scarce),
    )
    found = solve_once(server, options, list(_batches(table, labels, points.tolist(), strata)))
    pairs, distances = [(u, v) for u, v, _ in found], [distance for _, _, distance in found]
    return Solution(table, pairs, distances, (lambda _: ratio, lambda _: 0))


def _names(given: Any) -> list[Hashable]:
    if given is None:
        return []
    return list(given) if hasattr(given, "__iter__") and not isinstance(given, str) else [given]


def _complete(frame: Any, name: Hashable) -> Any:
    series = column(frame, name)
    for label in series.index[series.isna()].tolist()[:1]:
        raise ValueError(f"the column {name!r} has no value, or NaN, in the row {label!r}")
    return series


def _sides(frame: Any, treated: Hashable) -> Any:
    import numpy

    marks = _complete(frame, treated).tolist()
    for mark in marks:
        if mark not in (0, 1):
            raise ValueError(f"the column {treated!r} must hold 1 or True, and 0 or False, but holds {mark!r}")
    return numpy.array(marks, dtype=bool)


def _points(frame: Any, names: list[Hashable], earth: bool) -> Any:
    import numpy

    if not 1 <= len(names) <= 32 or (earth and len(names) != 2):
        raise ValueError(f"a position has 1 to 32 columns, and on the earth 2, but this one has {len(names)}")
    columns = []
    for name, most in zip(names, (90, 360) if earth else [1e14] * len(names)):
        series = _complete(frame, name)
        if len(series) and series.infer_objects().dtype.kind not in "biuf":
            raise ValueError(f"the column {name!r} is not numeric; pandas.get_dummies or exact= can deal with it")
        numbers = series.to_numpy(dtype=float)
        for row in numpy.flatnonzero(abs(numbers) > most)[:1]:
            raise ValueError(f"the column {name!r} is {numbers[row]} in the row {frame.index[row]!r}, beyond {most:g}")
        columns.append(numbers)
    return numpy.column_stack(columns)


def _scaled(points: Any, is_left: Any) -> Any:
    import numpy

    groups = [group for group in (points[is_left], points[~is_left]) if len(group)]
    if len(points) <= len(groups):
        return points
    squares = sum(((group - group.mean(axis=0)) ** 2).sum(axis=0) for group in groups)
    varies = numpy.any([group.min(axis=0) < group.max(axis=0) for group in groups], axis=0)
    return (points - points.mean(axis=0)) / numpy.where(varies, numpy.sqrt(squares / (len(points) - len(groups))), 1)


def _strata(frame: Any, names: list[Hashable]) -> list[str] | None:
    """A tag for each row, the same for rows that are equal in these columns."""
    seen = Ids()
    return [str(seen.add(key)) for key in zip(*(_complete(frame, name).tolist() for name in names))] if names else None


def _decimals(points: Any) -> int:
    greatest = float(abs(points).max(initial=0))
    return min(_MAX_DECIMALS, max(0, _DIGITS - math.ceil(math.log10(greatest)))) if greatest else 0


def _batches(table: Table, labels: list[Any], points: list[list[float]], strata: list[str] | None) -> Iterator[bytes]:
    ids = wire_ids(len(labels))
    for start in range(0, len(labels), UPDATES_PER_BATCH):
        batch = Batch()
        for row in range(start, min(len(labels), start + UPDATES_PER_BATCH)):
            tags = [strata[row]] if strata else None
            if labels[row] in table.left.numbers:
                batch.place(ids[table.left.numbers[labels[row]]], points[row], side="left", needs=tags)
            else:
                batch.place(ids[table.right.numbers[labels[row]]], points[row], side="right", tags=tags)
        yield bytes(batch)
