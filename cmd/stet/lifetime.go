package main

import (
	"errors"
	"strconv"
	"strings"
	"time"
)

// A lifetime is the value of --ttl: a positive duration, which may be in days.
type lifetime time.Duration

func (l *lifetime) Set(text string) error {
	d, err := time.ParseDuration(text)
	if days, ok := strings.CutSuffix(text, "d"); ok {
		var n uint64
		n, err = strconv.ParseUint(days, 10, 16)
		d = time.Duration(n) * 24 * time.Hour
	}
	if err != nil || d <= 0 {
		return errors.New("give a length of time, such as 30m, 12h or 7d")
	}
	*l = lifetime(d)
	return nil
}

func (l *lifetime) String() string {
	if *l == 0 {
		return ""
	}
	return strings.Replace(time.Duration(*l).String(), "h0m0s", "h", 1)
}

func (*lifetime) Type() string { return "DURATION" }
