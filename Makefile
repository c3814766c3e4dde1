PYTHON ?= python3
VENV := .venv
BIN := $(CURDIR)/$(VENV)/bin
# Node.js may be in the virtual environment. The path is set in each command, because an old make
# looks programs up before it exports a new PATH.
RUN := PATH="$(BIN):$$PATH"
# The tests run two at a time, so threads within each would only contend.
ONE_THREAD := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
NOTEBOOK := notebooks/00_tour.ipynb

.PHONY: demo check test test-oldest lint build bench docs lite dist pictures browser format

demo: $(VENV)/lab-installed
	$(RUN) jupyter lab --allow-root $(LAB_OPTIONS) $(NOTEBOOK)

# The quick part of `make test`: no browser, no install, and none of the tests marked slow.
check: lint build
	cd js && $(RUN) npm run --silent test
	$(RUN) $(ONE_THREAD) pytest -q -n 2 --dist worksteal -m "not (browser or install or slow)"

test: lint build browser
	cd js && $(RUN) npm run --silent test
	$(RUN) $(ONE_THREAD) pytest -n 2 --dist loadfile --no-loadscope-reorder

# Tests that need a browser are left to `make test`. So is Dask, which needs a newer narwhals.
test-oldest: build
	$(RUN) uv venv --quiet --clear --python $(PYTHON) $(VENV)/oldest
	$(RUN) uv pip compile --quiet --python $(VENV)/oldest --resolution lowest-direct \
		--extra export --extra files pyproject.toml --output-file $(VENV)/oldest/pins.txt
	$(RUN) uv pip install --quiet --python $(VENV)/oldest --requirement $(VENV)/oldest/pins.txt \
		pytest pytest-xdist nbformat pyyaml scikit-learn polars duckdb psutil \
		docstring-parser mypy
	$(ONE_THREAD) PYTHONPATH="$(CURDIR)" $(VENV)/oldest/bin/pytest -n 2 --ignore tests/browser

lint: $(VENV)/dev-installed
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy
	$(RUN) lint-imports
	cd js && $(RUN) npm run --silent lint && $(RUN) npm run --silent types

format: $(VENV)/dev-installed
	$(RUN) ruff format .
	cd js && $(RUN) npm run --silent format

build: $(VENV)/dev-installed
	cd js && $(RUN) npm run --silent build

bench: build browser $(VENV)/bench-installed
	$(RUN) python -m benchmarks $(ONLY)

docs: build
	$(RUN) python -m scripts.build_docs

lite: build $(VENV)/lite-installed
	$(RUN) python -m scripts.build_lite

dist: $(VENV)/dev-installed
	rm -rf dist
	$(RUN) python -m build

pictures: build browser
	$(RUN) python -m scripts.take_pictures

browser: $(VENV)/dev-installed
	$(RUN) python scripts/install_chromium.py
	$(RUN) python -m scripts.install_firefox

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

$(VENV)/node-installed: | $(VENV)/pyvenv.cfg
	$(RUN) python scripts/install_node.py
	touch $@

# Installing the package also runs npm and builds the front end.
$(VENV)/lab-installed: pyproject.toml perclust_widget/views/base/theme.json \
		$(shell find js/src -type f) | $(VENV)/node-installed
	$(RUN) python -m pip install --quiet --editable ".[lab,export,files]" duckdb
	touch $@

$(VENV)/dev-installed: pyproject.toml js/package-lock.json | $(VENV)/node-installed
	$(RUN) python -m pip install --quiet --editable ".[dev]"
	touch $@

$(VENV)/bench-installed $(VENV)/lite-installed: $(VENV)/%-installed: $(VENV)/dev-installed
	$(RUN) python -m pip install --quiet "pip>=25.1"
	$(RUN) python -m pip install --quiet --group $*
	touch $@
