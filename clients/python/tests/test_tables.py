"""What `solve` reads, what it refuses, and what it gives back."""

import datetime
import math
import pickle
import types

import networkx
import numpy
import pandas
import pytest
import scipy.sparse

from matching_grpc import solve

RIDES = pandas.DataFrame({"rider": ["ann", "ann", "bo", "cy"], "car": [7, 8, 7, 7], "km": [1.0, 2.5, 1.5, 9]})


def test_ids_come_back_as_they_were_given():
    ids = [1, "1", (1,), "", 2.5, frozenset([1]), datetime.date(2020, 1, 1), object(), "\ud800", "x" * 100_000]
    edges = [(u, v, 1) for u, v in zip(ids[::2], ids[1::2])]
    for bipartite in (True, False):
        pairs = solve(iter(edges), bipartite=bipartite).pairs
        assert [id(end) for pair in pairs for end in pair] == [id(each) for each in ids]


def test_a_frame_comes_back_under_its_names():
    solution = solve(RIDES)
    assert (solution.pairs, solution.total, solution.unmatched) == ([("ann", 8), ("bo", 7)], 4, ["cy"])
    assert type(solution.pairs[0][1]) is int
    assert solution.to_frame().equals(RIDES.iloc[1:3].reset_index(drop=True))
    assert solve(RIDES.assign(note="x")[["note", "km", "car", "rider"]], columns=list(RIDES)).pairs == solution.pairs
    assert list(solve(RIDES, columns=["rider", "car"]).to_frame()) == ["rider", "car"]
    assert pickle.loads(pickle.dumps(solution)).pairs == solution.pairs


def test_a_matrix_with_labels_is_stacked():
    wide = pandas.DataFrame([[1, 2], [1, 5]], index=["a", "b"], columns=["x", "y"])
    assert solve(wide.stack()).pairs == [("a", "y"), ("b", "x")]
    with pytest.raises(ValueError, match=r"rows have labels.*stack\(\)"):
        solve(wide)
    assert solve(wide, columns=("x", "y"), bipartite=True).unmatched_left == []


def test_rules_come_as_series_and_frames():
    seats = pandas.Series({7: 2, 8: math.nan, 9: 1})
    solution = solve(RIDES, right_capacity=seats, left_minimum=1, conflicts=RIDES.iloc[1:2, :2])
    assert solution.pairs == [("ann", 7), ("bo", 7)]
    assert (solution.short_left, solution.missing, solution.unmatched_right) == ({"cy": 1}, 1, [8, 9])
    assert solve(numpy.array([[1, 5], [1, 5]]), right_capacity=numpy.array([2, 1])).total == 2


def test_ids_at_both_ends_need_a_decision():
    triangle = [(1, 2), (2, 3), (3, 1), (4, 4)]
    with pytest.warns(UserWarning, match="bipartite=False") as caught:
        assert len(solve(triangle).pairs) == 4
    assert caught[0].filename == __file__
    assert len(solve(triangle, bipartite=True).pairs) == 4
    alone = solve(triangle, bipartite=False, conflicts=[(2, 1), (3, 2)])
    assert (alone.pairs, alone.unmatched, alone.total) == ([(1, 3)], [2, 4], None)


def test_a_graph_gives_its_sides_and_its_weights():
    graph = networkx.Graph()
    graph.add_nodes_from("xy", bipartite=1)
    graph.add_nodes_from("ab", bipartite=0)
    graph.add_edges_from([("x", "a", {"km": 3}), ("x", "b")])
    solution = solve(graph, weight="km", right_capacity=2)
    assert (solution.pairs, solution.total, solution.unmatched_right) == ([("a", "x"), ("b", "x")], 4, ["y"])


def test_an_edge_may_be_repeated_with_its_value():
    assert solve([("a", "b", 2), ("b", "a", 2.0)], bipartite=False).total == 2
    assert solve(scipy.sparse.coo_matrix(([1, 2], ([0, 0], [0, 0])))).total == 3


@pytest.mark.parametrize(
    "table",
    [[], {}, [[]], numpy.zeros((0, 3)), numpy.full((2, 2), math.inf), scipy.sparse.csr_matrix((2, 2)), RIDES[:0],
     pandas.DataFrame(), networkx.Graph(), networkx.empty_graph(3)],
)
def test_a_table_without_edges_has_no_pairs(table):
    solution = solve(table)
    assert (solution.pairs, solution.total, len(solution.to_frame())) == ([], 0, 0)
    assert "0 pairs" in repr(solution) and "0 pairs" in solution._repr_html_()


def test_the_display_is_short_and_keeps_ids_text():
    frame = pandas.DataFrame({"<i>": [f"<script>{n}\x1b" for n in range(40)], "to": [n // 2 for n in range(40)]})
    solution = solve(frame.assign(cost=range(40)))
    page, text = solution._repr_html_(), repr(solution)
    assert "<script>" not in page and "<i>" not in page and page.count("&lt;script&gt;") == 20
    assert text.startswith("20 pairs with a total of 380\n") and text.count("and 10 more") == 2 and "\x1b" not in text


def test_a_huge_value_that_blurs_the_others_is_reported():
    matrix = numpy.array([[0.31, 0.12, 1e18], [0.25, 0.27, 0.9]])
    with pytest.warns(UserWarning, match="multiples of 1000"):
        solve(matrix)
    assert solve(numpy.array([[3, 1, 1e15], [2, 2, 9]])).total == 3
    assert solve(numpy.array([[3.5, 1.25, 1e12], [2, 2, 9]])).total == 3.25


@pytest.mark.parametrize(
    "table, keywords, message",
    [
        (numpy.array([[1, 2], [3, math.nan]]), {}, "row 1, column 1 is nan"),
        (numpy.array([[-math.inf]]), {}, "is -inf.*'cost', inf stands for no edge"),
        (numpy.array([[math.inf]]), {"objective": "value"}, "is inf.* -inf stands for no edge"),
        (scipy.sparse.csr_matrix([[0, math.nan]]), {}, "row 0, column 1 is nan"),
        (numpy.zeros(3), {}, "2 dimensions"),
        (numpy.array([[1j]]), {}, "real numbers"),
        (numpy.eye(2), {"objective": "pairs"}, "Booleans"),
        (numpy.eye(2), {"bipartite": False}, "two sides"),
        (numpy.eye(2), {"left_capacity": [1, 2, 3]}, "3 entries"),
        (numpy.eye(2), {"left_capacity": {0: 1, 5: 1}}, "names 5"),
        (numpy.eye(2), {"conflicts": [(0, 2)]}, "names 2"),
        ([["a", "b", 1]], {}, "give edges as tuples"),
        ([("a", "b", math.nan)], {}, "'a', 'b' is nan"),
        ([("a", "b", "3")], {}, "is '3'"),
        ([("a", "b", 1), ("a", "b", 2)], {}, "comes twice"),
        ([("a", "b", 1), ("a", "c")], {}, "edge 1 is"),
        (["ab"], {}, "edge 0 is"),
        ([{"u": 1, "v": 2}], {}, "edge 0 is"),
        (types.SimpleNamespace(columns=["u", "v"], __array__=None), {}, "to_pandas"),
        ([("a", None, 1)], {}, "edge 0 .* id is missing"),
        ([("a", ["b"], 1)], {}, "edge 0 .*unhashable"),
        ({"a": {"b": 1}}, {}, r"keys \(u, v\)"),
        ("rides.csv", {}, "this is a str"),
        (RIDES, {"objective": "min"}, "choose from .*'pairs-then-value'"),
        (RIDES, {"columns": ["rider", "cab", "km"]}, "no column named 'cab'; its columns are 'rider', 'car', 'km'"),
        (RIDES.assign(more=1), {}, "columns="),
        (RIDES.assign(km=[1, 2, None, 4]), {}, "'bo', 7 is nan"),
        (RIDES.assign(km=pandas.array([1, 2, None, 4], dtype="Int64")), {}, "'bo', 7 is <NA>"),
        (RIDES.assign(car=pandas.array([7, 8, None, 7], dtype="Int64")), {}, "edge 2 .* id is missing"),
        (pandas.DataFrame(numpy.full((3, 3), 0.5)), {}, "stack"),
        (RIDES, {"right_capacity": {"7": 2}}, "names '7'.* like 7"),
        (RIDES, {"right_capacity": {7: 1.5}}, "capacity of 7 must be a whole number"),
        (RIDES, {"right_capacity": pandas.Series([1, 2], [7, 7])}, "names 7 twice"),
        (RIDES, {"right_capacity": [1, 2]}, "dict or a Series"),
        (RIDES, {"left_capacity": -1}, "left_capacity must be"),
        (RIDES, {"left_minimum": 2}, "above left_capacity"),
        (RIDES, {"left_minimum": {"bo": 2}}, "minimum of 'bo'"),
        (RIDES, {"left_capacity": 2, "bipartite": False}, "two sides"),
        (RIDES, {"right_pools": {7: "van"}}, "'van' is not in pool_capacities"),
        (RIDES, {"right_labels": {7: "van"}}, "need per_label"),
        (RIDES, {"per_label": 1}, "needs left_labels"),
        (RIDES, {"conflicts": [("bo", 7), (8, "ann")]}, "wrong way round"),
        (networkx.path_graph(3), {"left_capacity": 2}, "attribute 'bipartite'"),
        (networkx.path_graph(3), {"weight": "km"}, "no edge has the attribute 'km'"),
    ],
)
def test_bad_input_is_named(table, keywords, message):
    with pytest.raises((ValueError, TypeError), match=message):
        solve(table, **keywords)
