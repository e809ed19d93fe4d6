"""`solve`, for a plain network."""

from __future__ import annotations

from exactflow.formats.text.decoding import FilePath
from exactflow.model.network import Network, problem_of
from exactflow.model.solution import CutChoice
from exactflow.solving.options import CoverChoice, EngineChoice, Method, SolveOptions, Tree
from exactflow.solving.pipeline import solve_problem
from exactflow.solving.solution import Solution


def solve(
    network: Network,
    *,
    method: Method = "framework",
    cover: CoverChoice = "auto",
    tree: Tree | None = None,
    engine: EngineChoice = "auto",
    cut: CutChoice = "smallest",
    certificate: FilePath | None = None,
) -> Solution:
    """Find a maximum flow and a minimum cut, and have the checker accept them.

    `method="framework"` is the paper's algorithm, and its `certificate` holds the whole trace.
    `method="scaling"` is quicker and only weakly polynomial; its certificate proves the answer.
    `tree` is a PACE file, or a mapping from each node to its parent, for the tree cover. `cover`
    and `engine` choose the transitive cover and the integer solver, and `cut` the smallest or the
    largest source side.

    Raises `InputError` for options that do not go together, and `OSError` if the certificate cannot
    be written. An answer that the checker refuses is withheld, with `InternalError`.

    >>> solve(Network([("s", "a", "0.1"), ("a", "t", 10**30), ("s", "t", "1/3")], "s", "t"))
    <Solution: optimal, value 13/30>
    """
    problem = problem_of(network)
    options = SolveOptions(method, cover, tree, engine, cut, certificate)
    return Solution(problem, solve_problem(problem, options))
