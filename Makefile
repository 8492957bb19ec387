PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test lint install quality

demo: install
	$(BIN)/mmtm demo

test: install
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.PHONY: try-benchmarks
try-benchmarks: install
	$(BIN)/python .ci/benchmarks.py

# make quality DATA=FOLDER [SAMPLE=200] [SETS=en-hu]
quality: install
	$(BIN)/python benchmarks/quality.py $(or $(DATA),$(error name a folder: make quality DATA=FOLDER)) \
		$(if $(SAMPLE),--sample $(SAMPLE)) $(if $(SETS),--sets '$(SETS)')

install: $(VENV)/installed

$(VENV)/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "mmtm needs Python 3.11+; set PYTHON=")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@
