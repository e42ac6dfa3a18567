// Bench measures Stet beside git and prints the tables of docs/internals/benchmarks.md.
// It checks the result of everything that it times.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

// A measure gives one or more rows of the table.
type measure struct {
	name string
	run  func(*run) error
}

// Those that give a peak go first, because Linux counts a parent's memory into its child's.
var measures = []measure{
	{"init", measureInit},
	{"index", measureIndex},
	{"version", measureVersion},
	{"create", measureCreate},
	{"status", measureStatus},
	{"crash", measureCrash},
	{"offline", measureOffline},
	{"publish", measurePublish},
	{"process", measureProcess},
	{"worktree", measureWorkTree},
	{"growth", measureGrowth},
	{"heap", measureHeap},
	{"read", measureReads},
	{"watch", measureWatch},
	{"bulk", measureBulk},
	{"variants", measureVariants},
	{"push", measurePush},
	{"intake", measureIntake},
	{"creep", measureCreep},
}

// A run is one invocation: its options, the sites that it has touched, and its results.
type run struct {
	ctx       context.Context
	stet, dir string
	sizes     []shape // those that are compared with git
	rounds    int
	publishes int
	sites     map[shape]*site
	table     table
}

func main() {
	log.SetFlags(log.Ltime)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	r := &run{ctx: ctx, sites: map[shape]*site{}}
	flag.StringVar(&r.stet, "stet", "bin/stet", "the `binary` to measure")
	flag.StringVar(&r.dir, "dir", "", "keep the generated sites in this `folder`, and reuse those that are there")
	flag.IntVar(&r.rounds, "rounds", 21, "timings for each median; slow measures take a quarter as many")
	flag.IntVar(&r.publishes, "publishes", 2000, "publishes in a row for the measure creep")
	rows := flag.String("rows", names(measures, measure.String), "the measures to take")
	sizes := flag.String("sizes", names(compared, shape.String), "the sites to compare with git")
	files := flag.String("serve-files", "", "only serve a `folder` with http.FileServer, as the measure read does")
	flag.Parse()

	var err error
	if *files != "" {
		err = serveFiles(ctx, *files)
	} else {
		err = r.measureAll(*rows, *sizes)
	}
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func (m measure) String() string { return m.name }

// measureAll takes the chosen measures, and prints the table even if one fails.
func (r *run) measureAll(rows, sizes string) (err error) {
	chosen, rowsErr := choose(measures, rows, measure.String)
	r.sizes, err = choose(compared, sizes, shape.String)
	if err := errors.Join(rowsErr, err); err != nil {
		return err
	}
	if r.rounds < 1 || r.publishes < 10 {
		return errors.New("give at least 1 round and 10 publishes")
	}
	if r.dir == "" {
		if r.dir, err = os.MkdirTemp("", "stet-bench-"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(r.dir)) }()
	}
	if r.stet, err = filepath.Abs(r.stet); err != nil {
		return err
	}
	if r.dir, err = filepath.Abs(r.dir); err != nil {
		return err
	}
	defer func() {
		for _, s := range r.sites {
			err = errors.Join(err, s.stop())
		}
	}()
	defer r.table.print(r.ctx, os.Stdout, time.Now())
	for _, m := range chosen {
		log.Println("measuring", m)
		if err := m.run(r); err != nil {
			return fmt.Errorf("%s: %w", m, err)
		}
	}
	return nil
}

func (r *run) slowRounds() int { return max(r.rounds/4, 1) }

// largestUpTo returns the largest chosen size that is no larger than most, or else the smallest there is.
func (r *run) largestUpTo(most shape) shape {
	largest := small
	for _, size := range r.sizes {
		if size.records > largest.records && size.records <= most.records {
			largest = size
		}
	}
	return largest
}

func names[T any](all []T, name func(T) string) string {
	var list []string
	for _, one := range all {
		list = append(list, name(one))
	}
	return strings.Join(list, ",")
}

// choose returns the items of all that a comma-separated list names, in the order of all.
func choose[T any](all []T, list string, name func(T) string) ([]T, error) {
	wanted := strings.Split(list, ",")
	for _, text := range wanted {
		if !slices.ContainsFunc(all, func(one T) bool { return name(one) == text }) {
			return nil, fmt.Errorf("%q is not one of %s", text, names(all, name))
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(one T) bool { return !slices.Contains(wanted, name(one)) }), nil
}
