PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
RUNTIME := .venv/installed-runtime
INSTALLED := .venv/installed

.PHONY: study setup test lint docs generated

study: $(RUNTIME)  ## the whole study; SOURCE=pvgis for satellite data, CITIES=FILE for your own
	$(BIN)/tiltrisk run $(if $(SOURCE),--source "$$SOURCE") $(if $(CITIES),--cities "$$CITIES")

setup: $(INSTALLED)  ## also the tools for tests, lint and docs

# Without cached bytecode, each process that a test starts would compile the package again.
test: $(INSTALLED)  ## SLOW=1 adds the slowest tests
	PYTHONDONTWRITEBYTECODE= OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --dist worksteal $(if $(SLOW),,-m "not slow")

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

docs: $(INSTALLED)  ## the manual, as site/index.html
	$(BIN)/mkdocs build --strict

generated: $(INSTALLED)  ## files that follow from the code; a test fails while one is out of date
	$(BIN)/python tests/support/generated.py

# As constraints, the lock file pins what tiltrisk runs on and installs nothing else.
$(RUNTIME): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "tiltrisk needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(PIP) -c requirements.lock -e .
	$(BIN)/python -m compileall -q src
	touch $@

$(INSTALLED): $(RUNTIME)
	$(PIP) --no-deps -r requirements.lock
	touch $@
