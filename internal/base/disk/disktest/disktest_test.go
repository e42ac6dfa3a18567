package disktest_test

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/disk/disktest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		return "absent"
	}
	return string(data)
}

func create(t *testing.T, path, text string) *disk.File {
	t.Helper()
	file, err := disk.Create(path, 0o644)
	must(t, err)
	_, err = file.Write([]byte(text))
	must(t, err)
	return file
}

func TestAPowerCutLosesExactlyWhatWasNotSynced(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"replaced", "removed"} {
		must(t, os.WriteFile(name, []byte("old"), 0o644))
	}
	d := disktest.Watch(t, ".", disktest.PowerCut, 0)
	must(t, disk.WriteFile("durable", []byte("new"), 0o644))
	defer create(t, "name-only", "new").Discard()
	must(t, disk.SyncDir("."))
	must(t, create(t, "content-only", "new").Finish())
	must(t, create(t, "temp", "new").MoveTo("replaced"))
	must(t, disk.Unlink("removed"))
	must(t, disk.Mkdir("folder", 0o755))
	must(t, disk.WriteFile("folder/file", []byte("new"), 0o644))
	d.Recover()

	for path, want := range map[string]string{
		"durable": "new", "name-only": "", "content-only": "absent", "temp": "absent",
		"replaced": "old", "removed": "old", "folder/file": "absent",
	} {
		if got := contents(path); got != want {
			t.Errorf("%s holds %q, want %q", path, got, want)
		}
	}
}

func TestAReorderedCutKeepsAPointerAndLosesItsData(t *testing.T) {
	t.Chdir(t.TempDir())
	d := disktest.Watch(t, ".", disktest.ReorderedCut, 0)
	must(t, create(t, "a", "data").MoveTo("data"))
	must(t, create(t, "b", "pointer").MoveTo("pointer"))
	d.Recover()
	if data, pointer := contents("data"), contents("pointer"); data != "absent" || pointer != "pointer" {
		t.Errorf("data is %q and pointer is %q", data, pointer)
	}
}

func TestFaultsLastAsLongAsTheRealOnes(t *testing.T) {
	for fault, want := range map[disktest.Fault][2]error{
		disktest.IOError:  {syscall.EIO, nil},
		disktest.DiskFull: {syscall.ENOSPC, syscall.ENOSPC},
		disktest.Kill:     {disktest.ErrStopped, disktest.ErrStopped},
	} {
		dir := t.TempDir()
		d := disktest.Watch(t, dir, fault, 1)
		must(t, disk.WriteFile(filepath.Join(t.TempDir(), "elsewhere"), nil, 0o644))
		for i := range want {
			if err := disk.WriteFile(filepath.Join(dir, "file"), nil, 0o644); !errors.Is(err, want[i]) {
				t.Errorf("%s, write %d: got %v, want %v", fault, i+1, err, want[i])
			}
		}
		d.Recover()
		must(t, disk.WriteFile(filepath.Join(dir, "file"), nil, 0o644))
	}
}
