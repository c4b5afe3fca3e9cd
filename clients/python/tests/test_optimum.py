"""The totals of `solve` against SciPy, NetworkX and exhaustive search."""

import itertools
import math
import random
from collections import Counter

import networkx
import numpy
import pytest
import scipy.sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import maximum_bipartite_matching

from matching_grpc import solve


def assert_is_matching(solution, matrix):
    rows, columns = {u for u, _ in solution.pairs}, {v for _, v in solution.pairs}
    assert len(rows) == len(columns) == len(solution.pairs)
    assert solution.values == [matrix[pair] for pair in solution.pairs]
    assert solution.unmatched_left == sorted(set(range(matrix.shape[0])) - rows)
    assert solution.unmatched_right == sorted(set(range(matrix.shape[1])) - columns)


@pytest.mark.parametrize("scale", [1, 1e-300, 1e-9, 1e7, 1e15, 1e18, 1e300])
@pytest.mark.parametrize("maximize", [False, True])
def test_totals_equal_scipys_at_every_scale(scale, maximize):
    for seed in range(6):
        rng = numpy.random.default_rng(seed)
        matrix = rng.normal(size=rng.integers(1, 40, size=2)) * scale
        forbidden = rng.random(matrix.shape) < seed / 8
        numpy.fill_diagonal(forbidden, False)
        matrix[forbidden] = -math.inf if maximize else math.inf
        solution = solve(matrix, "pairs-then-value" if maximize else "cost")
        assert_is_matching(solution, matrix)
        assert solution.total == math.fsum(matrix[linear_sum_assignment(matrix, maximize)])


@pytest.mark.parametrize("dtype", ["int64", "uint8", "float32", "object"])
def test_totals_equal_scipys_with_ties(dtype):
    matrix = numpy.random.default_rng(1).integers(0, 9, size=(30, 21))
    assert solve(matrix.astype(dtype)).total == matrix[linear_sum_assignment(matrix)].sum()


def test_differences_in_the_twelfth_place_count():
    matrix = 1 + numpy.random.default_rng(2).integers(0, 100, size=(20, 20)) * 1e-12
    assert solve(matrix).total == pytest.approx(math.fsum(matrix[linear_sum_assignment(matrix)]), abs=1e-13)


def test_a_matrix_of_several_batches():
    matrix = numpy.random.default_rng(3).random((250, 300))
    assert solve(matrix).total == math.fsum(matrix[linear_sum_assignment(matrix)])


@pytest.mark.parametrize("seed", range(6))
def test_where_no_full_assignment_exists_the_most_pairs_come_first(seed):
    rng = numpy.random.default_rng(seed)
    matrix = rng.integers(-5, 20, size=(25, 30)).astype(float)
    hidden = rng.random(matrix.shape) < 0.93
    priced = numpy.where(hidden, 10_000, matrix)
    best = [value for value in priced[linear_sum_assignment(priced)] if value < 10_000]
    stored = scipy.sparse.coo_matrix((matrix[~hidden], numpy.nonzero(~hidden)), matrix.shape)
    infinite, lists = numpy.where(hidden, math.inf, matrix), numpy.where(hidden, None, matrix).tolist()
    masked = numpy.ma.array(matrix, mask=hidden)
    for table in (infinite, list(infinite), lists, masked, stored, stored.tocsc(), stored.tolil()):
        solution = solve(table)
        assert_is_matching(solution, infinite)
        assert (len(solution.pairs), solution.total) == (len(best), sum(best))
    for table in (~hidden, list(~hidden), (~hidden).tolist(), scipy.sparse.csr_matrix(~hidden)):
        assert len(solve(table).pairs) == len(best)


def test_the_objective_pairs_is_exact():
    matrix = scipy.sparse.random(3000, 3000, density=0.001, format="csr", random_state=4)
    solution = solve(matrix, "pairs")
    assert len(solution.pairs) == (maximum_bipartite_matching(matrix) >= 0).sum()
    assert solution.total is None


@pytest.mark.parametrize("seed", range(10))
def test_totals_equal_networkxs(seed):
    rng = random.Random(seed)
    if seed % 3:
        graph = networkx.gnp_random_graph(rng.randrange(5, 40), 0.2, seed)
    else:
        graph = networkx.bipartite.random_graph(12, 20, 0.3, seed)
    for _, _, data in graph.edges(data=True):
        data["weight"] = rng.uniform(-2, 10) if seed % 2 else rng.randrange(-2, 10)
    for objective, most in (("value", False), ("pairs-then-value", True)):
        best = networkx.max_weight_matching(graph, maxcardinality=most)
        solution = solve(graph, objective)
        assert networkx.is_matching(graph, set(solution.pairs))
        assert solution.total == math.fsum(graph.edges[pair]["weight"] for pair in best)
        assert set(solution.unmatched) == set(graph) - set(itertools.chain(*solution.pairs))
        assert not most or len(solution.pairs) == len(best)


@pytest.mark.parametrize("seed", range(25))
def test_all_rules_together_equal_exhaustive_search(seed):
    rng = random.Random(seed)
    papers, reviewers = ["a", "b", 1], [1, "1", ("x", 2), "y"]
    edges = {edge: rng.randrange(1, 9) for edge in rng.sample(list(itertools.product(papers, reviewers)), 10)}
    conflicts = rng.sample(list(edges), 2)
    loads = {reviewer: rng.randrange(0, 3) for reviewer in reviewers}
    wanted = {paper: rng.randrange(0, 3) for paper in papers}
    pools = {reviewer: rng.choice([7, "7"]) for reviewer in reviewers[:3]}
    room = {7: rng.randrange(1, 4), "7": 2}
    labels = {reviewer: rng.randrange(3) for reviewer in reviewers}

    def rank(pairs):
        left, right = Counter(u for u, _ in pairs), Counter(v for _, v in pairs)
        if (
            set(pairs) & set(conflicts)
            or any(mates > 2 for mates in left.values())
            or any(right[v] > loads[v] for v in right)
            or any(sum(right[v] for v in pools if pools[v] == pool) > room[pool] for pool in room)
            or len({(u, labels[v]) for u, v in pairs}) < len(pairs)
        ):
            return (math.inf,)
        missing = sum(max(0, wanted[u] - left[u]) for u in papers) + sum(loads[v] and not right[v] for v in reviewers)
        return missing, -len(pairs), sum(edges[pair] for pair in pairs)

    solution = solve(
        edges,
        left_capacity=2,
        right_capacity=loads,
        left_minimum=wanted,
        right_minimum=1,
        right_pools=pools,
        pool_capacities=room,
        right_labels=labels,
        per_label=1 if seed % 2 else dict.fromkeys(range(3), 1),
        conflicts=conflicts,
    )
    best = min(rank(pairs) for size in range(7) for pairs in itertools.combinations(edges, size))
    assert rank(solution.pairs) == (solution.missing, -len(solution.pairs), solution.total) == best
