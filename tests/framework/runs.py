"""Drive the framework alone, without the checker."""

from exactflow.approx.engines import get_engine
from exactflow.framework.abundant_graph import CoverPlan
from exactflow.framework.loop import Run
from exactflow.framework.normal_form import normalize
from exactflow.framework.strategy import Strategy
from exactflow.model.network import problem_of


def normal_form_of(network):
    return normalize(problem_of(network).instance)


def maximized(normal, cover="closure", parents=None, listener=None):
    run = Run(normal, CoverPlan(cover, parents), Strategy(), get_engine("python"), listener)
    run.maximize()
    return run
