package importer_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const badModules = "[submodule \"../theme\"]\n\tpath = theme\n"

func (o outcome) wantRefusal(t *testing.T, cause string) {
	t.Helper()
	if o.err == nil || !strings.Contains(o.err.Error(), cause) {
		t.Errorf("got %v, want %q", o.err, cause)
	}
}

func TestAUsersOwnGitSettingsDoNotBreakAnImport(t *testing.T) {
	all := files{"stet.yaml": ownPolicy}
	source := committed(t, all)
	home := write(t, t.TempDir(), files{"hooks/reference-transaction": "#!/bin/sh\nexit 1\n"})
	must(t, os.Chmod(filepath.Join(home, "hooks/reference-transaction"), 0o755))
	write(t, home, files{"config": "[safe]\nbareRepository = explicit\n[core]\nhooksPath = " + home + "/hooks\n"})
	t.Setenv("GIT_CONFIG_GLOBAL", filepath.Join(home, "config"))
	imported(t, source).want(t, all)
}

func TestAnIncompleteCloneIsNamedAsTheCause(t *testing.T) {
	origin := committed(t, files{"stet.yaml": "old"})
	all := files{"stet.yaml": ownPolicy}
	git(t, write(t, origin, all), "commit", "-am", "Mend")
	git(t, origin, "config", "uploadpack.allowFilter", "true")

	shallow := t.TempDir()
	git(t, shallow, "clone", "--depth=1", "file://"+origin, ".")
	imported(t, shallow).want(t, all, "shallow clone")

	partial := t.TempDir()
	git(t, partial, "clone", "--filter=blob:none", "file://"+origin, ".")
	must(t, os.RemoveAll(origin)) // or some versions of Git would fetch the rest from there
	imported(t, partial).wantRefusal(t, "partial clone")
}

func TestAnotherUsersCheckoutIsNamedAsTheCause(t *testing.T) {
	source := committed(t, files{"stet.yaml": ownPolicy})
	t.Setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
	imported(t, source).wantRefusal(t, "belongs to another user")
}

func TestWhatGitFsckRejectsIsNotImported(t *testing.T) {
	imported(t, write(t, t.TempDir(), files{".gitmodules": badModules})).wantRefusal(t, ".gitmodules:2")

	all := files{"stet.yaml": ownPolicy}
	source := committed(t, files{"stet.yaml": ownPolicy, ".gitmodules": badModules})
	git(t, source, "rm", ".gitmodules")
	git(t, source, "commit", "-m", "Remove")
	imported(t, source).wantRefusal(t, "gitmodulesName")

	git(t, source, "branch", "live")
	git(t, source, "update-ref", "refs/stet/format", "HEAD")
	imported(t, source).want(t, all, "badly formed") // a backup
}

func TestAnOldToolsSlipIsOnlyWarnedOf(t *testing.T) {
	all := files{"stet.yaml": ownPolicy}
	source := committed(t, all)
	const by = " editor <editor@example.org> 1 +00000\n"
	text := "tree " + git(t, source, "rev-parse", "HEAD:") + "\nauthor" + by + "committer" + by + "\nStart\n"
	file := filepath.Join(write(t, t.TempDir(), files{"commit": text}), "commit")
	git(t, source, "update-ref", "HEAD", git(t, source, "hash-object", "-w", "--literally", "-t", "commit", file))
	imported(t, source).want(t, all, "badTimezone")
}
