"""The best pairs of a table, in one call."""

import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from .._client import Client
from .._options import Objective, Options
from .._protocol import enums
from .encoding import Unit, edge_batches
from .inputs import read_table
from .rules import Counts, Groups, Rules, SideRules
from .solution import Solution
from .temporary import solve_once


def solve(
    table: Any,
    objective: Objective = "cost",
    *,
    bipartite: bool | None = None,
    columns: Sequence[Hashable] | None = None,
    weight: Hashable = "weight",
    left_capacity: Counts = 1,
    right_capacity: Counts = 1,
    left_minimum: Counts = 0,
    right_minimum: Counts = 0,
    left_pools: Groups | None = None,
    right_pools: Groups | None = None,
    pool_capacities: Mapping[Any, int] | None = None,
    left_labels: Groups | None = None,
    right_labels: Groups | None = None,
    per_label: int | Mapping[Any, int] | None = None,
    conflicts: Iterable[tuple[Any, Any]] = (),
    server: str | Client | None = None,
) -> Solution:
    """Finds the best pairs of a table.

    Args:
        table: A NumPy or SciPy matrix or a list of lists, whose rows are left; a DataFrame of edges; a NetworkX graph;
            tuples (u, v, value) or (u, v); or a mapping from (u, v) to the value. The worst value, which is inf under
            "cost" and -inf under "value", stands for no edge, and so does None.
        objective: "cost" gives the most pairs, and among those the least total; "pairs-then-value" the most pairs,
            and among those the greatest total; "value" the greatest total; and "pairs" the most pairs.
        bipartite: False if the vertices pair among themselves, and both ends of an edge are of one set of ids.
        columns: The columns of a DataFrame that hold u, v and the value.
        weight: The attribute of a NetworkX graph's edges that holds the value.
        left_capacity, right_capacity: The most mates of a vertex: one number, or a dict or Series by id, or for a
            matrix a list.
        left_minimum, right_minimum: The mates that a vertex should have, likewise. The result says who is short.
        left_pools, right_pools: The pool of each vertex. Its members share its entry of `pool_capacities`.
        left_labels, right_labels: The label of each vertex. No vertex gets more than `per_label` mates with the same
            label, which is one number or one for each label.
        conflicts: The (u, v) that must not be pairs.
        server: An address or a Client. By default a private server is started, once, from `matching` on the PATH.
    """
    enums.number("Objective", objective)
    counts = (left_capacity, 1), (right_capacity, 1), (left_minimum, 0), (right_minimum, 0)
    ruled = any(not isinstance(given, int) or given != default for given, default in counts) or any(
        rule is not None for rule in (left_pools, right_pools, pool_capacities, left_labels, right_labels, per_label)
    )
    if ruled and bipartite is not None and not bipartite:
        raise ValueError("capacities, minimums, pools and labels need two sides")

    edges = read_table(table, objective, True if ruled else bipartite, columns, weight)
    left = SideRules(edges, "left", left_capacity, left_minimum, left_pools, left_labels)
    right = SideRules(edges, "right", right_capacity, right_minimum, right_pools, right_labels)
    rules = Rules(edges, (left, right), pool_capacities, per_label, conflicts)
    unit = None if edges.values is None or objective == "pairs" else Unit(edges.values)
    options = Options(
        bipartite=edges.bipartite,
        objective=objective if unit else "pairs",
        decimals=unit.decimals if unit else None,
        gap=0,
        left_capacity=left.capacity if ruled else None,
        right_capacity=right.capacity if ruled else None,
        per_label=rules.per_label,
    )
    pairs = [(u, v) for u, v, _ in solve_once(server, options, [*edge_batches(edges, unit), *rules.batches()])]

    values = [edges.value_of(u, v) for u, v in pairs] if unit else None
    if unit and unit.blurs(edges.values or (), values or []):
        warnings.warn(
            f"the greatest value is so large that all were rounded to multiples of {unit.size:g}, and better pairs "
            "may exist. If large values stand for no edge, use an infinite one",
            stacklevel=2,
        )
    return Solution(edges, pairs, values, (left.minimum_of, right.minimum_of))
