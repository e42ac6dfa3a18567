package oracle

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

var (
	stetFlag   = flag.String("oracle.stet", "", "the stet `program` to judge (default: built from this tree)")
	seedFlag   = flag.Uint64("oracle.seed", 1, "the first story's seed")
	runsFlag   = flag.Int("oracle.runs", 0, "how many stories to play (default: 4 with -short, else 20; 1 with -oracle.seed)")
	timeFlag   = flag.Duration("oracle.time", 0, "play stories until this much time has passed")
	stepsFlag  = flag.Int("oracle.steps", 15, "the steps in each story")
	skipFlag   = flag.String("oracle.skip", "", "the `steps` to leave out, such as 1,4")
	onlyFlag   = flag.String("oracle.only", "", "the `checks` that count, such as lost,bytes (default: all)")
	shrinkFlag = flag.Bool("oracle.shrink", false, "leave out the steps that a failing story does not need")
	storyFlag  = flag.Bool("oracle.story", false, "print the stories that pass, too")
)

func TestOutcomes(t *testing.T) {
	config := Config{Stet: program(t), Steps: *stepsFlag}
	for word := range strings.FieldsFuncSeq(*skipFlag, isComma) {
		n, err := strconv.Atoi(word)
		if err != nil {
			t.Fatalf("-oracle.skip: %v", err)
		}
		config.Skip = append(config.Skip, n)
	}
	for word := range strings.FieldsFuncSeq(*onlyFlag, isComma) {
		if !slices.Contains(Checks, Check(word)) {
			t.Fatalf("-oracle.only: %s is none of %v", word, Checks)
		}
		config.Only = append(config.Only, Check(word))
	}

	// Stories wait for the daemon and the clock, so several are played at once.
	players := flag.Lookup("test.parallel").Value.(flag.Getter).Get().(int)
	seeds := make(chan uint64)
	counts := map[string]int{}
	var mutex sync.Mutex
	var group sync.WaitGroup
	for range players {
		group.Go(func() {
			for seed := range seeds {
				config := config
				config.Seed = seed
				t.Run(fmt.Sprint("seed-", seed), func(t *testing.T) {
					report := play(t, config)
					mutex.Lock()
					defer mutex.Unlock()
					counts["story"]++
					for what, n := range report.Counts {
						counts[what] += n
					}
				})
			}
		})
	}
	deadline := time.Now().Add(*timeFlag)
	for n := 0; n < runs() || time.Now().Before(deadline); n++ {
		seeds <- *seedFlag + uint64(n)
	}
	close(seeds)
	group.Wait()

	for _, what := range slices.Sorted(maps.Keys(counts)) {
		t.Logf("%6d  %s", counts[what], what)
	}
	// A program that refused everything would keep every promise.
	if counts["story"] > 1 && counts["commit on live"] < counts["story"] {
		t.Errorf("%d stories made only %d commits on live", counts["story"], counts["commit on live"])
	}
}

func isComma(r rune) bool { return r == ',' }

func runs() int {
	seedGiven := false
	flag.Visit(func(f *flag.Flag) { seedGiven = seedGiven || f.Name == "oracle.seed" })
	switch {
	case *runsFlag > 0:
		return *runsFlag
	case seedGiven:
		return 1
	case testing.Short():
		return 4
	}
	return 20
}

// play plays one story, and prints it if it fails.
func play(t *testing.T, config Config) Report {
	report, err := Run(config, t.TempDir())
	if len(report.Faults) > 0 && *shrinkFlag {
		config, report = Shrink(config, report, t.TempDir)
	}
	if err != nil || len(report.Faults) > 0 || *storyFlag {
		t.Logf("\n%s", strings.Join(report.Story, "\n"))
	}
	if err != nil {
		t.Errorf("seed %d could not be played: %v", config.Seed, err)
	}
	for _, fault := range report.Faults {
		t.Errorf("seed %d, step %d: %s", config.Seed, report.Steps, fault)
	}
	if t.Failed() {
		t.Logf("to play it again, run: %s", replay(config))
	}
	return report
}

func replay(config Config) string {
	line := fmt.Sprintf("go test ./internal/dev/oracle -run Outcomes -oracle.seed %d -oracle.steps %d", config.Seed, config.Steps)
	commas := strings.NewReplacer("[", "", "]", "", " ", ",")
	if len(config.Skip) > 0 {
		line += " -oracle.skip " + commas.Replace(fmt.Sprint(config.Skip))
	}
	if len(config.Only) > 0 {
		line += " -oracle.only " + commas.Replace(fmt.Sprint(config.Only))
	}
	if *stetFlag != "" {
		line += " -oracle.stet " + config.Stet
	}
	return line
}

// program returns the absolute path of the stet to judge.
func program(t *testing.T) string {
	if _, err := os.Stat("/bin/sh"); err != nil {
		t.Skip("hints are pasted into /bin/sh, which is not here")
	}
	if *stetFlag != "" {
		path, err := filepath.Abs(*stetFlag)
		if err != nil {
			t.Fatal(err)
		}
		return path
	}
	// This package imports none of Stet, so go test learns what its cached result rests on
	// only from the files that the test looks at.
	err := filepath.Walk("../../..", func(_ string, info os.FileInfo, err error) error {
		if err == nil && info.Name() == ".git" && info.IsDir() {
			return filepath.SkipDir
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "stet")
	if output, err := exec.Command("go", "build", "-o", path, "../../../cmd/stet").CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, output)
	}
	return path
}
