"""A wrong reduction cannot pass, because the checker derives the network itself."""

from dataclasses import replace

import numpy as np
import pytest

import exactflow
from exactflow.model.amounts import Amounts
from exactflow.model.problems import CapacityChanges
from exactflow.reductions import closure, general_flow, matching, over_time
from exactflow_check import Verdict, check
from tests.problems import generate

ARGUMENTS = {
    closure: {"values": {"ore": 5, "waste": -2}, "precedences": [("ore", "waste")]},
    matching: {"edges": [("a", "x")], "left": {"a": 3}, "right": {"x": 2}},
    general_flow: {
        "arcs": [("s", "v", 5), ("t", "v", 4), ("s", "t", 1)],
        "sources": ["s"],
        "sinks": ["t"],
        "node_capacities": {"v": 3},
        "undirected": [1],
    },
    over_time: {
        "arcs": [("s", "v", 5, 1), ("v", "t", 2, 1)],
        "source": "s",
        "sink": "t",
        "horizon": 4,
        "storage": {"v": 1},
        "changes": [(0, 1, 0)],
    },
}

# Each gives the columns that a faulty reduction would behave as if it had.
FAULTS = {
    "precedences reversed": (closure, lambda p: {"tails": p.heads, "heads": p.tails}),
    "a value of the wrong size": (closure, lambda p: {"values": Amounts.of([5, -1])}),
    "sides swapped": (matching, lambda p: {"capacities": Amounts.of([2, 3])}),
    "node capacity too large": (
        general_flow,
        lambda p: {"node_capacities": Amounts.of([None, 9, None])},
    ),
    "wrong node split": (general_flow, lambda p: {"node_capacities": Amounts.of([None, None, 3])}),
    "wrong edge undirected": (general_flow, lambda p: {"undirected": np.roll(p.undirected, 1)}),
    "changes ignored": (over_time, lambda p: {"changes": CapacityChanges.of({})}),
    "changes a period late": (over_time, lambda p: {"changes": CapacityChanges.of({(0, 2): 0})}),
    "storage ignored": (over_time, lambda p: {"storage": Amounts.of([None] * 3)}),
    "transit times shifted": (over_time, lambda p: {"transits": np.array([0, 2])}),
}
NETWORK_RULES = {"row-count", "flow-capacity", "flow-conservation", "cut-capacity", "answer-value"}


def solver_for(module):
    return getattr(exactflow, f"solve_{module.__name__.rpartition('.')[2]}")


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_rejected(fault, monkeypatch, tmp_path):
    module, distort = FAULTS[fault]
    solve, arguments, path = solver_for(module), ARGUMENTS[module], tmp_path / "c"
    generate.solve_and_check(solve, arguments, path)

    correct = module.network
    monkeypatch.setattr(module, "network", lambda p: correct(replace(p, **distort(p))))
    with pytest.raises(exactflow.InternalError, match="the checker refused the answer"):
        solve(**arguments)

    # Let the answer past the solver's own gate, so that the certificate gets written.
    monkeypatch.setattr("exactflow_check.check_answer", lambda _: Verdict("valid", ""))
    solve(**arguments, certificate=path)
    verdict = check(path)
    assert verdict.verdict == "rejected"
    assert verdict.rule in NETWORK_RULES


@pytest.mark.parametrize("module", ARGUMENTS, ids=lambda module: module.__name__)
def test_spread_bit_lengths_reach_later_iterations(module, tmp_path):
    draw_problem = getattr(generate, module.__name__.rpartition(".")[2])
    verdicts = (
        generate.solve_and_check(
            solver_for(module), draw_problem(generate.Draw(seed)), tmp_path / "c"
        )[1]
        for seed in generate.SEEDS
    )
    assert any(verdict.counts.get("iterations", 0) > 2 for verdict in verdicts)
