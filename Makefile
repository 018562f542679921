PYTHON ?= python3
BIN = .venv/bin
PORT ?= 8000
# The sample library has a site of its own, so that it never mixes with a library's records.
SITE ?= $(if $(FILES),site,sample-site)

RECORDS ?= 100000
# How many times as many examples as the tests try.
TIMES ?= 200
# Each process of the tests starts servers and workers of its own, so more would crowd a small machine.
TEST_PROCESSES ?= 2

.PHONY: serve test test-tools fuzz bench

serve: .venv/installed $(if $(FILES),,$(SITE)/madsrdf.toml)
	$(BIN)/madsrdf serve $(or $(FILES),data) --site $(SITE) --port $(PORT)

test: .venv/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -n $(TEST_PROCESSES) --dist loadfile $(PYTEST_OPTIONS)

test-tools: .venv/installed-for-tests
	$(BIN)/python -m tests.install_tools $(TOOLS_OPTIONS)

fuzz: .venv/installed-for-tests
	MADSRDF_FUZZ_TIMES=$(TIMES) $(BIN)/pytest -n $(TEST_PROCESSES) tests/fuzz $(PYTEST_OPTIONS)

bench: .venv/installed
	$(BIN)/python -m benchmarks.run --records $(RECORDS) $(if $(PARTS),--parts $(PARTS)) $(BENCH_OPTIONS)

$(SITE)/madsrdf.toml:
	mkdir -p $(SITE)
	cp docs/sample-settings.toml $@

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-for-tests: .venv/installed
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@# idloc asks for an older PyLD than users get, and works with theirs.
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-warn-conflicts --upgrade pyld
	touch $@
