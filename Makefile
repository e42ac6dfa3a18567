VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64
LINTER = github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
LDFLAGS = -s -w -X github.com/stet-content/stet/internal/front/api.version=$(VERSION)
# The race detector needs a C compiler. Without one the tests still run.
RACE = $(if $(filter 1,$(shell go env CGO_ENABLED)),-race)

.PHONY: build demo test test-all lint bench bench-quick soak promises dist clean

build:
	CGO_ENABLED=0 go build -ldflags '$(LDFLAGS)' -o bin/stet ./cmd/stet

demo: build
	@PATH="$(CURDIR)/bin:$$PATH" sh scripts/demo.sh

# Most tests wait for a process or a disk, so more run at once than there are cores.
test:
	go test -short -parallel 4 ./...

test-all:
	go test $(RACE) -timeout 1h ./...

lint:
	go vet ./...
	go run $(LINTER) run

# BENCH holds options for the table, such as BENCH='-dir /var/tmp/sites -rows publish,read'.
# With options, the Go benchmarks are left out.
bench: build
	go run ./internal/dev/bench -stet bin/stet $(BENCH)
	$(if $(BENCH),,go test -run '^$$' -bench 'MergeGrowth|RecordLog|Push|APageOf' -benchtime 3x ./internal/format/record ./internal/change/history ./internal/front/server ./internal/front/review)

# The comparisons with git on one site of 10,000 records, in a few minutes.
bench-quick: build
	go run ./internal/dev/bench -stet bin/stet -sizes 10k -rounds 11 -rows init,version,create,status,crash,offline,publish,process,read $(BENCH)

# SOAK holds options for the kills, such as SOAK='-kill.seed 7'.
# ORACLE holds those for the oracle, whose seeds start at today's date so that each soak plays new stories.
soak:
	go test -count 1 -v -timeout 1h -parallel 4 ./internal/dev/oracle -run TestOutcomes -oracle.time 3m -oracle.steps 30 -oracle.seed $$(date +%y%m%d000) $(ORACLE)
	go test -count 1 -v -timeout 1h -parallel 4 ./cmd/stet -run 'TestKill$$' -kill.rounds 1000 $(SOAK)
	go test -count 1 -v $(RACE) ./cmd/stet -run 'TestCrowd$$|TestLimits$$' -crowd.waves 10 -limits.asset
	go test -count 1 -timeout 1h ./workspace -run TestNoFaultLosesOrSplitsAnOperation -faults.all

promises:
	STET_RECORD=1 go test -count 1 -run Kept ./cmd/stet ./internal/front/server ./internal/dev/promise

dist:
	@VERSION='$(VERSION)' LDFLAGS='$(LDFLAGS)' PLATFORMS='$(PLATFORMS)' sh scripts/dist.sh

clean:
	rm -rf bin dist
