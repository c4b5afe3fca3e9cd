"""`match_rows` against SciPy on the full matrix of distances."""

import math
from collections import Counter

import numpy
import pandas
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from matching_grpc import match_rows


def cohort(seed, size=70):
    rng = numpy.random.default_rng(seed)
    columns = {
        "treat": (rng.random(size) < 0.3).astype(int),
        "age": rng.integers(18, 60, size),
        "pay": rng.normal(30_000, 9_000, size),
        "town": rng.choice(["north", "south"], size),
    }
    return pandas.DataFrame(columns, index=rng.permutation(size) + 100)


@pytest.mark.parametrize("ratio", [1, 2, 4])
@pytest.mark.parametrize("scale, caliper", [(False, None), (True, None), (True, 0.5)])
@pytest.mark.parametrize("exact", [None, "town"])
def test_totals_equal_scipys(ratio, scale, caliper, exact):
    frame = cohort(ratio)
    points = frame[["age", "pay"]]
    if scale:
        centred = points - points.groupby(frame.treat).transform("mean")
        points = points / centred.std(ddof=2)
    treated, controls = frame.treat == 1, frame.treat == 0
    distances = cdist(points[treated], points[controls])
    allowed = distances <= (caliper or math.inf)
    if exact:
        allowed &= frame.town[treated].to_numpy()[:, None] == frame.town[controls].to_numpy()

    # A copy of each treated row for each of its controls. A first control is worth the most.
    bonus = 100 * distances.max()
    worth = numpy.vstack([allowed * ((1 if copy else 100) * bonus - distances) for copy in range(ratio)])
    best = [(u % len(distances), v) for u, v in zip(*linear_sum_assignment(worth, True)) if worth[u, v]]

    solution = match_rows(frame, "treat", ["age", "pay"], ratio=ratio, caliper=caliper, scale=scale, exact=exact)
    assert solution.total == pytest.approx(sum(distances[pair] for pair in best), rel=1e-9)
    assert len(solution.pairs) == len({v for _, v in solution.pairs}) == len(best)
    assert max(Counter(u for u, _ in solution.pairs).values()) <= ratio
    assert len(solution.unmatched_left) == treated.sum() - len({u for u, _ in best})
    assert solution.missing == ratio * treated.sum() - len(best)
    for u, v, distance in solution.to_frame().itertuples(index=False):
        assert treated[u] and controls[v] and distance == pytest.approx(math.dist(points.loc[u], points.loc[v]))


def test_a_distance_of_exactly_the_caliper_is_within_it():
    frame = pandas.DataFrame({"case": [True, False], "score": [0.6, 0.8], "same": 1}, index=["a", "b"])
    assert match_rows(frame, "case", "score", caliper=0.2).pairs == [("a", "b")]
    assert match_rows(frame, "case", "score", caliper=0.19).unmatched == ["a", "b"]
    assert match_rows(frame, "case", "same", caliper=0, scale=True).total == 0
    assert match_rows(frame[:0], "case", "score", scale=True).pairs == []


def test_distances_on_the_earth_are_metres():
    frame = pandas.DataFrame({"rider": [1, 0], "lat": [0, 1], "lon": [10, 10]})
    solution = match_rows(frame, "rider", ["lat", "lon"], earth=True, decimals=0)
    assert solution.total == round(math.radians(1) * 6_371_008.8)


@pytest.mark.parametrize(
    "change, keywords, message",
    [
        (lambda frame: frame, {"position": ["age", "wage"]}, "no column named 'wage'"),
        (lambda frame: frame, {"position": "town"}, "'town' is not numeric"),
        (lambda frame: frame, {"position": []}, "1 to 32"),
        (lambda frame: frame, {"treated": "town"}, "must hold 1 or True"),
        (lambda frame: frame, {"ratio": 0}, "at least 1"),
        (lambda frame: frame, {"caliper": math.nan}, "caliper at least 0"),
        (lambda frame: frame, {"position": ["pay", "age"], "earth": True}, "'pay' is .* beyond 90"),
        (lambda frame: frame.assign(age=frame.age.where(frame.index != 107)), {}, "'age' .* NaN, in the row 107"),
        (lambda frame: frame.assign(age=math.inf), {}, "'age' is inf"),
        (lambda frame: pandas.concat([frame, frame]), {}, "twice"),
        (lambda frame: frame.to_numpy(), {}, "takes a pandas DataFrame"),
    ],
)
def test_bad_input_is_named(change, keywords, message):
    with pytest.raises((ValueError, TypeError), match=message):
        match_rows(change(cohort(1)), **{"treated": "treat", "position": "age", **keywords})
