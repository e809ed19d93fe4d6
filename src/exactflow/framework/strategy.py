"""Everything that the paper leaves open. The fuzzer replaces it with an adversary."""

from exactflow.approx.approx_flow import Approximation, approx_flow
from exactflow.approx.engines import Engine
from exactflow.approx.small import small_exact_flow
from exactflow.framework import constants
from exactflow.model.arrays import IndexArray, Mask
from exactflow.model.instance import Instance

_LARGE_PRECISION = constants.precision(100)
"""Up to 100 nodes every instance is rounded as in Algorithm 8, to be followed beside the paper."""


class Strategy:
    def approximate(self, instance: Instance, precision: int, engine: Engine) -> Approximation:
        """Any flow and bottleneck that meet Definition 2.7."""
        if precision > _LARGE_PRECISION and (found := small_exact_flow(instance, engine)):
            return found
        return approx_flow(instance, precision, engine)

    def choose(self, preferred: Mask) -> Mask:
        """Settle some yes-or-no choices, in each of which both answers are valid."""
        return preferred

    def order(self, arcs: IndexArray) -> IndexArray:
        """Put arcs in the order in which they are to be taken; any order is valid."""
        return arcs
