PYTHON ?= python3
BIN := .venv/bin
PROCESSES ?= 2

.PHONY: demo test lint mutants

demo: .venv/product
	$(BIN)/bahnhofsplan plan layouts/behr -o out/behr

test: .venv/tools
	$(BIN)/pytest -q -n auto

lint: .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Outside CI: it takes many minutes. `make mutants ONLY=protection` tries one file.
mutants: .venv/mutants
	nice $(BIN)/python -m tools.mutants --processes $(PROCESSES) $(ONLY)

.venv/product: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	$(BIN)/python -m compileall -q bahnhofsplan
	touch $@

.venv/tools: .venv/product
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@

.venv/mutants: .venv/tools
	$(BIN)/pip install --quiet --editable '.[mutants]'
	touch $@
