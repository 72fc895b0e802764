PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Snapshots are updated in one process, which alone can tell that one is no longer used.
WORKERS ?= $(if $(findstring --snapshot-update,$(ARGS)),,--numprocesses auto --maxprocesses 4 --dist worksteal)

.PHONY: run test lint bench kernels
.NOTPARALLEL:

LIBRARY := engine/native/libkernels.so
INSTALL := $(BIN)/pip install --quiet --editable
SAY_INSTALLING = @echo 'Installing alignscope. Its kernels are built the first time, which takes a minute or two.' >&2
# The tests' environment has numba. Otherwise, or with no `cc` to link, pip fetches what the build needs.
CAN_BUILD = $(and $(wildcard $(VENV)/.has-test),$(shell command -v cc))
REBUILD = $(if $(CAN_BUILD),$(BIN)/python -m engine.native.building,$(INSTALL) . --no-deps)
# `warm-up` fails if the library was built from other source. The build keeps the objects that are still current.
REBUILD_IF_STALE = @$(BIN)/alignscope warm-up >/dev/null 2>&1 || { \
	echo 'Building the kernels that changed, which takes up to a minute or two.' >&2; $(REBUILD); }

run: $(VENV)/.has-app $(LIBRARY)
	@$(BIN)/alignscope $(ARGS)

test: $(VENV)/.has-test $(LIBRARY)
	$(BIN)/pytest $(WORKERS) $(ARGS)

lint: $(VENV)/.has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.has-bench $(LIBRARY)
	$(BIN)/python -m tests.benchmarks $(ARGS)

kernels: $(VENV)/.has-app
	$(REBUILD_IF_STALE)

$(LIBRARY): $(shell find engine -name '*.py')
	$(REBUILD_IF_STALE)
	@touch $@

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-app: pyproject.toml | $(BIN)/pip
	$(SAY_INSTALLING)
	$(INSTALL) .
	@touch $@

$(VENV)/.has-test $(VENV)/.has-bench: $(VENV)/.has-%: pyproject.toml | $(BIN)/pip
	$(SAY_INSTALLING)
	$(INSTALL) '.[$*]'
	@touch $@ $(VENV)/.has-app
