package boltfile_test

import (
	"errors"
	"io"
	"os"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/boltfile"
)

// writeOld gives the file a fixed time, so that a later write changes it whatever the clock's tick.
func writeOld(name, text string) error {
	old := time.Unix(1e9, 0)
	return errors.Join(os.WriteFile(name, []byte(text), 0o600), os.Chtimes(name, old, old))
}

func TestCheckTellsOutsideChangesFromHarmlessOnes(t *testing.T) {
	for _, c := range []struct {
		name   string
		change func() error
		sound  bool
	}{
		{"untouched", func() error { return nil }, true},
		{"chmod", func() error { return os.Chmod("db", 0o640) }, true},
		{"backup by hard link", func() error { return os.Link("db", "backup") }, true},
		{"overwritten at the same size", func() error { return os.WriteFile("db", []byte("DATA"), 0o600) }, false},
		{"cut short with its time kept", func() error { return writeOld("db", "da") }, false},
		{"replaced by a lookalike", func() error { return errors.Join(writeOld("new", "DATA"), os.Rename("new", "db")) }, false},
		{"deleted", func() error { return os.Remove("db") }, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			if err := writeOld("db", "data"); err != nil {
				t.Fatal(err)
			}
			bystander := boltfile.NewMonitor("db")
			writer := boltfile.NewMonitor("db")
			if err := c.change(); err != nil {
				t.Fatal(err)
			}
			writer.RecordWrite()
			if !writer.Check() {
				t.Error("the owner's own write counts as damage")
			}
			if got := bystander.Check(); got != c.sound {
				t.Errorf("sound: %v, want %v", got, c.sound)
			}
			bystander.RecordWrite()
			if bystander.Damaged() == c.sound {
				t.Error("a later write changed the verdict")
			}
			bystander.Reset()
			if !bystander.Check() {
				t.Error("still damaged after Reset")
			}
		})
	}
}

func TestGuardTakesOnlyAPanicForDamage(t *testing.T) {
	damage := errors.New("damaged")
	m := boltfile.NewMonitor(t.TempDir())
	if err := m.Guard(damage, func() error { return io.EOF }); !errors.Is(err, io.EOF) || m.Damaged() {
		t.Errorf("an ordinary error gave %v, damaged: %v", err, m.Damaged())
	}
	if err := m.Guard(damage, func() error { panic("bad page") }); !errors.Is(err, damage) || !m.Damaged() {
		t.Errorf("a panic gave %v, damaged: %v", err, m.Damaged())
	}
}
