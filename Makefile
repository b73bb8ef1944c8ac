PYTHON ?= python3
BIN := .venv/bin

.PHONY: install quickstart test test-lowest test-slurm test-browser lint docs wheel-check benchmark reference notebooks

install: .venv/installed

quickstart: .venv/installed
	$(BIN)/vobench run experiment=quickstart

test: .venv/with-test
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist worksteal

# Installs the oldest release of each dependency that pyproject.toml allows, and tests with those.
test-lowest:
	$(PYTHON) -m venv .venv/lowest
	sed -n '/^dependencies/,/^]/s/ *"\([^>]*\)>=\([0-9.]*\).*/\1==\2/p' pyproject.toml > .venv/lowest/pins.txt
	.venv/lowest/bin/python -m pip install -q --disable-pip-version-check -r .venv/lowest/pins.txt -e '.[test]'
	.venv/lowest/bin/python -m pytest -q -n auto --maxprocesses 4 --dist worksteal

test-slurm: .venv/with-test .venv/with-slurm
	$(BIN)/python -m pytest -q -m slurm tests/sweep/test_slurm.py

test-browser: .venv/with-test .venv/with-browser
	$(BIN)/python -m pytest -q -m browser tests/analysis/test_browser.py

lint: .venv/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/with-docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build

# Runs the wheel from a folder outside the checkout, where only the configs that it ships can be found.
wheel-check: .venv/installed
	set -e; python=$(CURDIR)/$(BIN)/python; folder=$$(mktemp -d); trap 'rm -rf "$$folder"' EXIT; \
	"$$python" -m pip wheel -q --no-deps --wheel-dir "$$folder" .; cd "$$folder"; \
	"$$python" -m pip install -q --no-deps --target site ./*.whl; export PYTHONPATH="$$folder/site"; \
	"$$python" -c 'from vobench.sweep.planning.config import CONF; assert CONF.parts[-3] == "site", CONF'; \
	"$$python" -c 'import vobench; from importlib import metadata, resources; \
		assert vobench.__version__ == metadata.version("vobench"); vobench.load_results(resources.files("vobench") / "example")'; \
	site/bin/vobench run experiment=quickstart instance=tournament weights=unit algorithm=held_karp n=8; \
	site/bin/vobench report results/quickstart; grep -q ',ok,' results/quickstart/results.csv

benchmark: .venv/with-peers
	$(BIN)/python experiments/speed.py
	$(BIN)/python experiments/large.py
	$(BIN)/python experiments/first_call.py
	$(BIN)/python experiments/structured.py
	$(BIN)/python experiments/brackets.py
	$(BIN)/python experiments/sweep_overhead.py
	$(BIN)/python experiments/open_problems.py

reference: .venv/installed
	$(BIN)/python experiments/regenerate.py
	$(BIN)/python experiments/figures.py

notebooks: .venv/with-test
	$(BIN)/jupyter execute --inplace notebooks/*.ipynb

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("vobench needs Python 3.11 or later. Try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install -q --disable-pip-version-check -e .
	@touch $@

.venv/with-%: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install -q --disable-pip-version-check -e '.[$*]'
	@touch $@
