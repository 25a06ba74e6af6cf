PYTHON ?= python3
INVENTORY ?= inputs/germany
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: run ui test test-slow test-services lint benchmark

run: .venv/.installed
	$(BIN)/nfr-metals run $(INVENTORY)

ui: .venv/.installed
	$(BIN)/nfr-metals ui $(wildcard inputs/*)

test: .venv/.installed-dev
	$(BIN)/pytest -n 3 --dist worksteal -m "not services and not slow"

test-slow: .venv/.installed-dev
	$(BIN)/pytest -n 2 --dist worksteal -m slow

# With PostgreSQL, LibreOffice and Dagster's UI.
test-services: .venv/.installed-dev
	$(INSTALL) -e ".[postgres]"
	$(BIN)/pytest -n 2 -m services

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/sqlfluff lint sql
	$(BIN)/lint-imports

benchmark: .venv/.installed
	$(BIN)/python -m tests.benchmark

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into .venv; the first time takes a few minutes."
	@$(BIN)/python -m ensurepip >/dev/null  # A .venv that uv made has no pip.
	$(INSTALL) -e .
	@$(BIN)/python -m compileall -q pipelines  # pip does that only for a package that it copies.
	touch $@

.venv/.installed-dev: .venv/.installed
	$(INSTALL) -e ".[dev]"
	touch $@
