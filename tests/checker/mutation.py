"""Mutation testing of the checker: `python -m tests.checker.mutation [MODULE...]`.

mutmut makes the mutants. `mutmut run` would start pytest anew for each of some thousands, so this
plugin collects the tests once, and tries each mutant in a forked process with the likeliest tests
first. It fails unless the survivors are exactly those in equivalent_mutants.txt. A MODULE, such as
`trace` or `syntax.lines`, limits it to that part.

Outcomes are saved in build/mutation, so a run can be stopped and resumed. It then tries only the
functions that have changed, and the survivors that are not listed. Delete that folder to try all.
"""

import difflib
import gc
import hashlib
import importlib
import json
import math
import os
import resource
import signal
import sys
import tempfile
import textwrap
import time
from collections import Counter, defaultdict
from contextlib import suppress
from functools import reduce
from itertools import accumulate
from pathlib import Path
from types import CodeType

import pytest

import exactflow_check

HERE = Path(__file__).parent
PACKAGE = Path(exactflow_check.__file__).parent
SAVED = HERE.parents[1] / "build" / "mutation"
# `make cover-checker` runs the same tests.
QUICK_TESTS = [HERE / name for name in (HERE / "quick_tests.txt").read_text().split()]
MEMORY = 2 << 30
WAITING_SECONDS = 120
# A mutant that is listed as equivalent meets only its likeliest tests. Any other meets them all.
FIRST_TESTS, FIRST_SECONDS = 20, 1.5
OUTCOMES = {0: "survived", 1: "killed", 2: "not Python"}
OUTCOMES |= {-signal.SIGPROF: "timed out", -signal.SIGALRM: "hung"}


def modules(parts):
    """The names of the checker's modules that lie in one of these parts, in their order."""
    paths = sorted(path for path in PACKAGE.rglob("*.py") if not path.name.startswith("__"))
    names = [".".join(path.relative_to(PACKAGE).with_suffix("").parts) for path in paths]
    prefixes = [f"{part}." for part in parts] or [""]
    return [name for prefix in prefixes for name in names if f"{name}.".startswith(prefix)]


def functions(module):
    """(name, function, source, mutants) for each. A mutant is a call that gives its source."""
    import libcst
    from mutmut.mutation.file_mutation import create_mutations, deep_replace

    loaded = importlib.import_module(f"exactflow_check.{module}")
    tree, mutations, _, _ = create_mutations(loaded.__file__, Path(loaded.__file__).read_text())
    classes = [node for node in tree.body if isinstance(node, libcst.ClassDef)]
    owners = {method: [node.name.value] for node in classes for method in node.body.body}
    mutants = defaultdict(list)
    for change in mutations:
        if isinstance(node := change.contained_by_top_level_function, libcst.FunctionDef):
            parts = node, change.original_node, change.mutated_node
            mutants[node].append(lambda parts=parts: tree.code_for_node(deep_replace(*parts)))
    for node, makers in mutants.items():
        names = [*owners.get(node, []), node.name.value]
        function = reduce(getattr, names, loaded)
        yield ".".join([module, *names]), function, tree.code_for_node(node), makers


def difference(old, new):
    """The changed words, between their neighbours."""
    old, new = old.split(), new.split()
    changes = [
        c for c in difflib.SequenceMatcher(None, old, new, False).get_opcodes() if c[0] != "equal"
    ]
    start, old_stop, new_stop = max(0, changes[0][1] - 2), changes[-1][2] + 1, changes[-1][4] + 1
    return f"{' '.join(old[start:old_stop])}  =>  {' '.join(new[start:new_stop])}"


def install(function, source):
    """Give the function the mutant's code. The class around it keeps `super()` working."""
    scope = dict(function.__globals__)
    exec(
        "from __future__ import annotations\nclass Mutant:\n" + textwrap.indent(source, " "), scope
    )
    mutant = vars(scope["Mutant"])[function.__name__]
    for part in ("__code__", "__defaults__", "__kwdefaults__"):
        setattr(function, part, getattr(mutant, part))


def in_a_child(work):
    """Return the exit status of `work` in a process of its own, which it must end with os._exit.

    A mutant can lose the folder from a path that it writes to, or leave a process behind. So it
    runs in an empty folder, and in a process group that is ended with it.
    """
    with tempfile.TemporaryDirectory() as folder:
        if not (child := os.fork()):
            try:
                os.setpgrp()
                os.chdir(folder)
                work()
            finally:
                os._exit(3)
        try:
            return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        finally:
            with suppress(ProcessLookupError):
                os.killpg(child, signal.SIGKILL)


class Mutation:
    def __init__(self, modules, listed):
        self.modules, self.listed = modules, listed
        self.tests_of: dict[CodeType, list] = defaultdict(list)
        self.seconds, self.recent = {}, []
        self.outcomes, self.survivors = Counter(), set()
        self.report = None

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, item, call):
        if call.excinfo and self.report is not None:
            os.write(self.report, item.nodeid.encode())
            os._exit(1)
        elif call.excinfo:
            print(f"{item.nodeid}: {call.excinfo.exconly()[:300]}", file=sys.__stderr__)

    def pytest_runtestloop(self, session):
        for item in session.items:
            self.note_calls(item)
        if not session.testsfailed:
            gc.freeze()  # Or each child would spend its time collecting.
            for module in self.modules:
                self.mutate(module)
        return True

    def mutate(self, module):
        path, current = SAVED / f"{module}.json", {}
        saved = json.loads(path.read_text()) if path.exists() else {}
        for name, function, source, mutants in functions(module):
            key = f"{name} {hashlib.sha256(source.encode()).hexdigest()[:16]}"
            results = current[key] = saved.get(key) or [["", "survived"] for _ in mutants]
            for result, mutant in zip(results, mutants, strict=True):
                if result[1] == "survived" and result[0] not in self.listed:
                    changed = mutant()
                    result[0] = f"{name}: {difference(source, changed)}"
                    result[1] = self.judge(function, changed, FIRST_SECONDS)
                    if result[1] == "survived" and result[0] not in self.listed:
                        result[1] = self.judge(function, changed, math.inf)
                self.outcomes[result[1]] += 1
                if result[1] == "survived":
                    self.survivors.add(result[0])
            path.write_text(json.dumps(saved | current))
        path.write_text(json.dumps(current))
        print(f"{module}: {sum(map(len, current.values()))} mutants", flush=True)

    def note_calls(self, item):
        called, start = set(), time.process_time()
        sys.setprofile(lambda frame, event, argument: called.add(frame.f_code))
        item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
        sys.setprofile(None)
        self.seconds[item] = time.process_time() - start
        for code in called:
            self.tests_of[code].append(item)

    def judge(self, function, source, seconds):
        def promise(item):
            named = function.__name__ in item.name.replace("-", "_")
            return item.nodeid not in self.recent[-12:], not named, self.seconds[item]

        items = sorted(self.tests_of[function.__code__], key=promise)
        spent = accumulate(map(self.seconds.get, items))
        items = items[: max(FIRST_TESTS, sum(total < seconds for total in spent))]
        with tempfile.TemporaryFile("w+") as report:
            status = in_a_child(lambda: self.try_mutant(function, source, items, report.fileno()))
            report.seek(0)
            killer = report.read()
        self.recent = [*(test for test in self.recent if test != killer), killer]
        return OUTCOMES.get(status, "crashed")

    def try_mutant(self, function, source, items, report):
        """Runs in the child, and never returns."""
        status, self.report = 2, report
        try:
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
            install(function, source)
            status = 1
            for item, following in zip(items, [*items[1:], None], strict=False):
                signal.setitimer(signal.ITIMER_PROF, 1 + 3 * self.seconds[item])
                signal.alarm(WAITING_SECONDS)
                item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
            status = 0
        finally:
            os._exit(status)


def main(parts):
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    SAVED.mkdir(parents=True, exist_ok=True)
    lines = (HERE / "equivalent_mutants.txt").read_text().splitlines()
    chosen = modules(parts)
    listed = {line for line in lines if line.startswith(tuple(f"{name}." for name in chosen))}
    mutation = Mutation(chosen, listed)
    options = ["--noconftest", "--capture=sys", "-o", "addopts=--import-mode=importlib"]
    options += [f"-pno:{plugin}" for plugin in ("faulthandler", "terminal", "cacheprovider")]
    if not chosen or pytest.main([*map(str, QUICK_TESTS), *options], plugins=[mutation]):
        sys.exit("name modules of the checker, whose tests must pass before anything is mutated")
    print(dict(mutation.outcomes))
    for title, descriptions in (
        ("NOT LISTED AS EQUIVALENT", mutation.survivors - listed),
        ("LISTED BUT GONE", listed - mutation.survivors),
    ):
        for description in sorted(descriptions):
            print(f"{title}: {description}")
    return mutation.survivors != listed


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
