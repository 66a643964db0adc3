# `make run` and `make test` need only Rust, make and a C compiler. docs/development.md has the rest.

CARGO ?= cargo
TEST = $(CARGO) test --locked --workspace
TARGET = $(or $(CARGO_TARGET_DIR),target)
BINARY = $(TARGET)/debug/muster
VENV = .venv
IMAGE_ARGS = $(foreach image,RUST_IMAGE RUNTIME_IMAGE,$(if $($(image)),--build-arg $(image)=$($(image))))
export PATH := $(abspath $(VENV))/bin:$(PATH)

.PHONY: run test test-tools test-users test-cluster test-faults test-deploy test-image conformance corpus
.PHONY: fuzz bench generate lint dist freeze image up down

run:
	$(CARGO) run --locked --package muster -- demo

test:
	$(TEST)
	@echo "Not run: the tests marked 'ignored' above. Each names the make target that runs it."

test-tools: $(VENV)/installed
	$(TEST) -- --ignored tools_

test-users: $(VENV)/installed
	$(CARGO) build --locked --workspace --bins --tests
	pytest --quiet integration-tests/users

test-cluster test-faults test-deploy test-image: export MUSTER_IMAGE = muster:test

test-cluster: $(VENV)/installed corpus test-image
	MUSTER_CORPUS="$(abspath $(CORPUS))" $(TEST) -- --ignored cluster_ --test-threads=1

test-faults: test-image
	MUSTER_TEST_FAULTS=$(or $(FAULTS),105) MUSTER_TEST_SEED=$(or $(SEED),1) $(TEST) -- --ignored faults_ --nocapture

test-deploy: $(VENV)/installed corpus test-image
	MUSTER_CORPUS="$(abspath $(CORPUS))" pytest --quiet integration-tests/deploy

# The real Dockerfile around the binary that the tests have built.
test-image:
	$(TEST) --no-run
	tar -c -C deploy Dockerfile -C "$(abspath $(dir $(BINARY)))" muster | docker build --quiet --tag $(MUSTER_IMAGE) \
	  $(foreach image,RUST_IMAGE RUNTIME_IMAGE,--build-arg $(image)=$(or $(RUNTIME_IMAGE),debian:trixie-slim)) -

conformance: corpus
	MUSTER_CORPUS="$(abspath $(CORPUS))" $(TEST) -- --ignored conformance_

fuzz:
	MUSTER_TEST_ROUNDS=$(or $(ROUNDS),20000) $(TEST) -- files::fuzz extremes::

bench: $(VENV)/installed
	$(CARGO) build --locked --release --package muster
	CORPUS="$(CORPUS)" MUSTER_BINARY=$(TARGET)/release/muster python -m bench $(ONLY)

corpus:
	@test -d "$(CORPUS)/data" || { echo "set CORPUS=DIR (see docs/development.md)" >&2; exit 2; }

generate:
	$(CARGO) run --locked --package muster-codegen

lint: $(VENV)/installed
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	buf lint
	for image in integration-tests/released/*/api.binpb; do buf breaking --against $$image || exit; done
	buf format --diff --exit-code
	ruff check .
	ruff format --check .
	mypy --strict bench
	mypy --strict --ignore-missing-imports --no-warn-return-any examples/python --exclude examples/python/muster

dist:
	$(CARGO) build --locked --release --package muster
	deploy/package $(TARGET)/release/muster dist

# Records this version's stored data and API, which every later one has to honour.
freeze: $(VENV)/installed
	$(TEST) -- --ignored freeze_
	buf build --exclude-source-info -o integration-tests/released/$$($(BINARY) --version | cut -d ' ' -f 2)/api.binpb

image:
	docker build --file deploy/Dockerfile --tag $(or $(MUSTER_IMAGE),muster:local) $(IMAGE_ARGS) .

up: image
	deploy/compose up --detach
	@for try in $$(seq 60); do \
	  deploy/compose exec -T gateway sh -c 'MUSTER_TOKEN=$$MUSTER_PEER_TOKEN muster list assigned_property' \
	    >/dev/null 2>&1 && exit; sleep 1; \
	done; echo "the cluster is not answering: see deploy/compose logs" >&2; exit 1
	@echo "Muster is listening on http://127.0.0.1:$(or $(MUSTER_PORT),7410)"
	@echo 'To call it: export MUSTER_TOKEN=$$(cat $(or $(MUSTER_SECRETS),deploy/secrets)/admin-token)'

down:
	deploy/compose down

$(VENV)/installed: requirements-dev.txt
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --requirement $<
	touch $@
