PYTHON ?= python3
PORT ?= 8501
BIN := .venv/bin
# Shows each package as pip comes to it, and keeps pip's exit status.
install = { $(BIN)/pip install --disable-pip-version-check --constraint constraints.txt \
	--editable $(1) || touch .venv/failed; } \
	| awk '/^Collecting/ { print "  " $$2 } /^Installing collected/ { print "  unpacking them" } { fflush() }'; \
	! rm .venv/failed 2> /dev/null

.PHONY: run test browser-test lint wheel-test floor-test soak bench bench-browser bench-class screenshot

run: .venv/runtime
	@$(BIN)/moodviz --port $(PORT) $(FLAGS)

test: .venv/dev
	$(BIN)/python -m pytest -q -n 2 --dist worksteal -m 'not browser'

browser-test: .venv/dev node_modules
	$(BIN)/python -m pytest -q -n 2 --dist loadfile -m browser

lint: .venv/dev node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npx eslint .
	npx prettier --check --log-level warn '*.js' 'moodviz/**/*.js'

# Installs the wheel in a new environment outside the checkout, and uses it as a user would.
wheel-test: .venv/dev
	set -e; place=$$(mktemp -d); trap 'rm -rf "$$place"' EXIT; \
	$(BIN)/python -m build --outdir "$$place" . > /dev/null; \
	$(PYTHON) -m venv "$$place/env"; \
	"$$place/env/bin/pip" install --quiet "$$place"/*.whl; \
	test -f "$$place"/env/lib/python*/site-packages/moodviz/py.typed; \
	MOODVIZ_COMMAND="$$place/env/bin/moodviz" $(BIN)/python -m pytest -q tests/cli/test_install.py

# Runs the tests with every dependency at its lower bound.
floor-test:
	set -e; place=$$(mktemp -d); trap 'rm -rf "$$place"' EXIT; \
	sed 's/>=/==/' requirements.txt > "$$place/floors.txt"; \
	$(PYTHON) -m venv "$$place/env"; \
	"$$place/env/bin/pip" install --quiet --constraint "$$place/floors.txt" --editable '.[dev]'; \
	"$$place/env/bin/python" -m pytest -q -n 2 --dist loadfile

soak: .venv/dev
	$(BIN)/python -m scripts.soak $(FLAGS)

bench: .venv/dev
	$(BIN)/python -m benchmarks.speed $(FLAGS)

bench-browser: .venv/dev
	$(BIN)/python -m benchmarks.browser

bench-class: .venv/dev
	$(BIN)/python -m benchmarks.classroom

screenshot: .venv/dev
	$(BIN)/python -m scripts.screenshot

# The checks of the JavaScript and of accessibility. Nothing else needs Node.
node_modules: package-lock.json
	npm ci --no-audit --no-fund
	@touch $@

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "moodviz needs Python 3.11 or later: make PYTHON=python3.11")'
	@echo 'Creating a Python environment in .venv.'
	@$(PYTHON) -m venv .venv

.venv/runtime: requirements.txt constraints.txt pyproject.toml | $(BIN)/python
	@echo 'Installing moodviz and its dependencies in .venv. The first time takes a few minutes.'
	@$(call install,.)
	@touch $@

.venv/dev: requirements.txt constraints.txt pyproject.toml | $(BIN)/python
	@echo 'Installing moodviz and its test tools in .venv. The first time takes a few minutes.'
	@$(call install,'.[dev]')
	@touch $@ .venv/runtime
