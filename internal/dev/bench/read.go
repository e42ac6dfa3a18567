package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	readers      = 4
	readsPerTurn = 4000
)

// serveFiles is what Stet's reads are measured against. Like the daemon, it has a process to itself.
func serveFiles(ctx context.Context, dir string) error {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	fmt.Printf("http://%s\n", listener.Addr())
	context.AfterFunc(ctx, func() { listener.Close() })
	err = http.Serve(listener, http.FileServer(http.Dir(dir)))
	if ctx.Err() != nil {
		return nil // it was asked to stop
	}
	return err
}

var transport = &http.Transport{MaxIdleConnsPerHost: readers, DisableCompression: true}

// get replaces body with what a URL answers.
func (s *site) get(url string, body *bytes.Buffer) error {
	request, err := http.NewRequestWithContext(s.ctx, http.MethodGet, url, nil)
	if err != nil {
		return err
	}
	request.Header.Set("Authorization", "Bearer "+s.token)
	response, err := transport.RoundTrip(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	body.Reset()
	_, err = body.ReadFrom(response.Body)
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("%s: %s", url, response.Status)
	}
	return err
}

// reading asks for records at random from all of the site.
func (s *site) reading(base string) timing {
	return func() (time.Duration, error) {
		var group errgroup.Group
		began := time.Now()
		for range readers {
			group.Go(func() error {
				var body bytes.Buffer
				for range readsPerTurn / readers {
					n := rand.IntN(s.records)
					if err := s.get(base+s.path(n), &body); err != nil {
						return err
					}
					if body.Len() < leastRecordSize || !bytes.Contains(body.Bytes(), []byte("Article "+strconv.Itoa(n)+":")) {
						return fmt.Errorf("%s%s is not that record", base, s.path(n))
					}
				}
				return nil
			})
		}
		err := group.Wait()
		return time.Since(began), err
	}
}

// whilePublishing takes a timing while publishes run one after another.
func (s *site) whilePublishing(measured timing) timing {
	return func() (time.Duration, error) {
		busy, stop := context.WithCancel(s.ctx)
		var group errgroup.Group
		group.Go(func() (err error) {
			for err == nil && busy.Err() == nil {
				_, err = s.publishOne()
			}
			return err
		})
		took, err := measured()
		stop()
		return took, errors.Join(err, group.Wait())
	}
}

func measureReads(r *run) (err error) {
	s, err := r.served(medium)
	if err != nil {
		return err
	}
	self, err := os.Executable()
	if err := errors.Join(err, s.reset(mine)); err != nil {
		return err
	}
	files, err := startServer(exec.Command(self, "-serve-files", s.liveFolder()))
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, files.stop()) }()
	report := func(measure string, reads timing, least float64) error {
		took, against, err := medians(r.rounds, reads, s.reading(files.url+"/"))
		if err == nil {
			stet := readsPerTurn / took.Seconds()
			plain := readsPerTurn / against.Seconds()
			r.table.add(measure, fmt.Sprintf("%.0f/s", stet), fmt.Sprintf("%.0f/s", plain),
				fmt.Sprintf("%.2f× as many", stet/plain), fmt.Sprint("≥ ", least), stet/plain >= least)
		}
		return err
	}
	records := s.reading(s.daemon.url + "/api/v1/records/")
	if err := report("Reading records over HTTP against `http.FileServer`, "+medium.title, records, 1); err != nil {
		return err
	}
	return report("The same during constant publishing", s.whilePublishing(records), 0.7)
}

var heapInUse = regexp.MustCompile(`(?m)^go_memstats_heap_inuse_bytes (.*)$`)

// measureHeap reads the heap of a daemon that has worked and been read from. It
// forces no collection: that is the daemon's to do.
func measureHeap(r *run) error {
	s, err := r.served(large)
	if err != nil {
		return err
	}
	if err := s.openFolder(); err != nil {
		return err
	}
	work := func() (time.Duration, error) {
		c, err := s.round(opened, throughAPI)
		return c.publish, err
	}
	if _, err := interleave(r.rounds, work, s.reading(s.daemon.url+"/api/v1/records/")); err != nil {
		return err
	}
	const rest = 5 * time.Second
	time.Sleep(rest)
	var metrics bytes.Buffer
	if err := s.get(s.daemon.url+"/metrics", &metrics); err != nil {
		return err
	}
	found := heapInUse.FindStringSubmatch(metrics.String())
	if found == nil {
		return errors.New("the metrics do not give the heap")
	}
	heap, err := strconv.ParseFloat(found[1], 64)
	r.table.memory("The daemon's heap at rest, "+large.title+" with an open folder", heap, 150)
	return err
}
