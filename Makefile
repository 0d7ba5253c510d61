# The build tags of the oracles that need a C library.
TAGS := glpk,clp
LINTER_VERSION := v2.15.0
LINTER := .tools/golangci-lint

.PHONY: build test deps vet lint clean

build: ## condg and every plugin whose library is installed, into bin/
	@scripts/build.sh

test: deps vet lint ## install what is missing, then run every check
	go test -tags $(TAGS) ./...

deps:
	@scripts/install-packages.sh
	@scripts/install-linter.sh $(LINTER_VERSION)

vet: deps
	go build ./...
	go vet ./...
	go build -tags $(TAGS) ./...
	go vet -tags $(TAGS) ./...

lint: deps
	$(LINTER) run --build-tags $(TAGS) ./...

clean:
	rm -rf bin
