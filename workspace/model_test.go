package workspace_test

import (
	"errors"
	"flag"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
)

const modelDefaultRuns = 10

// For a longer search:
//
//	go test ./workspace -run TestModel -model.runs 2000 -model.seed 1000
var (
	modelRuns   = flag.Int("model.runs", modelDefaultRuns, "how many stories each model test tells")
	modelSeed   = flag.Int("model.seed", 1, "the seed of the first story")
	modelSteps  = flag.Int("model.steps", 60, "the length of a story")
	modelShrink = flag.Bool("model.shrink", false, "cut a story that fails down to the steps that matter")
)

// Random users edit and publish in several workspaces. After every step, live
// and every workspace must be just what a small model says, and a refusal must
// be one that the model expects.
func TestModelLosesNoDraftAndKeepsLiveSound(t *testing.T) {
	runModel(t, false, []string{
		"whole publish", "partial publish", "published new", "published modified", "published moved", "published deleted",
		"merged with live", "carried", "swept", "kept", "refused: conflict", "refused: invalid", "refused: denied",
		"update", "discard", "resolve", "edit by hand", "edit by command",
	})
}

// The same, with stages: whatever changes on live under one was approved just so.
func TestModelLetsNothingUnapprovedGoLive(t *testing.T) {
	runModel(t, true, []string{
		"whole publish", "partial publish", "scheduled publish", "approved new", "approved modified", "approved moved", "approved deleted",
		"refused: stage", "approval voided", "edit refused: stage",
	})
}

func runModel(t *testing.T, staged bool, mustHappen []string) {
	t.Parallel()
	tally := map[string]int{}
	for seed := *modelSeed; seed < *modelSeed+*modelRuns; seed++ {
		story := modelStory{seed: seed, staged: staged}
		for step := range *modelSteps {
			story.steps = append(story.steps, step)
		}
		if err := story.tell(t, tally); err != nil {
			if *modelShrink {
				err = story.shrink(t, err)
			}
			t.Errorf("with -model.seed %d: %v", seed, err)
		}
	}
	t.Log(tally)
	for _, what := range mustHappen {
		if tally[what] == 0 && *modelRuns >= modelDefaultRuns {
			t.Errorf("the stories prove too little: %q never happened", what)
		}
	}
}

type modelStory struct {
	seed   int
	staged bool
	steps  []int
}

// A modelFailure ends a story.
type modelFailure struct{ format, text string }

func (f modelFailure) Error() string { return f.text }

func (s modelStory) tell(t *testing.T, tally map[string]int) (err error) {
	m := newModelSite(t, s, tally)
	defer m.close()
	defer func() {
		if fault := recover(); fault != nil {
			failure, ours := fault.(modelFailure)
			if !ours {
				failure = modelFailure{"panic", fmt.Sprintf("panic: %v\n%.1500s", fault, debug.Stack())}
			}
			err = fmt.Errorf("%w\nafter:\n%s", failure, strings.Join(m.log, "\n"))
		}
	}()
	m.start()
	for _, m.step = range s.steps {
		m.takeStep()
	}
	for _, w := range m.workspaces {
		m.resolve(w)
	}
	return nil
}

// shrink leaves out every step that the failure does not need.
func (s modelStory) shrink(t *testing.T, err error) error {
	first, _ := errors.AsType[modelFailure](err)
	for _, size := range []int{16, 8, 4, 2, 1, 1} {
		for end := len(s.steps); end > 0; end -= size {
			shorter := s
			shorter.steps = slices.Delete(slices.Clone(s.steps), max(end-size, 0), end)
			again := shorter.tell(t, map[string]int{})
			if failure, _ := errors.AsType[modelFailure](again); failure.format == first.format {
				s, err = shorter, again
			}
		}
	}
	return err
}
