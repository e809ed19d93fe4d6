"""A flow over time. Arcs that differ only in their period count as one."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from exactflow.model.numbers import Exact
from exactflow.report.figures import Figure, figure, share
from exactflow.report.kinds.flow import terminal
from exactflow.report.names import Name, Names
from exactflow.report.proved import Proved
from exactflow.report.rankings import MOST_ROWS, Ranking, Row, Subject, rank
from exactflow.report.sketch import Arc, Sketch


class PeriodNames(Names):
    def in_network(self, node: int) -> Name:
        period, own = divmod(node, len(self._labels))
        return Name(self.of(own).label, f"period {period}")


class OverTime(Proved):
    title, template = "Maximum flow over time", "over_time.html"
    naming, adds_terminals = PeriodNames, False
    network_note = "It has a copy of each node for each period; a drawing marks period 2 as @2."

    def facts(self) -> dict[str, Any]:
        """Waiting at node v counts as row m + v."""
        network, flow, count = self.claim.network, self.claim.flow, self.node_count
        stops = [arcs.stop for arcs in self._departures()]
        moving = stops[-1] if stops else 0
        periods: dict[int, list[int]] = defaultdict(list)
        capacities: dict[int, Exact] = defaultdict(int)
        for arc in filter(flow.__getitem__, self.cut):
            period, node = divmod(network.tail[arc], count)
            row = bisect_right(stops, arc) if arc < moving else self.row_count + node
            periods[row].append(period)
            capacities[row] += flow[arc]

        def subject(row: int) -> Subject:
            when = _in_periods(periods[row])
            if row < self.row_count:
                return self.row_subject(row)._replace(remark=f"departures {when}")
            return Subject(self.names.of(row - self.row_count), remark=f"waiting {when}")

        arrivals: dict[int, Exact] = defaultdict(int)
        for arc in self.carrying(moving):
            period, node = divmod(network.head[arc], count)
            if node == self.problem.fields["sink"]:
                arrivals[period] += flow[arc]
        cut = rank(capacities, self.unit, subject)
        return {"cut": cut, "arrivals": _timeline(arrivals, self.unit)}

    def sketch(self) -> Sketch:
        """Each arc has its total over all periods, and is in the cut if it is so in any."""
        flow, tails = self.claim.flow, self.claim.network.tail
        full = [arc for arc in self.cut if flow[arc]]
        arcs, moving = [], 0
        for row, departures in enumerate(self._departures()):
            carried, moving = sum(flow[departures.start : departures.stop]), departures.stop
            in_cut = bisect_left(full, departures.start) < bisect_left(full, departures.stop)
            arcs.append(Arc(*self.ends(row), self.caption(carried), carried != 0, in_cut))
        crowded = {tails[arc] % self.node_count for arc in full if arc >= moving}
        nodes = [terminal(self, v)._replace(in_cut=v in crowded) for v in range(self.node_count)]
        return Sketch(nodes, arcs)

    def _departures(self) -> Iterator[range]:
        """For each row, its arcs: one for each period of departure."""
        start = 0
        for transit in self.problem.arcs["transit"]:
            stop = start + max(0, self.problem.fields["horizon"] + 1 - transit)
            yield range(start, stop)
            start = stop


def _in_periods(periods: Sequence[int]) -> str:
    first, last = periods[0], periods[-1]
    if last - first + 1 > len(periods):
        return f"in {len(periods):,} of the periods {first:,} to {last:,}"
    return f"in period {first:,}" if first == last else f"in periods {first:,} to {last:,}"


def _timeline(arrivals: Mapping[int, Exact], unit: int) -> Ranking:
    """In order of time, with periods taken together so that none is left out."""
    first, last = min(arrivals, default=0), max(arrivals, default=-1)
    step = (last - first) // MOST_ROWS + 1 if arrivals else 1
    spans = [range(start, min(start + step, last + 1)) for start in range(first, last + 1, step)]
    amounts = [sum(arrivals.get(period, 0) for period in span) for span in spans]
    rows = [
        Row(Subject(Name(_in_periods(span))), figure(amount, unit), share(amount, max(amounts)))
        for span, amount in zip(spans, amounts, strict=True)
    ]
    return Ranking(rows, [], len(rows), Figure("0"), figure(sum(amounts), unit))
