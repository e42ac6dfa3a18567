package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/stet-content/stet/workspace"
)

// mostGrowth is how much more a request may cost on a larger or older site.
const mostGrowth = 1.5

func measureGrowth(r *run) error {
	return errors.Join(
		r.compareWithSmall("100,000 against 1,000", large, mine),
		r.compareWithSmall("the same with an open folder each", large, opened),
		r.compareWithSmall("100,000 with 200 workspaces and 50,000 past publishes against 1,000 without", aged, mine),
	)
}

// compareWithSmall times the steps of a round on a site against the same on the smallest.
func (r *run) compareWithSmall(title string, grown shape, name workspace.Name) error {
	var sides []func() (cost, error)
	for _, size := range []shape{grown, small} {
		s, err := r.served(size)
		if err == nil && name == opened {
			err = s.openFolder()
		}
		if err != nil {
			return err
		}
		sides = append(sides, func() (cost, error) { return s.round(name, throughAPI) })
	}
	costs, err := interleave(r.rounds, sides...)
	if err != nil {
		return err
	}
	after, before := medianCost(costs[0]), medianCost(costs[1])
	r.table.costs("Publish, "+title, after.publish, before.publish, mostGrowth)
	r.table.costs("Save, "+title, after.save, before.save, mostGrowth)
	r.table.costs("Status, "+title, after.status, before.status, mostGrowth)
	return nil
}

func medianCost(costs []cost) cost {
	var saves, statuses, publishes []time.Duration
	for _, c := range costs {
		saves = append(saves, c.save)
		statuses = append(statuses, c.status)
		publishes = append(publishes, c.publish)
	}
	return cost{save: median(saves), status: median(statuses), publish: median(publishes)}
}

func measureBulk(r *run) error {
	s, err := r.served(medium)
	if err != nil {
		return err
	}
	many, few, err := medians(min(r.slowRounds(), 3), s.publishingAtOnce(10_000), s.publishingAtOnce(1000))
	if err == nil {
		r.table.costs("Publishing 10,000 changes against 1,000", many, few, 11)
	}
	return err
}

// publishingAtOnce times one publish of many changes. To save time, git makes
// the edits on a branch, which then becomes a workspace.
func (s *site) publishingAtOnce(changes int) timing {
	return func() (time.Duration, error) {
		base, err := s.repo().run(s.ctx, "rev-parse", "live")
		if err != nil {
			return 0, err
		}
		name := workspace.Name(fmt.Sprintf("bulk-%x", rand.Uint64()))
		files := s.revise(changes)
		edit := commit{branch: string(name), from: base, message: "Edit\n", files: slices.Values(files)}
		if err := s.repo().add(s.ctx, slices.Values([]commit{edit}), asEdits); err != nil {
			return 0, err
		}
		if _, err := ask(s, workspace.CreateWorkspace{Name: name}); err != nil {
			return 0, err
		}
		took, err := throughAPI(s, name)
		if err != nil {
			return 0, err
		}
		_, err = ask(s, workspace.DeleteWorkspace{Name: name})
		return took, errors.Join(err, s.expectLive(base, files))
	}
}

// measureCreep checks that publishes do not get slower as they pile up. It
// publishes without a pause, so that packing has to keep up.
func measureCreep(r *run) error {
	s, err := r.served(small)
	if err != nil {
		return err
	}
	if err := s.reset(mine); err != nil {
		return err
	}
	times := make([]time.Duration, r.publishes)
	for i := range times {
		if times[i], err = s.publishOne(); err != nil {
			return err
		}
	}
	tenth := len(times) / 10
	r.table.costs(fmt.Sprintf("The last tenth of %d publishes in a row against the first", len(times)),
		median(times[len(times)-tenth:]), median(times[:tenth]), mostGrowth)

	const mostFiles = 5000
	files, err := s.objectFiles()
	r.table.add("Loose objects and packs straight after those", strconv.Itoa(files), "", "", fmt.Sprint("≤ ", mostFiles), files <= mostFiles)
	return err
}

// publishOne edits one record, and times its publish.
func (s *site) publishOne() (time.Duration, error) {
	files := s.revise(1)
	if _, err := s.save(mine, files); err != nil {
		return 0, err
	}
	took, err := throughAPI(s, mine)
	return took, errors.Join(err, expectFiles(s.liveFolder(), files))
}

// objectFiles counts the loose objects and the packs.
func (s *site) objectFiles() (int, error) {
	counts, err := s.repo().run(s.ctx, "count-objects", "-v")
	total := 0
	for line := range strings.Lines(counts) {
		name, text, _ := strings.Cut(strings.TrimSpace(line), ": ")
		if name == "count" || name == "packs" {
			n, parseErr := strconv.Atoi(text)
			total += n
			err = errors.Join(err, parseErr)
		}
	}
	return total, err
}
