"""What each proof is about, and how far it reaches. docs/proofs.md must say the same."""

import pytest

from exactflow.framework.constants import MIN_NODES

ALL_SIZES = "all sizes"


def up_to(nodes):
    """For all real capacities, but only on so many nodes."""
    return f"up to {nodes} nodes"


def each_size(nodes):
    """For a proof in which the smaller networks are no special cases of the largest."""
    return pytest.mark.parametrize("size", range(MIN_NODES, nodes + 1))


def proves(statement, scope):
    """Mark a test as a proof. Its docstring opens with the claim."""

    def mark(test):
        test.statement, test.scope = statement, scope
        return test

    return mark


def refutes(statement):
    """Mark a test as a counterexample, which docs/paper-differences.md must point to."""

    def mark(test):
        test.refuted = statement
        return test

    return mark
