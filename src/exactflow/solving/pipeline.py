"""The one road from a problem to an answer: reduce, solve, check, and write the certificate."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from exactflow.approx.acyclic import cancel_cycles
from exactflow.approx.engines import Engine, get_engine
from exactflow.approx.flows import flow_order, residual_search
from exactflow.approx.scaling import unchecked_max_flow
from exactflow.certificate.answer import certificate_records, confirm
from exactflow.formats.text.decoding import FilePath
from exactflow.framework.lifting import lift
from exactflow.framework.loop import Run
from exactflow.framework.normal_form import NormalForm, normalize
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import ExactArray, Mask, indices, total
from exactflow.model.errors import InputError
from exactflow.model.graphs import reachable, search_tree
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.problems import Problem
from exactflow.model.solution import Answer, CutChoice, Optimum, Unbounded
from exactflow.reductions.reduction import Reduction, reduce
from exactflow.solving import small
from exactflow.solving.cover_plan import plan_cover
from exactflow.solving.options import SolveOptions

if TYPE_CHECKING:
    from exactflow.certificate.writer import CertificateWriter


def solve_problem(problem: Problem, options: SolveOptions) -> Answer:
    """The answer on the problem's network. It has passed the checker's answer rules."""
    return solve_reduction(reduce(problem, options.engine, options.cut), options)


def solve_reduction(reduction: Reduction, options: SolveOptions) -> Answer:
    """The same, for a caller that needs the reduction to read the answer."""
    with _certificate(options.certificate, reduction.problem) as writer:
        options.progress("solving")
        network = reduction.network
        if is_small := small.suits(network, options):
            answer = small.checked_answer(network, options.cut)
        else:
            answer = infinite_path(network) or optimize(reduction, options, writer)
        # A small network's answer is checked already, but not its reduction.
        if writer or not is_small or network is not reduction.problem:
            options.progress("checking the answer")
            _check_and_write(reduction, answer, writer)
    return answer


def minimum_cut_only(problem: Problem, options: SolveOptions) -> tuple[Mask, int] | Unbounded:
    """A source side and the iterations, without witnesses or rerouting (§1.3), so unchecked."""
    if options.method != "framework" or options.certificate is not None:
        raise InputError("a cut-only run uses the framework, and has no certificate")
    reduction = reduce(problem)
    if path := infinite_path(reduction.network):
        return path
    normal = normalize(reduction.network.instance)
    run = _maximized(reduction, normal, options, None, witnesses=False)
    return run.minimum_cut(options.cut)[normal.groups], run.iterations


def certify(problem: FlowProblem, flow: ExactArray, certificate: FilePath | None = None) -> Optimum:
    """Make a checked answer of a maximum flow that was found elsewhere."""
    acyclic = cancel_cycles(problem.instance, flow, get_engine("auto"))
    optimum = _optimum(problem, acyclic, "smallest")
    certify_answer(problem, optimum, certificate)
    return optimum


def certify_answer(problem: Problem, answer: Answer, certificate: FilePath | None) -> None:
    """Check an answer on the problem's network, and write its certificate."""
    with _certificate(certificate, problem) as writer:
        _check_and_write(reduce(problem), answer, writer)


def infinite_path(network: FlowProblem) -> Unbounded | None:
    arcs = np.flatnonzero(network.capacities.infinite)
    size, tails, heads = len(network.labels), network.tails[arcs], network.heads[arcs]
    if not reachable(size, tails, heads, network.source)[network.sink]:
        return None
    reached_by = dict(zip(*search_tree(size, tails, heads, [network.source]), strict=True))
    backwards, node = [], network.sink
    while node != network.source:
        backwards.append(reached_by[node])
        node = tails.item(backwards[-1])
    return Unbounded(arcs[indices(backwards[::-1])])


def optimize(
    reduction: Reduction, options: SolveOptions, writer: CertificateWriter | None
) -> Optimum:
    network, engine = reduction.network, get_engine(options.engine)
    if options.method == "scaling":
        return _by_scaling(network, engine, options.cut)
    normal = normalize(network.instance)
    run = _maximized(reduction, normal, options, writer, witnesses=True)
    options.progress("rerouting")
    net, iterations, counts = run.reroute(), run.iterations, run.counts
    del run  # Its arrays would otherwise double the peak memory.
    optimum = _optimum(network, lift(network.instance, normal, net, engine), options.cut)
    return replace(optimum, iterations=iterations, counts=counts)


def _by_scaling(network: FlowProblem, engine: Engine, cut: CutChoice) -> Optimum:
    instance = network.instance
    flow = unchecked_max_flow(instance, engine)
    order = flow_order(instance, flow)
    if len(order) < instance.size:
        return _optimum(network, cancel_cycles(instance, flow, engine), cut)
    return replace(_optimum(network, flow, cut), node_order=order)


def _maximized(
    reduction: Reduction,
    normal: NormalForm,
    options: SolveOptions,
    writer: CertificateWriter | None,
    *,
    witnesses: bool,
) -> Run:
    def progress(iteration: int, accuracy: Exact) -> None:
        bits = int(accuracy).bit_length()
        options.progress(f"solving: {bits:,} bits to go after iteration {iteration}")

    listener = writer.tracing(reduction.network.capacities) if writer else None
    plan = replace(plan_cover(reduction, normal, options), witnesses=witnesses)
    run = Run(normal, plan, options.strategy, get_engine(options.engine), listener)
    run.maximize(progress)
    return run


def _optimum(network: FlowProblem, flow: ExactArray, cut: CutChoice) -> Optimum:
    instance, capacities = network.instance, network.capacities
    if cut == "smallest":
        side, tree = residual_search(instance, flow)
    else:
        turned = replace(instance, tails=instance.heads, heads=instance.tails)
        turned = replace(turned, source=instance.sink, sink=instance.source)
        outside, tree = residual_search(turned, flow)
        side = ~outside
    value = capacities.unscale(total(flow[network.tails == network.source]))
    return Optimum(value, Amounts.finite(flow, capacities.denominator), side, cut, search_tree=tree)


def _certificate(
    path: FilePath | None, problem: Problem
) -> AbstractContextManager[CertificateWriter | None]:
    if path is None:
        return nullcontext()
    from exactflow.certificate.writer import open_certificate

    return open_certificate(path, problem)


def _check_and_write(
    reduction: Reduction, answer: Answer, writer: CertificateWriter | None
) -> None:
    confirm(reduction, answer)
    if writer:
        writer.finish(reduction.problem, certificate_records(reduction, answer))
