package disk_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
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

func TestWriteFileLeavesTheOldOrTheNewAfterAnyFault(t *testing.T) {
	disktest.Each(t, func(t *testing.T, watch func(string) *disktest.Disk) {
		dir := t.TempDir()
		path := filepath.Join(dir, "file")
		must(t, os.WriteFile(path, []byte("old"), 0o644))
		d := watch(dir)
		err := disk.WriteFile(path, []byte("new"), 0o644)
		d.Recover()
		if (err != nil) != d.Struck() {
			t.Errorf("the error is %v, and the fault struck: %v", err, d.Struck())
		}
		if got, _ := os.ReadFile(path); string(got) != "new" && (err == nil || string(got) != "old") {
			t.Errorf("the file holds %q after the error %v", got, err)
		}
		if entries, _ := os.ReadDir(dir); len(entries) > 1 && !errors.Is(err, disktest.ErrStopped) {
			t.Errorf("a temporary file is left: %v", entries)
		}
	})
}

func TestAcknowledgedFoldersMovesAndRemovalsSurvive(t *testing.T) {
	disktest.Each(t, func(t *testing.T, watch func(string) *disktest.Disk) {
		t.Chdir(t.TempDir())
		must(t, os.MkdirAll("from/folder", 0o755))
		must(t, os.Mkdir("other", 0o755))
		must(t, os.WriteFile("from/folder/file", nil, 0o644))
		must(t, os.WriteFile("other/doomed", nil, 0o644))
		d := watch(".")
		made := disk.MkdirAll("a/b", 0o755)
		moved := errors.Join(made, disk.Rename("from/folder", "a/b/folder"))
		removed := disk.Remove("other/doomed")
		d.Recover()
		exists := func(path string) bool { _, err := os.Stat(path); return err == nil }
		if made == nil && !exists("a/b") {
			t.Error("the folder is lost")
		}
		if moved == nil && (!exists("a/b/folder/file") || exists("from/folder")) {
			t.Error("the move is undone")
		}
		if removed == nil && exists("other/doomed") {
			t.Error("the file is back")
		}
	})
}

func TestDiscardSparesWhoeverTookTheNameNext(t *testing.T) {
	t.Chdir(t.TempDir())
	first, err := disk.Create("lock", 0o644)
	must(t, err)
	if _, err := disk.Create("lock", 0o644); !errors.Is(err, fs.ErrExist) {
		t.Fatalf("a second Create gave %v", err)
	}
	must(t, first.MoveTo("ref"))
	must(t, os.WriteFile("lock", nil, 0o644))
	first.Discard()
	_, err = os.Stat("lock")
	must(t, err)
}

func TestAFileWhoseSyncFailedIsNeverMoved(t *testing.T) {
	t.Chdir(t.TempDir())
	file, err := disk.Create("temp", 0o644)
	must(t, err)
	disktest.Watch(t, ".", disktest.IOError, 1)
	if file.Finish() == nil || file.MoveTo("real") == nil {
		t.Error("the failure was forgotten")
	}
}
