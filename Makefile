PYTHON ?= python3
BIN := .venv/bin

.PHONY: report test lint benchmark setup lock

report: setup
	$(BIN)/caleta build $(STOCK)

test: lint
	$(BIN)/caleta check
	$(BIN)/pytest -n auto --dist loadfile

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --explicit-package-bases benchmarks templates/*.py .ci/*.py
	for report in $(dir $(wildcard reports/*/assessment.py templates/*/assessment.py)); do $(BIN)/mypy --explicit-package-bases $$report*.py || exit 1; done
	$(BIN)/lint-imports

benchmark: setup
	status=0; for name in builds fits scale cpue; do $(BIN)/python -m benchmarks.$$name || status=1; done; exit $$status

setup: .venv/installed

.venv/installed: requirements.lock pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	$(BIN)/python -m compileall -q --invalidation-mode checked-hash analysis
	touch $@

# Needs uv. The lock holds versions alone, for every platform.
lock:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --no-header --no-annotate --quiet --output-file requirements.lock
