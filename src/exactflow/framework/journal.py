"""Turn the pairs that a step touched into the values that really changed."""

from __future__ import annotations

import numpy as np

from exactflow.framework.events import FlowChanges, Listener, SafeChanges
from exactflow.framework.iterate import Iterate
from exactflow.framework.normal_form import arcs_of
from exactflow.model.arrays import IndexArray, indices, with_room


class Journal:
    """Holds the flow and r as last reported. It starts from the zero flow and the current r."""

    def __init__(self, iterate: Iterate, listener: Listener) -> None:
        self.tell = listener
        self._iterate = iterate
        self._net = np.zeros(iterate.pair_count, dtype=iterate.residual.dtype)
        self._safe = np.where(iterate.infinite, 0, iterate.residual)
        self._safe_is_infinite = iterate.infinite.copy()
        self._arc_count = 2 * iterate.pair_count

    def flow_changes(self, touched: IndexArray) -> FlowChanges:
        net = self._iterate.net_flow(touched)
        self._net = with_room(self._net, self._iterate.pair_count).astype(net.dtype, copy=False)
        changed = net != self._net[touched]
        self._net[touched] = net
        return FlowChanges(touched[changed], net[changed])

    def safe_changes(self, touched: IndexArray) -> SafeChanges:
        """None are reported at ε = 0, where r = 0 is safe."""
        iterate = self._iterate
        if iterate.accuracy == 0:
            return SafeChanges(indices([]), indices([]), np.zeros(0, dtype=bool))
        added = slice(self._arc_count, 2 * iterate.pair_count)
        self._arc_count = added.stop
        self._safe = with_room(self._safe, added.stop).astype(iterate.residual.dtype, copy=False)
        self._safe_is_infinite = with_room(self._safe_is_infinite, added.stop)
        self._safe_is_infinite[added] = iterate.infinite[added]

        arcs = arcs_of(touched)
        safe, infinite = iterate.safe_capacity(arcs)
        changed = (safe != self._safe[arcs]) | (infinite != self._safe_is_infinite[arcs])
        self._safe[arcs], self._safe_is_infinite[arcs] = safe, infinite
        return SafeChanges(arcs[changed], safe[changed], infinite[changed])
