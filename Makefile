VERSION ?= $(shell git describe --tags --dirty 2>/dev/null)
LINTER = github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
LDFLAGS = -s -w -X github.com/stet-content/stet/internal/api.version=$(VERSION)

.PHONY: build test lint demo clean

build:
	CGO_ENABLED=0 go build -ldflags '$(LDFLAGS)' -o bin/stet ./cmd/stet

test:
	go test -race ./...

lint:
	go vet ./...
	go run $(LINTER) run

demo: build
	@PATH="$(CURDIR)/bin:$$PATH" sh scripts/demo.sh

clean:
	rm -rf bin dist
