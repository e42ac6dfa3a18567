//go:build linux

package main

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"flag"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/stet-content/stet/internal/front/pktline"
)

var limitsAsset = flag.Bool("limits.asset", false, "have TestLimits take in an asset of over 100 MiB too, which is slow")

// No process here, git included, can have this much memory, so a file of this
// size is refused without being held.
const memoryCap = 256 << 20

// An excess is a file that is past one limit.
type excess struct {
	file, limit string
	text        string // or, if this is empty, memoryCap bytes of zeros that take no room
}

// excesses is a function because every stet that the tests start is this binary, and would pay for a variable.
func excesses() []excess {
	return []excess{
		{"huge.yaml", "record", ""},
		{"huge.md", "record", ""},
		{"huge.bin", "asset", ""},
		{"deep.yaml", "nesting", "a: " + strings.Repeat("[", 101) + strings.Repeat("]", 101) + "\n"},
		{"deeper.yaml", "nesting", "a: " + strings.Repeat("[", 1<<20) + "\n"},
		{"deepest.yaml", "nesting", strings.Repeat("- ", 1<<19) + "x\n"},
		{"bomb.yaml", "aliases", aliasBomb(30)},
	}
}

// aliasBomb returns a record that expands ninefold at each level.
func aliasBomb(levels int) string {
	text := "a0: &a0 [text]\n"
	for i := range levels {
		text += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 9))
	}
	return text
}

func (e excess) tooLarge() bool { return e.text == "" }

// named matches the file and its limit, which is in the message or in a hint that the next files may share.
func (e excess) named() string {
	return regexp.QuoteMeta(e.file) + `:(.* |(.* limit .*\n)+hint: .*limits\.)` + e.limit
}

// capped is a shell whose programs have a limit on their memory.
type capped struct {
	shell
	path string
}

// plainProgram returns a PATH with a stet that has no race detector, whose shadow memory no cap allows.
func plainProgram(t *testing.T) string {
	if info, _ := debug.ReadBuildInfo(); !slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		return os.Getenv("PATH")
	}
	dir := t.TempDir()
	if out, err := exec.Command("go", "build", "-o", dir, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return dir + ":" + os.Getenv("PATH")
}

func (c capped) script(text string) *exec.Cmd {
	// Threads' stacks count too, so they are kept small and few.
	cmd := c.command("sh", "-ec", fmt.Sprintf("ulimit -s 1024; ulimit -d %d; %s", memoryCap>>10, text))
	cmd.Env = append(cmd.Env, "PATH="+c.path, "GOMAXPROCS=2")
	return cmd
}

// says requires that a script exits with code, and prints a match for each pattern.
func (c capped) says(code int, script string, patterns ...string) {
	c.Helper()
	cmd := c.script(script)
	out, _ := cmd.CombinedOutput()
	ok := cmd.ProcessState.ExitCode() == code && !crashed.Match(out)
	for _, pattern := range patterns {
		ok = ok && regexp.MustCompile(pattern).Match(out)
	}
	if !ok {
		c.Errorf("%s\nexited with %d, want %d and %q:\n%.1500s", script, cmd.ProcessState.ExitCode(), code, patterns, out)
	}
}

func (c capped) create(dir string, files ...excess) (named []string) {
	c.Helper()
	for _, e := range files {
		if !e.tooLarge() {
			c.must(c.put(dir+"/"+e.file, e.text))
		} else {
			c.must(c.put(dir+"/"+e.file, "---\ntitle: Huge\n---\n"))
			c.must(os.Truncate(filepath.Join(c.dir, dir, e.file), memoryCap))
		}
		named = append(named, e.named())
	}
	return named
}

// site makes one, and returns the check that live has not moved since.
func (c capped) site() (unchanged func()) {
	c.says(0, "stet init site --sample; stet -C site workspace create spring; stet -C site token create admin >token")
	before := c.exits(0, "git", "-C", "site/repo.git", "rev-parse", "live")
	return func() {
		if c.exits(0, "git", "-C", "site/repo.git", "rev-parse", "live") != before {
			c.Errorf("live has moved")
		}
	}
}

// daemon returns its URL and an admin's token. It must outlive the test.
func (c capped) daemon() (url, token string) {
	d, url := c.serve(c.script("exec stet -C site serve --listen 127.0.0.1:0"))
	c.Cleanup(func() {
		if err := d.end(syscall.SIGTERM); err != nil {
			c.Errorf("the daemon ended with %v:\n%.1500s", err, &d.log)
		}
	})
	return url, strings.TrimSpace(c.exits(0, "cat", "token"))
}

// The sizes are refused by every way in. A record that is too deep or expands
// too far is a broken draft like any other: it is kept, and never published.
func TestLimits(t *testing.T) {
	t.Parallel()
	large, broken := excesses()[:3], excesses()[3:]
	shared := capped{newShell(t), plainProgram(t)}
	history := shared.history(large, broken)

	for name, test := range map[string]func(capped){
		"the cap holds": func(c capped) {
			c.says(1, fmt.Sprint("dd if=/dev/zero of=/dev/null count=1 bs=", memoryCap), "memory|alloc")
		},
		"folder": func(c capped) {
			defer c.site()()
			named := c.create("site/workspaces/spring", excesses()...)
			c.says(0, "stet -C site status -w spring", named...)
			c.says(5, "stet -C site publish -w spring", named...)
			c.daemon()
			c.says(5, "stet -C site publish -w spring", named...)
		},
		"command": func(c capped) {
			defer c.site()()
			c.create(".", excesses()...)
			c.commands("stet -C site")
			url, token := c.daemon()
			c.commands("STET_TOKEN=" + token + " stet --server " + url)
		},
		"API": func(c capped) {
			defer c.site()()
			url, token := c.daemon()
			for _, e := range excesses() {
				c.request(url+"/api/v1/assets/"+e.file+"?workspace=spring", "PUT", token, e)
			}
			c.request(url+"/api/v1/records/huge.yaml?workspace=spring", "PUT", token, large[0])
			c.request(url+"/api/v1/records/launch?workspace=spring", "PATCH", token, large[0])
			c.request(url+"/api/v1/commands/set", "POST", token, large[0])
			c.request(url+"/api/v1/commands/save", "POST", token, large[2])
			c.says(5, "stet -C site publish -w spring", namesOf(broken)...)
		},
		"push": func(c capped) {
			c.says(0, "stet init site --from "+history+"/start; stet -C site token create admin >token")
			c.must(c.put("site/server.yaml", fmt.Sprintf("limits: {push: %d}\n", memoryCap)))
			url, token := c.daemon()
			origin := strings.Replace(url, "://", "://admin:"+token+"@", 1) + "/repo.git"
			c.says(1, "git -C "+history+" push "+origin+" broken:refs/publish/broken", namesOf(broken)...)
			c.says(1, "git -C "+history+" push "+origin+" large", namesOf(large)...)
			c.says(1, "git -C "+history+" push $PWD/site/repo.git large:refs/publish/broken", namesOf(large)...)
			c.says(0, "test $(git -C site/repo.git rev-parse live) = $(git -C "+history+" rev-parse start)")
			c.endlessPush(url, token)
		},
		"init": func(c capped) {
			c.says(5, "stet init site --from "+history+"/large", namesOf(large)...)
			c.says(5, "stet init site --from files", c.create("files", large...)...)
			c.says(0, "test ! -e site; stet init site --from "+history+"/broken", namesOf(broken)...)
			c.says(0, "stet init other --from small", c.create("small", broken...)...)
		},
		"merge-file": func(c capped) {
			c.says(0, "echo 'a: 1' >small")
			for _, e := range excesses() {
				c.says(5, fmt.Sprintf("stet merge-file -p --name %s small small %[1]s >/dev/null", e.file), c.create(".", e)...)
			}
			c.says(5, "stet merge-file -p --name huge.yaml small small - </dev/zero", "record limit")
		},
		"check": func(c capped) {
			c.says(0, "git clone -q --shared -b start "+history+" .")
			c.says(5, "stet check --base start", c.create(".", broken...)...)
			c.says(5, "stet check --base start", c.create(".", large...)...)
			c.says(5, "stet check", namesOf(large)...)
			// What the base has already is only a warning.
			c.says(0, "git clean -qf; stet check --base origin/large", namesOf(large)...)
		},
		"raised": capped.raised,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(capped{newShell(t), shared.path})
		})
	}
}

func namesOf(files []excess) (named []string) {
	for _, e := range files {
		named = append(named, e.named())
	}
	return named
}

// history makes a repository with the branches start, large and broken, and in it a bare one for each.
func (c capped) history(large, broken []excess) (dir string) {
	c.says(0, "stet init site; git clone -q -b live site/repo.git .history; cd .history; git branch start; git checkout -q -b broken")
	c.create(".history", broken...)
	c.create(".", large[0])
	script := "cd .history; git add -A; git commit -qm Broken; git read-tree start; blob=$(git -c core.bigFileThreshold=1m -c core.compression=1 hash-object -w ../" + large[0].file + ")\n"
	for _, e := range large {
		script += "git update-index --add --cacheinfo 100644,$blob," + e.file + "\n"
	}
	c.says(0, script+`git branch large $(git commit-tree -p start -m Large $(git write-tree)); git config core.bigFileThreshold 1m
		for branch in start large broken; do git clone -q --bare --shared -c core.bigFileThreshold=1m -b $branch . $branch; done`)
	return filepath.Join(c.dir, ".history")
}

func (c capped) commands(stet string) {
	for _, e := range excesses() {
		if !e.tooLarge() {
			c.says(5, fmt.Sprintf("%s save -w spring %s --file %[2]s --action publish", stet, e.file), e.named())
			continue
		}
		c.says(5, fmt.Sprintf("%s save -w spring %s --file %[2]s", stet, e.file), e.named())
		c.says(5, fmt.Sprintf("%s save -w spring %s --file - </dev/zero", stet, e.file), e.limit+" limit")
	}
	c.says(5, stet+" resolve -w spring news/launch.yaml --file - </dev/zero", "record limit")
	c.says(5, stet+` set --live about.yaml "a:=$(cut -c4- deep.yaml)"`, "nesting")
}

type zeros struct{}

func (zeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

// request sends a file. One that is too large is sent with its length, and again as a stream with no end.
func (c capped) request(url, method, token string, e excess) {
	c.Helper()
	lengths, want := []int64{memoryCap, -1}, http.StatusRequestEntityTooLarge
	if !e.tooLarge() {
		lengths, want = []int64{int64(len(e.text))}, http.StatusOK
	}
	for _, length := range lengths {
		body := io.MultiReader(strings.NewReader(e.text), zeros{})
		if length >= 0 {
			body = io.LimitReader(body, length)
		}
		request, err := http.NewRequest(method, url, body)
		c.must(err)
		request.ContentLength = length
		request.Header.Set("Authorization", "Bearer "+token)
		status, answer := c.answer(request)
		if status != want || !strings.Contains(answer, "limits."+e.limit) {
			c.Errorf("%s %s with a length of %d: %d, want %d and the limit's name: %.500s", method, url, length, status, want, answer)
		}
	}
}

// answer sends a request while it reads the answer, which may come before the body ends.
func (c capped) answer(request *http.Request) (status int, text string) {
	c.Helper()
	conn, err := net.Dial("tcp", request.URL.Host)
	c.must(err)
	defer conn.Close()
	go func() { _ = request.Write(conn) }() // it fails once the server has had enough
	response, err := http.ReadResponse(bufio.NewReader(conn), request)
	c.must(err)
	defer response.Body.Close()
	data, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(data)
}

// endlessPush sends a pack whose first object never ends.
func (c capped) endlessPush(url, token string) {
	command := pktline.Section(strings.Repeat("0", 40) + " " + strings.Repeat("1", 40) + " refs/heads/endless\x00 report-status side-band-64k")
	pack := []byte("PACK\x00\x00\x00\x02\x00\x00\x00\x01" + "\xb0\x80\x80\x80\x80\x01") // one blob, of 4 GiB
	stream, writer := io.Pipe()
	defer stream.Close()
	go func() {
		stored, _ := zlib.NewWriterLevel(writer, zlib.NoCompression)
		_, _ = io.Copy(stored, zeros{}) // until the stream is closed
	}()
	request, err := http.NewRequest("POST", url+"/repo.git/git-receive-pack", io.MultiReader(bytes.NewReader(append(command, pack...)), stream))
	c.must(err)
	request.Header.Set("Authorization", "Bearer "+token)
	request.Header.Set("Content-Type", "application/x-git-receive-pack-request")
	if _, answer := c.answer(request); !strings.Contains(answer, "over the push limit") {
		c.Errorf("an endless push was answered with: %.500q", answer)
	}
	c.says(0, "test $(du -sk site/repo.git | cut -f1) -lt 20000")
}

// raised takes in, by each way, files that are just past the default limits.
func (c capped) raised() {
	files := []excess{
		{"long.yaml", "record", "text: " + strings.Repeat("x", 8<<20) + "\n"},
		{"deep.yaml", "nesting", excesses()[3].text},
		{"bomb.yaml", "aliases", aliasBomb(8)},
	}
	const settings = "limits: {record: 9MiB, nesting: 110, aliases: 4GiB, asset: 101MiB}\n"
	named := c.create("files", files...)
	for i, e := range files {
		c.says(5, fmt.Sprintf("cd files; stet merge-file -p %s %[1]s %[1]s >/dev/null", e.file), named[i])
	}
	if *limitsAsset {
		c.must(c.put("files/film.bin", ""))
		c.must(os.Truncate(filepath.Join(c.dir, "files", "film.bin"), 100<<20+1))
	}

	// The limits allow more than the cap does.
	run := func(script string) {
		c.Helper()
		cmd := c.command("sh", "-ec", script)
		cmd.Env = append(cmd.Env, "PATH="+c.path)
		if out, err := cmd.CombinedOutput(); err != nil || bytes.Contains(out, []byte("limit")) {
			c.Fatalf("%s\n%v: %.1500s", script, err, out)
		}
	}
	c.must(c.put("site/server.yaml", settings))
	run(`stet init site --from files; stet -C site token create admin >token
		stet -C site workspace create spring; git clone -q site/repo.git clone
		for file in files/*.yaml; do stet -C site merge-file -p $file $file $file | cmp - $file; done`)
	cmd := c.command("sh", "-c", "exec stet -C site serve --listen 127.0.0.1:0")
	cmd.Env = append(cmd.Env, "PATH="+c.path)
	_, url := c.serve(cmd)
	run(`cp -R files site/workspaces/spring/folder; stet -C site publish -w spring
		cp -R files clone/push; cd clone; git add -A; git commit -qm More; git push -q origin HEAD:refs/publish/push; cd ../files
		for file in *; do STET_TOKEN=$(cat ../token) stet --server ` + url + ` save -w spring remote/$file --file $file; done; cd ..
		stet -C site set --live deep.yaml "b:=$(cut -c4- files/deep.yaml)"
		stet -C site publish -w spring; stet -C site check
		for way in folder push remote; do diff -r files site/live/$way; done`)
}
