PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
UV_VERSION := 0.13.15
NEWEST_PYTHON := 3.15
# The environments of the other test targets, which are made afresh each time.
OTHERS := .environments

.PHONY: demo test test-lowest test-newest test-windows lint docs bench constraints

demo: $(READY)
	$(BIN)/hindsea demo hindsea-demo

# Many tests start a process, which need not compile the source again. Each of the two workers has one core, on which
# more BLAS threads would only spin. By default the files with the fewest tests, which are the slowest, would come last.
define run_tests
	$(1)/python -m compileall -q analytics cli flows ingest models reports warehouse
	OPENBLAS_NUM_THREADS=1 $(1)/pytest -n 2 --dist loadfile --no-loadscope-reorder $(TESTS)
endef

test: $(READY)
	$(call run_tests,$(BIN))

# Each library that pyproject.toml names, at the lowest version that it and the others allow.
test-lowest: $(BIN)/uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(OTHERS)/lowest
	$(BIN)/uv pip compile pyproject.toml --quiet --extra dask --extra era5 --extra grib --resolution lowest-direct \
		--python $(OTHERS)/lowest --output-file $(OTHERS)/lowest/constraints.txt
	$(BIN)/uv pip install --quiet --python $(OTHERS)/lowest --compile-bytecode \
		--constraint $(OTHERS)/lowest/constraints.txt --editable ".[dev]" uv==$(UV_VERSION)
	$(call run_tests,$(OTHERS)/lowest/bin)

# The newest Python that Prefect supports, with the newest of every library, as a new user gets them. Needs micromamba.
test-newest: $(BIN)/uv
	rm -rf $(OTHERS)/newest
	micromamba create --quiet --yes --prefix $(CURDIR)/$(OTHERS)/newest/python -c conda-forge python=$(NEWEST_PYTHON)
	$(BIN)/uv venv --quiet --python $(OTHERS)/newest/python/bin/python $(OTHERS)/newest/venv
	$(BIN)/uv pip install --quiet --python $(OTHERS)/newest/venv --compile-bytecode --editable ".[dev]" uv==$(UV_VERSION)
	$(call run_tests,$(OTHERS)/newest/venv/bin)

test-windows: $(BIN)/uv
	UV=$(BIN)/uv scripts/test_under_wine.sh $(OTHERS)/windows $(or $(TESTS),tests/windows)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright
	cd tests && ../$(BIN)/lint-imports ../pyproject.toml --no-cache

docs: $(READY)
	$(BIN)/python scripts/write_docs.py

bench: $(READY)
	$(BIN)/python benchmarks/targets.py

constraints: $(BIN)/uv
	$(BIN)/uv pip compile pyproject.toml --quiet --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --output-file constraints.txt

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv==$(UV_VERSION)

# Without compiled bytecode every start would compile Prefect again.
$(READY): pyproject.toml constraints.txt | $(BIN)/uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode \
		--constraint constraints.txt --editable ".[dev]"
	touch $@
