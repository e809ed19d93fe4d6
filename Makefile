# Every target makes the environment that it needs, in .venv.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test test-lowest test-networkx lint coq coq-theorems coq-faults proofs bench cover-checker agree mutate fuzz-parser

demo: $(VENV)/.runtime
	@mkdir -p build
	$(BIN)/exactflow solve examples/pipes.max --certificate build/pipes.jsonl
	$(BIN)/exactflow check build/pipes.jsonl --against examples/pipes.max

test: $(VENV)/.dev
	$(BIN)/python -m pytest --quiet --numprocesses auto --dist worksteal

coq: coq-theorems $(VENV)/.dev
	$(BIN)/python -m proofs.harness.runs

# This part does not run the solver, and so needs no environment.
coq-theorems:
	@proofs/coq/install.sh
	$(PYTHON) -m proofs.translator
	PYTHONPATH=src $(PYTHON) -m proofs.harness

coq-faults: coq-theorems
	PYTHONPATH=src $(PYTHON) -m proofs.harness.faults $(FAULTS)

proofs: coq $(VENV)/.dev
	$(BIN)/python -m pytest proofs

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.bench
	$(BIN)/python -m benchmarks.run $(BENCH)

CHECKER_TESTS = $(shell cat tests/checker/quick_tests.txt)

cover-checker: $(VENV)/.dev
	$(BIN)/python -m pytest --quiet $(CHECKER_TESTS:%=tests/checker/%) \
		--cov=exactflow_check --cov-branch --cov-report=term:skip-covered --cov-fail-under=100

agree: $(VENV)/.dev
	$(BIN)/python -m tests.checker.agreement 1000

mutate: $(VENV)/.fuzzing
	$(BIN)/python -m tests.checker.mutation

fuzz-parser: $(VENV)/.fuzzing
	$(BIN)/python -m tests.checker.fuzz_parser 180 build/atheris

# The tests that reach other libraries, with each at the lowest version that we state.
LOWEST ?= build/lowest
LOWEST_TESTS ?= tests/approx/test_engines.py tests/audit/test_libraries.py tests/audit/test_shapes.py \
	tests/checker/test_second_opinion.py tests/cli/test_solve.py tests/covers/test_trees.py \
	tests/formats/test_workbooks.py tests/fuzz/test_strategies.py tests/model tests/networkx_functions \
	tests/peers tests/project/test_host.py tests/report/test_contents.py tests/workers

test-lowest:
	$(PYTHON) -m venv $(LOWEST)
	$(PYTHON) tests/project/lowest_versions.py > $(LOWEST)/constraints.txt
	$(LOWEST)/bin/pip install --quiet --constraint $(LOWEST)/constraints.txt '.[dev]'
	$(LOWEST)/bin/python -m pytest --quiet $(LOWEST_TESTS)

# NetworkX's own tests, on our functions. Version 3.7 needs PYTHON to be 3.12 or later.
NETWORKX ?= 3.6 3.7

test-networkx:
	$(PYTHON) -m venv build/networkx
	for version in $(NETWORKX); do \
		build/networkx/bin/pip install --quiet --editable . pytest scipy "networkx==$$version.*" && \
		build/networkx/bin/python -m tests.networkx_functions.substitute || exit; \
	done

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit("exactflow needs Python 3.11 or later: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.runtime: pyproject.toml | $(BIN)/python
	$(INSTALL) --editable .
	@touch $@

# One stamp for each extra in pyproject.toml.
$(VENV)/.%: pyproject.toml | $(BIN)/python
	$(INSTALL) --editable '.[$*]'
	@touch $@ $(VENV)/.runtime
