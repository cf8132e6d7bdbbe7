# Maps need Python 3.12. So take python3 if it is that new, or else a newer one that really runs
# (pyenv's shims may not), or else python3 after all.
NEWER_PYTHON = $(shell \
	for python in python3 python3.12 python3.13 python3.14 \
		"$${PYENV_ROOT:-$$HOME/.pyenv}"/versions/3.1[2-4].*[0-9]/bin/python3; do \
	"$$python" -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 12))' 2>/dev/null && \
	echo "$$python" && break; done)
PYTHON ?= $(or $(NEWER_PYTHON),python3)
VENV ?= .venv
BIN := $(VENV)/bin
SOURCE := lrpcc formulation heuristics validation

.PHONY: demo test compile test-roads newer-python test-packaging lint types docs

demo: $(VENV)/.installed
	mkdir -p out
	@echo "Two proofs run side by side, so that each compiles a part of the solvers."
	$(BIN)/lrpcc exact C20-4-1 -o out/C20-4-1.json >out/C20-4-1.txt 2>&1 & other=$$!; \
	$(BIN)/lrpcc exact examples/utrecht -o out/utrecht.json; first=$$?; \
	wait $$other; second=$$?; cat out/C20-4-1.txt; exit $$((first ? first : second))
	$(BIN)/lrpcc validate examples/utrecht out/utrecht.json
	$(BIN)/lrpcc report examples/utrecht out/utrecht.json -o out/utrecht.html
	$(BIN)/lrpcc validate C20-4-1 out/C20-4-1.json
	$(BIN)/lrpcc solve C50-7-1 --time-limit 10 -o out/C50-7-1.json
	$(BIN)/lrpcc validate C50-7-1 out/C50-7-1.json
	$(BIN)/lrpcc report C50-7-1 out/C50-7-1.json -o out/C50-7-1.html

test: $(VENV)/.installed-dev
	$(MAKE) --no-print-directory compile
	$(BIN)/pytest -n 2 --dist loadfile

# Fills the cache of compiled code on two cores, or else each test process would compile it all.
# Each solver is compiled once for the paper's rules, and once for those of real fleets.
solve_all = $(BIN)/lrpcc exact $(1) --points 1 --workers 1 >/dev/null && \
	$(BIN)/lrpcc exact $(1) --formulation priced --points 1 --workers 1 >/dev/null && \
	$(BIN)/lrpcc solve $(1) --algorithm nsga2 --iterations 1 >/dev/null
compile: $(VENV)/.installed
	($(call solve_all,tests/data/fleet/shift-mix1.json)) & fleet=$$!; \
	$(call solve_all,C20-4-1); paper=$$?; wait $$fleet && exit $$paper

test-roads: $(VENV)/.installed-dev
	$(BIN)/python -c 'import osrm' # or the tests would be skipped
	$(BIN)/pytest tests/roads

newer-python:
	@echo "$(NEWER_PYTHON)"

test-packaging: $(VENV)/.installed-dev
	$(BIN)/pytest -m packaging tests/release

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy needs the installed shape, with the three top-level folders inside the package.
types: $(VENV)/.installed-dev
	shape=$$(mktemp -d) && trap 'rm -r "$$shape"' EXIT && \
	cp -R lrpcc "$$shape" && cp -R formulation heuristics validation "$$shape/lrpcc" && \
	cd "$$shape" && "$(abspath $(BIN))/mypy" --config-file "$(CURDIR)/pyproject.toml" \
		--cache-dir "$(CURDIR)/.mypy_cache" lrpcc

docs: $(VENV)/.installed-dev
	$(BIN)/python docs/build_reference.py out/reference.html

$(BIN)/python:
	"$(PYTHON)" -m venv $(VENV)

# Where OSRM has no wheel, the rest is installed without it. Python makes the bytecode of the
# modules that we import; pip would make that of them all.
$(VENV)/.installed: pyproject.toml | $(BIN)/python
	@echo "Installing lrpcc and its libraries into $(VENV)."
	$(BIN)/python -m pip install --quiet --no-compile --only-binary osrm-bindings --editable '.[roads]' || \
	$(BIN)/python -m pip install --quiet --no-compile --editable .
	$(BIN)/python -m compileall -q $(SOURCE)
	touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	$(BIN)/python -m compileall -q $(SOURCE)
	touch $@ $(VENV)/.installed
