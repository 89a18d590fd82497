PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
UV_VERSION := 0.13.15

.PHONY: demo test lint docs bench constraints

demo: $(READY)
	$(BIN)/hindsea demo hindsea-demo

# Many tests start a process, which need not compile the source again. Each of the two workers has one core, on which
# more BLAS threads would only spin. By default the files with the fewest tests, which are the slowest, would come last.
test: $(READY)
	$(BIN)/python -m compileall -q analytics cli flows ingest models reports warehouse
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright
	cd tests && ../$(BIN)/lint-imports ../pyproject.toml --no-cache

docs: $(READY)
	$(BIN)/python scripts/write_docs.py

bench: $(READY)
	$(BIN)/python benchmarks/nightly.py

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
