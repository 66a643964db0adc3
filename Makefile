# `make run` and `make test` need only Rust, make and a C compiler.

CARGO ?= cargo
TEST = $(CARGO) test --locked --workspace
VENV = .venv
export PATH := $(abspath $(VENV))/bin:$(PATH)

.PHONY: run test test-tools conformance generate lint

# Serves the demo. Building the workspace, as the tests do, lets the two share their work.
run:
	$(CARGO) build --locked --workspace
	$(or $(CARGO_TARGET_DIR),target)/debug/muster demo

test:
	$(TEST)

# The tests that drive Muster with other people's clients.
test-tools: $(VENV)/installed
	$(TEST) -- --ignored tools_

# The tests against ISO's listings and public data, which are not in this repository.
conformance:
	@test -d "$(CORPUS)/data" || { echo "usage: make conformance CORPUS=DIR (see docs/development.md)" >&2; exit 2; }
	MUSTER_CORPUS="$(abspath $(CORPUS))" $(TEST) -- --ignored conformance_

generate:
	$(CARGO) run --locked --package muster-codegen

lint: $(VENV)/installed
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	buf lint
	buf format --diff --exit-code
	ruff check .
	ruff format --check .

$(VENV)/installed: requirements-dev.txt
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --requirement $<
	touch $@
