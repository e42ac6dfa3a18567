package pktline

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
)

func TestASectionIsWrittenAsGitWritesIt(t *testing.T) {
	if got := string(Section("ok", "é")); got != "0007ok\n0007é\n0000" {
		t.Errorf("%q", got)
	}
}

func TestReadSection(t *testing.T) {
	for _, c := range []struct {
		input string
		want  []string
		err   error
	}{
		{"0000", nil, nil},
		{"0007ok\n0006no0000rest", []string{"ok", "no"}, nil},
		{"00040000", []string{""}, nil},
		{"", nil, io.EOF},
		{"0007ok\n", []string{"ok"}, io.EOF},
		{"00", nil, io.ErrUnexpectedEOF},
		{"0009ok", nil, io.ErrUnexpectedEOF},
	} {
		got, err := ReadSection(strings.NewReader(c.input))
		if !slices.Equal(got, c.want) || !errors.Is(err, c.err) {
			t.Errorf("%q: got %q, %v", c.input, got, err)
		}
	}
	for _, badLength := range []string{"0003", "zzzz", "-005a"} {
		if _, err := ReadSection(strings.NewReader(badLength + "0000")); err == nil {
			t.Errorf("%q was accepted", badLength)
		}
	}
}
