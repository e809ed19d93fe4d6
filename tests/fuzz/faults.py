"""Faults to plant in the shipped solver: `with planted("no-cascade"): ...`.

A fault is a few edits to the source of real functions. An edit whose text is gone fails loudly.
"""

import pkgutil
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

from proofs.smt.faults import rewritten, source_of


class Edit(NamedTuple):
    function: str
    """`module:name`, inside exactflow."""
    old: str
    new: str


class Fault(NamedTuple):
    words: str
    edits: tuple[Edit, ...]
    printed: bool


def printed(words, *edits):
    """A step as the paper prints it."""
    return Fault(words, edits, True)


def slip(words, *edits):
    """A mistake that an implementer could make."""
    return Fault(words, edits, False)


FAULTS = {
    "send-flow-from-reverse": printed(
        "SendFlow starts from the reverse arc's flow",
        Edit(
            "framework.iterate:Iterate.send_flow",
            "self.residual[arc] -= amount",
            "net = self._capacity.item(arc) - self.residual.item(arc); "
            "amount = max(amount + min(net, 0), 0) - net; self.residual[arc] -= amount",
        ),
    ),
    "one-way-essential": printed(
        "The reverse of an essential arc is not essential, so its r stays 0",
        Edit(
            "framework.loop:Run._iteration",
            "added = NO_EXTENSIONS",
            "added = NO_EXTENSIONS; arcs = np.concatenate([2 * inner, 2 * inner + 1]); "
            "left_out = arcs[~iterate.has_room(arcs)]",
        ),
        Edit(
            "framework.loop:Run._iteration",
            "iterate.touch(essential)",
            "iterate.touch(essential); iterate.restrict(left_out, 0)",
        ),
    ),
    "no-shortcut-flow": printed(
        "y on shortcuts is never added to the flow",
        Edit("framework.extension:_send_over_shortcuts", "shortcuts >= 0", "shortcuts < -1"),
    ),
    "cover-node-without-shortcut": printed(
        "A node of the cover that is no root gets no shortcut",
        Edit(
            "framework.auxiliary:AuxiliarySolver._create_instance",
            "iterate.root[ends] for ends",
            "ends for ends",
        ),
    ),
    "extension-reverse-unset": printed(
        "PostProcess leaves out the reverses of cover arcs",
        Edit(
            "framework.loop:Run._iteration",
            "iterate.touch(essential)",
            "iterate.touch(essential); iterate.restrict(2 * added.pairs + 1, 0)",
        ),
    ),
    "stale-boundary-capacity": printed(
        "r is never updated on boundary arcs",
        Edit(
            "framework.initialize:initialize",
            "return iterate",
            "arcs = np.concatenate([arc_from_source(nodes), arc_to_sink(nodes, size)]); "
            "iterate.restrict(arcs, iterate.accuracy); return iterate",
        ),
    ),
    "former-boundary-not-gap": printed(
        "RemoveRoot does not make the former boundary arcs gap arcs",
        Edit(
            "framework.components:retire_boundary_arcs",
            "iterate.restrict_arc(arc, iterate.accuracy)",
            "pass",
        ),
    ),
    "no-cascade": printed(
        "A merge into s or t does not follow old abundant arcs",
        Edit("framework.components:Components._arcs_affected_by", "in leaving", "in []"),
    ),
    "no-second-update": printed(
        "Arcs that RemoveRoot makes abundant go unnoticed",
        Edit(
            "framework.components:Components._arcs_affected_by",
            "return [arc_from_source(merge.into), arc_to_sink(merge.into, iterate.size)]",
            "return []",
        ),
    ),
    "update-at-zero": printed(
        "Components are updated at ε = 0 too",
        Edit("framework.loop:Run._iteration", "if accuracy > 0:", "if True:"),
        # The pseudo-code has no such guard, and it would end the run before the trace shows why.
        Edit(
            "framework.components:Components._merge_over",
            "raise InternalError(",
            "return None and (",
        ),
    ),
    "surplus-straight-to-terminal": printed(
        "RerouteShortcut sends every surplus in P_s straight to s, and likewise in P_t",
        Edit(
            "framework.rerouting:reroute_shortcuts",
            "if arc in blocked and amount > 0:",
            "if iterate.root[node] == SOURCE and amount > 0:",
        ),
        Edit(
            "framework.rerouting:reroute_shortcuts",
            "elif arc in blocked:",
            "elif iterate.root[node] == SINK and amount < 0:",
        ),
    ),
    "demand-with-wrong-sign": printed(
        "RerouteShortcut passes a demand on with the wrong sign",
        Edit(
            "framework.rerouting:reroute_shortcuts",
            "surplus[receiver] += amount",
            "surplus[receiver] += abs(amount)",
        ),
    ),
    "only-last-extensions": printed(
        "WitRoute gets only the last cover's extension arcs",
        Edit("framework.rerouting:reroute_extensions", "zip(*added,", "zip(*added[-1:],"),
    ),
    "reversed-extension-sign": printed(
        "WitRoute adds the load of a reversed extension arc, as Lemma 6.8 has it",
        Edit("framework.rerouting:pass_on", "(opposite, -load)", "(opposite, load)"),
    ),
    "two-way-infinite-pair": printed(
        "Pairs that are infinite both ways are not contracted",
        Edit(
            "framework.normal_form:normalize",
            "if (normal.infinite[0::2] & normal.infinite[1::2]).any():",
            "if False:",
        ),
    ),
    "search-tree-stops": printed(
        "A cover's search tree does not go on from the head of a new arc",
        Edit("covers.search:SearchTree.grow", "self._search(found)", "pass"),
    ),
    "abundant-only-above": slip(
        "A residual capacity of exactly Γε is not abundant",
        Edit("framework.components:Components.update", "arcs] >= floor", "arcs] > floor"),
    ),
    "essential-only-above": slip(
        "A residual capacity of exactly Γ⁻⁵ε is not essential",
        Edit("framework.residual_index:ResidualIndex._take_down_to", ">= floor", "> floor"),
    ),
    "small-loss-too-small": slip(
        "δ1 has the factor n in place of n²",
        Edit("framework.constants:small_loss", "size**2", "size"),
    ),
    "no-saturation": slip(
        "PostProcess saturates nothing",
        Edit("framework.constants:saturation_limit", "2 * loss", "0"),
    ),
    "tight-after-saturation": slip(
        "r opposite a saturated arc is δ in place of 3δ",
        Edit("framework.constants:safe_after_saturation", "3 * loss", "loss"),
    ),
    "overflow-first": slip(
        "Saturate uses (t, p) and (q, s) without first filling (s, p) and (q, t)",
        Edit(
            "framework.saturation:_send_with_overflow",
            "min(amount, iterate.residual.item(finite_arc))",
            "0",
        ),
    ),
    "smaller-keeps-root": slip(
        "Of two components that merge, the smaller keeps its root",
        Edit("framework.components:Components._merge_over", "lead > 0", "lead < 0"),
    ),
    "coarse-rounding": slip(
        "ApproxFlow rounds with m² units in place of m²M",
        Edit("approx.rounding:units_per_bottleneck", "arcs * precision", "arcs"),
    ),
    "cycles-stay": slip(
        "The flow on (i, s) and (t, i) is dropped, but not the rest of its cycles",
        Edit(
            "framework.lifting:_without_cycles",
            "cancel_cycles(support, amounts, engine)",
            "amounts",
        ),
    ),
}


@contextmanager
def planted(name):
    """Within the block, the solver in this process has the named fault."""
    with edited(*FAULTS[name].edits):
        yield


@contextmanager
def edited(*edits):
    sources = {}
    for path, old, new in edits:
        function = pkgutil.resolve_name(f"exactflow.{path}")
        source = sources.get(function) or source_of(function)
        if source.count(old) != 1:
            raise LookupError(f"{path} has {old!r} {source.count(old)} times, not once")
        sources[function] = source.replace(old, new)
    with ExitStack() as stack:
        for function, source in sources.items():
            stack.enter_context(rewritten(function, source))
        yield
