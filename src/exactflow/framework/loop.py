"""Algorithm 1, Max-Flow.

Initialize           initialize.initialize
essential arcs, δ1   residual_index.ResidualIndex
CreateAuxInstance    auxiliary.AuxiliarySolver, which also calls ApproxFlow
adding y, and F_e    extension.add_auxiliary_flow
SendFlow             iterate.Iterate.send_flow
Saturate             saturation.saturate
PostProcess          saturation.post_process
RemoveRoot, and F_s  components.Components
TcAdd, TcReorder     abundant_graph.AbundantGraph
RerouteShortcut      rerouting.reroute_shortcuts
WitRoute             rerouting.reroute_extensions

docs/paper-differences.md says where these depart from the printed pseudo-code, and why.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

import numpy as np

from exactflow.approx.engines import Engine
from exactflow.framework import constants
from exactflow.framework.abundant_graph import AbundantGraph, CoverPlan
from exactflow.framework.auxiliary import AuxiliarySolver
from exactflow.framework.branches import Branch
from exactflow.framework.components import Components, Merge
from exactflow.framework.events import Iterated, Listener, Rerouted, Started
from exactflow.framework.extension import NO_EXTENSIONS, add_auxiliary_flow
from exactflow.framework.initialize import initialize
from exactflow.framework.journal import Journal
from exactflow.framework.normal_form import SINK, SOURCE, NormalForm
from exactflow.framework.rerouting import reroute_extensions, reroute_shortcuts
from exactflow.framework.residual_index import ResidualIndex
from exactflow.framework.saturation import post_process
from exactflow.framework.strategy import Strategy
from exactflow.model.arrays import ExactArray, IndexArray, Mask, distinct
from exactflow.model.errors import InternalError
from exactflow.model.graphs import reachable
from exactflow.model.numbers import Exact
from exactflow.model.solution import CutChoice


class Run:
    """One run on a normal form: call `maximize`, and then `reroute` or `minimum_cut`.

    Without a `listener`, nothing works out what each step has changed.
    """

    def __init__(
        self,
        normal: NormalForm,
        plan: CoverPlan,
        strategy: Strategy,
        engine: Engine,
        listener: Listener | None = None,
    ) -> None:
        self._strategy = strategy
        self.iterate = iterate = initialize(normal, strategy)
        self.iterations = 0
        self._index = ResidualIndex(iterate)
        self._components = Components(iterate, strategy)
        self._graph = AbundantGraph(iterate, plan)
        self._solver = AuxiliarySolver(iterate, self._graph.cover, strategy, engine)
        self._extensions = [NO_EXTENSIONS]
        self._journal = Journal(iterate, listener) if listener else None
        iterate.counts[Branch.CONTRACTED_NODE] = len(normal.groups) - int(normal.groups.max()) - 1
        touched = iterate.take_touched()
        if journal := self._journal:
            flows = journal.flow_changes(touched)
            journal.tell(Started(normal, self._graph, iterate.accuracy, flows))

    @property
    def counts(self) -> Counter[str]:
        return self.iterate.counts + self._graph.cover.counts

    def maximize(self, progress: Callable[[int, Exact], None] = lambda *_: None) -> None:
        """The while loop. It ends on a maximum flow of the extended instance.

        `progress` is told each iteration's number, and the ε that it leaves.
        """
        touched = np.arange(self.iterate.pair_count)
        while self.iterate.accuracy > 0:
            touched = self._iteration(touched)
            progress(self.iterations, self.iterate.accuracy)

    def _iteration(self, touched: IndexArray) -> IndexArray:
        iterate = self.iterate
        essential, largest_small = self._index.advance(touched)
        inner = essential[~iterate.is_boundary(essential)]
        self._count(essential, inner, largest_small > 0)

        loss = small_loss = constants.small_loss(iterate.size, largest_small)
        added = NO_EXTENSIONS
        if auxiliary := self._solver.solve(essential):
            loss = small_loss + auxiliary.loss
            added = add_auxiliary_flow(iterate, auxiliary, self._graph.cover.witnesses, loss)
            self._extensions.append(added)

        accuracy = constants.next_accuracy(iterate.size, loss)
        if accuracy >= iterate.accuracy:
            raise InternalError("an iteration did not improve the accuracy, against Lemma 6.2")
        iterate.accuracy = accuracy
        merges: list[Merge] = []
        if accuracy > 0:  # At ε = 0 the flow is maximum, and every arc would count as abundant.
            post_process(iterate, np.concatenate([inner, added.pairs]), loss, self._strategy)
            iterate.touch(essential)
            touched, merges = self._update_components(added.pairs)
        else:
            touched = iterate.take_touched()

        self.iterations += 1
        if journal := self._journal:
            changes = journal.flow_changes(touched), journal.safe_changes(touched)
            steps = essential, auxiliary, small_loss, accuracy, added.entries, merges
            journal.tell(Iterated(self.iterations, *steps, *changes))
        return touched

    def _update_components(self, extensions: IndexArray) -> tuple[IndexArray, list[Merge]]:
        iterate = self.iterate
        touched = iterate.take_touched()
        abundant, merges = self._components.update(touched, extensions)
        touched = distinct(np.concatenate([touched, iterate.take_touched()]), iterate.pair_count)
        self._graph.update(abundant, touched, merges)
        return touched, merges

    def _count(self, essential: IndexArray, inner: IndexArray, has_small_arcs: bool) -> None:
        iterate = self.iterate
        # By Definition 4.6 (C), an inner pair that is at neither bound is a gap pair.
        gaps = iterate.has_room(2 * inner) & iterate.has_room(2 * inner + 1)
        iterate.counts[Branch.ESSENTIAL_PAIR] += len(essential)
        iterate.counts[Branch.GAP_PAIR] += int(gaps.sum())
        iterate.counts[Branch.SMALL_ARCS] += has_small_arcs

    def reroute(self) -> ExactArray:
        """A maximum flow of the normal form itself, as a net flow for each pair."""
        iterate, journal = self.iterate, self._journal
        reroute_shortcuts(iterate, self._components)
        if journal:
            from_shortcuts = journal.flow_changes(iterate.take_touched())
        reroute_extensions(iterate, self._graph, self._extensions)
        if journal:
            journal.tell(Rerouted(from_shortcuts, journal.flow_changes(iterate.take_touched())))
        return iterate.net_flow(np.arange(iterate.normal.pair_count))

    def minimum_cut(self, choice: CutChoice) -> Mask:
        """No added arc leaves a minimum cut (Lemma 4.4), so this needs no rerouting."""
        iterate = self.iterate
        arcs = np.flatnonzero(iterate.has_room(np.arange(2 * iterate.pair_count)))
        tails, heads = iterate.tails[arcs], iterate.tails[arcs ^ 1]
        if choice == "smallest":
            return reachable(iterate.size, tails, heads, SOURCE)
        return ~reachable(iterate.size, heads, tails, SINK)
