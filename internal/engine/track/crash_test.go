package track_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/setup"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
)

const killAtVariable = "STET_TEST_KILL_AT"

// TestMain lets the test's own program be the process that publishes and is killed.
func TestMain(m *testing.M) {
	step, err := strconv.Atoi(os.Getenv(killAtVariable))
	if err != nil {
		os.Exit(m.Run())
	}
	if err := publishAndDie(os.Args[1], int64(step)); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// publishAndDie publishes, and kills its process just before or after one move of a ref. Each move is two steps.
func publishAndDie(dir string, killAt int64) error {
	var steps atomic.Int64
	step := func() {
		if steps.Add(1) == killAt {
			self, _ := os.FindProcess(os.Getpid())
			_ = self.Kill()
			select {}
		}
	}
	disk.Intercept(func(call disk.Call, do func() error) error {
		movesRef := call.Op == disk.OpRename || call.Op == disk.OpRemove
		if movesRef && strings.Contains(call.Path+call.To, "/refs/") {
			step()
			defer step()
		}
		return do()
	})
	s, err := txn.OpenSite(context.Background(), dir, site.Options{})
	if err != nil {
		return err
	}
	_, err = publish.Run(context.Background(), txn.Operator(s, "editor"), publish.Request{Scope: testsite.Scope})
	return err
}

func TestAPublishHappensOnceWhereverItIsKilled(t *testing.T) {
	if testing.Short() {
		t.Skip("this starts a process for each step: make test-all runs it")
	}
	t.Parallel()
	outcomes := map[bool]int{} // by whether the host had the publish
	for step, finished := 1, false; !finished && !t.Failed(); step++ {
		t.Run(fmt.Sprint("step ", step), func(t *testing.T) {
			host := newHost(t, nil)
			p := newPair(t, host, setup.InitOptions{From: host.Bare, Track: true})
			p.save("news/new.yaml", "title: New\n")
			host.Push("Rename", files{"news/launch.yaml": "", "news/start.yaml": launch})
			p.reopen(func(settings string) string {
				child := exec.CommandContext(t.Context(), os.Args[0], p.site.Dir())
				child.Env = append(os.Environ(), fmt.Sprint(killAtVariable, "=", step))
				output, err := child.CombinedOutput()
				finished = err == nil
				if child.ProcessState.ExitCode() > 0 {
					t.Errorf("%v: %s", err, output)
				}
				return settings
			})
			arrived := host.Git("rev-list", "--count", "main") == "3"
			outcomes[arrived]++

			p.save("news/later.yaml", "title: Later\n")
			p.sync()
			if arrived {
				p.wantInStep(3, 1)
				want(t, "the publish's workspace", p.log()[0].Workspace, testsite.Workspace)
			} else {
				p.wantInStep(2, 2)
			}
			check(t, p.publish())
			want(t, "commits with the record", host.Git("rev-list", "--count", "main", "--", "news/new.yaml"), "1")
			want(t, "drafts", len(testsite.Drafts(t, p.site)), 0)
			want(t, "the renamed record's ID", p.idOf("news/start.yaml"), "news/launch")
			want(t, "warnings", p.warnings(), "")
		})
	}
	if outcomes[true] < 2 || outcomes[false] < 2 {
		t.Errorf("the kills did not fall on both sides of the push: %v", outcomes)
	}
}
