//go:build unix

package folder

import (
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
)

func TestScanListsEditsInOrderUntilAccepted(t *testing.T) {
	s := newSite(t)
	s.followFiles(files{"a": "1", "d/b": "1", "touched": "1"})
	s.renameSave("a", "2")
	s.renameSave("touched", "1")
	s.move("d", "e")
	s.write("0/empty", "")
	for range 2 {
		s.wantEdits(files{"a": "1 > 2", "d/b": "1 > -", "e/b": "- > 1", "0/empty": "- > "})
	}
	same(t, "order", pathsOf(s.edits()), []content.Path{"0/empty", "a", "d/b", "e/b"})
	s.save()
	s.wantEdits(nil)
	same(t, "Len", s.Len(), 4)
}

func TestAnEditOfTheSameSizeInTheSameInstantIsSeen(t *testing.T) {
	s := newSite(t, live)
	for i := range 40 {
		text := strconv.Itoa(100 + i)
		s.followFiles(files{"a": text})
		s.write("a", "one")
		s.wantEdits(files{"a": text + " > one"})
		s.save()
		s.wantEdits(nil)
		s.write("a", "two")
		s.wantEdits(files{"a": "one > two"})
		s.save()
	}
}

func TestLitterIsNoContentUnlessMirrored(t *testing.T) {
	s := newSite(t)
	s.followFiles(files{"kept~": "1", ".gitignore": "build/", "build/tracked": "1"})
	for _, p := range []string{
		".DS_Store", "d/._a.yaml", "Thumbs.db", ".a.yaml.swp", ".a.yaml.swo", "4913", "a.yaml~", "#a.yaml#", ".#a.yaml",
		"a.yaml___jb_tmp___", "a.yaml.bak", ".git/HEAD", "sub/.git/config", "other/.git", "build/out",
		"kept~", "build/tracked", "4913.yaml", "x~/a", "movie.swf",
	} {
		s.write(p, "2")
	}
	s.wantEdits(files{"kept~": "1 > 2", "build/tracked": "1 > 2", "4913.yaml": "- > 2", "x~/a": "- > 2", "movie.swf": "- > 2"})
}

func TestIgnoreRulesAgreeWithGit(t *testing.T) {
	s := newSite(t)
	s.followFiles(nil)
	s.write(".gitignore", "\ufeff*.log\r\n!keep.log\n# note\n\n/top\nout/\n!out/back\ndocs/*.pdf\n**/cache\nall/**\n!all/but\n"+
		"a/**/z\n{x,y}\n\\#hash\n\\!bang\nspace\\ \ntrailing  \nv[0-9]\nn[[:digit:]]\nq[!a]\n[broken\n")
	s.write("sub/.gitignore", "!again.log\n/local\n")
	for p := range strings.SplitSeq("a.log,keep.log,sub/b.log,sub/again.log,again.log,top,sub/top,out/a,out/back,sub/out,"+
		"docs/a.pdf,docs/deep/a.pdf,sub/docs/a.pdf,cache/a,sub/cache,all/a,all/but,all/d/but,a/z,a/b/c/z,x,#hash,!bang,"+
		"space ,space,trailing,v1,vx,n1,nx,qa,qb,[broken,sub/local,sub/d/local,local,# note", ",") {
		s.write(p, "1")
	}
	s.write("{x,y}", "1")
	git := func(args ...string) string {
		cmd := exec.CommandContext(t.Context(), "git", append([]string{"--git-dir", s.home + "/repo.git", "--work-tree", "."}, args...)...)
		cmd.Dir, cmd.Env = s.at(""), []string{"HOME=" + s.home, "GIT_CONFIG_NOSYSTEM=1"}
		out, err := cmd.Output()
		must(t, err)
		return strings.TrimSuffix(string(out), "\x00")
	}
	var want []content.Path
	for p := range strings.SplitSeq(git("ls-files", "-z", "--others", "--exclude-standard"), "\x00") {
		want = append(want, content.Path(p))
	}
	slices.Sort(want)
	same(t, "new files", pathsOf(s.edits()), want)
}

func TestEditsThatCannotBeSavedAreRefused(t *testing.T) {
	s := newSite(t, func(o *Options) { o.Limits = content.Limits{Record: 4, Asset: 8} })
	s.followFiles(files{"imported.yaml": "over the limit", "grown.yaml": "1"})
	s.renameSave("imported.yaml", "over the limit")
	s.write("grown.yaml", "12345")
	s.write("asset.png", "12345")
	s.write("bad\nname", "1")
	s.write("huge.png", "")
	must(t, os.Truncate(s.at("huge.png"), 1<<40))
	must(t, syscall.Mkfifo(s.at("pipe"), 0o666))
	refused := files{"grown.yaml": "1 > refused", "bad\nname": "- > refused", "huge.png": "- > refused", "pipe": "- > refused"}
	s.save()
	s.wantEdits(refused)
	same(t, "Len", s.Len(), 3)
	s.followFiles(files{"grown.yaml": "2", "asset.png": "12345"})
	s.wantEdits(refused)
}

func TestAnUnreadableFolderIsNotADelete(t *testing.T) {
	if os.Getuid() == 0 {
		t.Skip("root can read everything")
	}
	s := newSite(t)
	s.followFiles(files{"d/a": "1", "b": "1"})
	must(t, os.Chmod(s.at("d"), 0))
	must(t, os.Chmod(s.at("b"), 0))
	defer func() { _ = os.Chmod(s.at("d"), 0o777) }()
	s.wantEdits(files{"d": "- > refused", "d/a": "1 > refused", "b": "1 > refused"})
}
