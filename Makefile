# Every target does its own set-up. docs/install.md says what is fetched and where it goes.

PREFIX  ?= /usr/local
DEPS    ?= $(CURDIR)/.deps
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null)
export DEPS

# Apple's compiler does not look in Homebrew's folders by itself.
ifeq ($(shell uname -s),Darwin)
BREW := $(shell brew --prefix 2>/dev/null)
export CPATH := $(BREW)/include$(if $(CPATH),:$(CPATH))
export LIBRARY_PATH := $(BREW)/lib$(if $(LIBRARY_PATH),:$(LIBRARY_PATH))
endif

GO_BUILD = go build -ldflags '-X github.com/pincer-timetabling/pincer/internal/version.stamp=$(VERSION)'
TEST_ENV = PINCER_HIGHS="$$(scripts/setup.sh highs)" PINCER_PYTHON="$(DEPS)/venv/bin/python"
GO_TEST ?= go test

# The packages whose goroutines share state. The solvers' own loops are left out: each runs on one
# goroutine, and the race detector slows them most.
CONCURRENT = ./host ./plugin/... ./cmd/... ./heuristics ./bounds ./bounds/internal/ledger ./bounds/internal/turns

.PHONY: build veripb run test race lint proto bench install uninstall dist clean help

build: ## Write bin/pincer and bin/pincer-bound
	@scripts/setup.sh cadical
	@CGO_ENABLED=0 $(GO_BUILD) -o bin/pincer ./cmd/pincer
	@CGO_ENABLED=1 $(GO_BUILD) -o bin/pincer-bound ./cmd/pincer-bound
	@highs=$$(scripts/setup.sh highs) && ln -sf "$$highs" bin/
	@if [ -x "$(DEPS)/bin/veripb" ]; then ln -sf "$(DEPS)/bin/veripb" bin/; fi

veripb: ## Write bin/veripb, which pincer verify runs; needs Rust, and some minutes
	@scripts/setup.sh veripb
	@mkdir -p bin && ln -sf "$(DEPS)/bin/veripb" bin/

run: build ## Solve the example to a proved optimum, into out/
	@mkdir -p out
	bin/pincer solve examples/science -o out/science.xlsx --report out/science.html

test: build veripb ## Run every test; PINCER_DATA adds those on the public instances
	@scripts/setup.sh browser office fet slurm python pinned-highs proto apidiff utilities
	@$(TEST_ENV) $(GO_TEST) -count=1 ./...

race: veripb ## Run the tests of the concurrent packages under the race detector
	@scripts/setup.sh browser cadical pinned-highs utilities
	@$(TEST_ENV) GORACE=atexit_sleep_ms=0 $(GO_TEST) -count=1 -race $(CONCURRENT)

lint: ## Vet and lint the Go and Python code
	@scripts/setup.sh cadical python linter
	go vet ./...
	"$(DEPS)/bin/golangci-lint" run --allow-parallel-runners ./...
	"$(DEPS)/venv/bin/ruff" check --quiet .
	"$(DEPS)/venv/bin/ruff" format --quiet --diff .
	@examples/python/generate.sh "$(DEPS)/venv/bin/python"
	"$(DEPS)/venv/bin/mypy"

proto: ## Generate the Go code of the gRPC contract again
	@scripts/setup.sh proto
	cd proto && PATH="$(DEPS)/bin:$$PATH" buf generate

bench: build $(if $(findstring --certificates,$(ARGS)),veripb) ## Race Pincer against its peers; see make bench ARGS=--help
	@scripts/setup.sh python pinned-highs $(if $(findstring --fet,$(ARGS)),fet)
	@go build -o bin/pincer-bench ./bench
	@bin/pincer-bench $(ARGS)

install: build ## Install under PREFIX (/usr/local)
	@scripts/install.sh "$(DESTDIR)$(PREFIX)"

uninstall: ## Remove what install put under PREFIX
	@scripts/install.sh --remove "$(DESTDIR)$(PREFIX)"

dist: build veripb ## Write a self-contained archive into dist/
	@scripts/dist.sh "$(or $(VERSION),devel)"

clean: ## Remove what was built; keep .deps/ and out/
	rm -rf bin dist

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "  make %-10s %s\n", $$1, $$2 }' Makefile
