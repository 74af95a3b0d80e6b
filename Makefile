PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
# Other DuckDB releases, which the tests open a warehouse with.
CLIENTS := $(VENV)/clients/1.2.2 $(VENV)/clients/2.0.1
SUPERSET := $(VENV)/superset
PYTEST := OPENBLAS_NUM_THREADS=1 COIMPACT_DUCKDB_CLIENTS=$(abspath $(VENV)/clients) \
	$(BIN)/pytest -n 2 --dist worksteal
SKIPPED := .pytest_cache/d/coimpact/skipped

.PHONY: demo study test test-skipped lint docs bench spark peers dashboard-test

demo: $(VENV)/installed
	$(BIN)/coimpact demo --db demo.duckdb

study: $(VENV)/installed
	$(BIN)/coimpact demo --study --db study.duckdb

# The tests start hundreds of processes, which may not be allowed to save their own bytecode.
test: $(VENV)/installed-dev $(CLIENTS)
	$(BIN)/python -m compileall -q coimpact_py
	$(PYTEST)

# The tests that the last run skipped, once what they need is installed.
test-skipped:
	test ! -s $(SKIPPED) || $(PYTEST) @$(SKIPPED)

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/sqlfluff lint --processes 2 dbt_project sql coimpact_py

docs: $(VENV)/installed-dev
	$(BIN)/python -m tests.support.dictionary

bench: $(VENV)/installed-dev
	$(BIN)/python -m tests.benchmarks.run $(ARGS)

# Large, so the tests of Spark skip unless this has been made.
spark: $(VENV)/installed-dev
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[spark]'

# Tests check the cost model and the markouts against these, and skip unless this has been made.
peers: $(VENV)/installed-dev
	$(BIN)/pip install --quiet --constraint constraints.txt cvxportfolio==1.5.1 markoutlib==0.3.0

dashboard-test: $(VENV)/installed-dev $(SUPERSET)/bin/superset
	$(BIN)/python -m tests.dashboard.run $(abspath $(SUPERSET))/bin/superset

# Superset 6.1.0 leaves out rich and cachetools, and does not work with a later flask-caching.
$(SUPERSET)/bin/superset:
	$(PYTHON) -m venv $(SUPERSET)
	$(SUPERSET)/bin/pip install --quiet apache-superset==6.1.0 rich cachetools \
		flask-caching==2.3.1 duckdb-engine 'duckdb<2'

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@ $(VENV)/installed

$(VENV)/clients/%: | $(BIN)/python
	$(BIN)/pip install --quiet --no-deps --target $@ duckdb==$*
