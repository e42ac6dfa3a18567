package oracle

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// The folders under a story's root.
const (
	siteDir  = "site"
	cloneDir = "clone"
	hostDir  = "host.git"
)

// A workspace is a workspace's name and who works in it.
type workspace struct {
	name  string
	owner user
}

func (w workspace) dir() string { return siteDir + "/workspaces/" + w.name }

var (
	// team are the workspaces in which drafts pile up. A mirror's host has a "main" of its own.
	team = []workspace{{"spring", editor}, {"main", writer}, {"fixes", admin}}
	// colleague is a workspace whose changes are published at once, behind the others' backs.
	colleague = workspace{"quick", admin}
)

// firstFiles are the content that a story starts with.
var firstFiles = []string{
	"-intro.md", "guide/1.md", "guide/2.md", "guide/3.md", "hr/index.yaml", "hr/pay.yaml", "img/plan.txt",
	"locales/id.yml", "news/index.yaml", "news/launch.md", "news/prices.yaml", "news/fair/index.yaml",
	"news/fair/stands.md", "press/index.yaml", "press/report.md", "press/figures.yaml",
	"guide/1.de.md", "hr/pay.de.yaml", "news/launch.de.md",
}

// A story is one site, its users' steps, and what the oracle knows of them.
type story struct {
	config Config
	report Report
	site   *site
	ledger *ledger
	rand   *rand.Rand

	now       snapshot
	history   set[string] // the commits that live reaches
	publishes []publish
	favourite ref         // the record that most steps choose, so that they meet
	tried     set[string] // the hints that have been run
	undos     []call      // the undo commands that were printed and not yet run

	paths   int                 // how many new paths have been made up
	held    tree                // files that a user has moved out of a folder for a while
	touched map[string][]string // by workspace, the paths of its last edit by hand
	guests  set[string]         // the workspaces that an admin has pushed to for their owners
	host    map[string]string   // by branch, the last commit that the mirror's host made itself; nil without a mirror

	tracks bool // the site tracks an upstream
	ahead  bool // the upstream has a commit that the site may not have fetched
}

// A publish is a commit of live, with the files before it.
type publish struct {
	commit
	before tree
}

// storyEnd is the panic that ends a story early: at its first fault, or with an error if
// it cannot be played. Run recovers it, so that steps read as plain scripts.
type storyEnd struct{ err error }

func must(err error) {
	if err != nil {
		panic(storyEnd{err})
	}
}

func newStory(config Config, dir string) *story {
	return &story{
		config:  config,
		report:  Report{Counts: map[string]int{}},
		site:    &site{root: dir},
		ledger:  newLedger(),
		history: set[string]{},
		tried:   set[string]{},
		guests:  set[string]{},
		held:    tree{},
		touched: map[string][]string{},
	}
}

// play takes the story's steps, and then finishes the work in every workspace.
func (s *story) play() {
	s.seed(0)
	s.start()
	for n := 1; n <= s.config.Steps; n++ {
		s.report.Steps = n
		if slices.Contains(s.config.Skip, n) {
			continue
		}
		s.seed(n)
		step := pickStep(s, anyStep)
		s.tell("\n# %d. %s", n, step.name)
		s.take(step, pick(s, team))
		if s.tracks && s.chance(40) {
			commitUpstream(s, pick(s, team))
		}
	}
	s.seed(-1)
	s.tell("\n# At last, no workspace may be stuck")
	for _, w := range team {
		finish(s, w)
	}
	stopDaemon(s)
}

// seed gives each step random numbers of its own, so that leaving one out changes the others little.
func (s *story) seed(step int) { s.rand = rand.New(rand.NewPCG(s.config.Seed, uint64(step))) }

func (s *story) take(step step, w workspace) {
	s.report.Counts["step: "+step.name]++
	step.run(s, w)
}

// start makes the site and its workspaces.
func (s *story) start() {
	s.site.install(s.config.Stet)
	policy := fullPolicy
	for _, line := range optionalLines {
		if s.chance(60) {
			policy = togglePolicyLine(policy, line)
		}
	}
	s.tell("# The policy\n%s\n# The files", policy)
	s.site.write("source/"+policyFile, policy)
	for _, name := range firstFiles {
		text := newText(s, name)
		if languageOf(name) == "de" {
			text = translationText(s, name)
		}
		if name == "hr/index.yaml" {
			text = toggleClosed(s, text)
		}
		s.site.write("source/"+name, text)
		s.tell("%s is %s %v", name, refIn(text), markersIn(text))
	}
	if s.chance(30) {
		initTracking(s)
	} else {
		s.site.shell("", "stet init site --from source")
	}
	s.site.objects = openObjects(s.site.command(context.Background(), s.site.root, siteDir, "exec git --git-dir repo.git cat-file --batch"))
	s.now = s.look()
	s.history.add(s.now.tip)
	s.ledger.noteLive(s.now.live)
	for _, name := range firstFiles {
		if languageOf(name) == "de" {
			s.ledger.originalOf(s.now.live, name).translated = true
		}
	}
	s.favourite = refIn(s.now.live[pick(s, slices.DeleteFunc(s.now.live.paths(), isPageRecord))])

	if s.chance(35) && !s.tracks {
		addMirror(s)
	}
	for _, w := range append([]workspace{colleague}, team...) {
		s.run(workspace{owner: w.owner}, "workspace create", w.name)
	}
	if s.chance(20) || s.host != nil {
		startDaemon(s)
	}
}

// run runs a stet command as the workspace's owner, checks the outcome, and tries each hint.
// The command may have flags, and args are what follows them.
func (s *story) run(w workspace, command string, args ...string) result {
	words := []string{"stet", "--as", string(w.owner)}
	dir := siteDir
	// Hints must work from inside the folder too, unless the command takes the folder away.
	mayStandInside := len(s.now.folders[w.name]) > 0 && !strings.HasPrefix(command, "workspace")
	if mayStandInside && s.chance(20) {
		dir = w.dir()
	} else if w.name != "" {
		words = append(words, "-w", w.name)
	}
	words = append(words, command)
	if slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "-") }) {
		words = append(words, "--")
	}
	line := strings.Join(append(words, args...), " ")
	return s.call(call{line: line, dir: dir, user: w.owner, workspace: w.name})
}

// call runs any command line, checks the outcome, and tries each hint.
func (s *story) call(c call) result {
	r := s.site.run(s.site.root, c)
	s.tellResult("", r)
	if r.ok() && r.verb() != "" {
		s.report.Counts["command: "+r.verb()]++
	}
	crashed := r.code < 0 || r.code > exitHighest || strings.Contains(r.output, "goroutine ")
	failed := r.code == exitFailed && r.verb() != ""
	if crashed || failed {
		s.fail(faultf(Failed, "exit %d from: %s", r.code, r.line))
	}
	dropped := s.judge(r)
	tryHints(s, r, dropped)
	return r
}

// judge looks at the site after a command, and checks the promises.
// It returns the values that the command dropped and offered to bring back.
func (s *story) judge(r result) []value {
	before := s.now
	s.now = s.look()
	s.ledger.noteCommand(r, before, s.now)

	faults := append(s.judgeLive(before, r), checkUpstream(s, before)...)
	for _, name := range slices.Sorted(maps.Keys(s.now.branches)) {
		if !maps.Equal(before.branches[name], s.now.branches[name]) {
			faults = append(faults, s.ledger.checkFiles("workspace "+name, s.now.branches[name])...)
		}
	}
	faults = append(faults, s.ledger.checkHidden(r.user, r.output, before.live, s.now.live)...)

	dropped := s.ledger.dropped(before, s.now)
	offersUndo := slices.ContainsFunc(hintsOf(r), hint.isUndo)
	dropped = slices.DeleteFunc(dropped, func(v value) bool { return s.ledger.undoable[v] })
	s.ledger.noteUndo(offersUndo, before, s.now)
	if !offersUndo {
		for _, v := range dropped {
			faults = append(faults, faultf(Lost, "%s of %s is gone, and no command to bring it back was printed", v.marker, v.record))
		}
		dropped = nil
	}
	s.fail(faults...)
	return dropped
}

// judgeLive checks each commit that live has gained, oldest first.
func (s *story) judgeLive(before snapshot, r result) []Fault {
	var line []commit
	for hash := s.now.tip; hash != before.tip; {
		c, _ := s.site.objects.commit(hash)
		if len(c.parents) == 0 {
			return []Fault{faultf(Lost, "live no longer continues from %.7s", before.tip)}
		}
		line = append(line, c)
		hash = c.parents[0]
	}

	var faults []Fault
	files := before.live
	for _, c := range slices.Backward(line) {
		s.report.Counts["commit on live"]++
		faults = append(faults, s.ledger.checkFiles("live", c.files)...)
		faults = append(faults, s.ledger.checkReviewed(files, c.files)...)
		faults = append(faults, s.ledger.checkStillLive(files, c.files, r.prompt+r.output)...)
		s.ledger.noteLive(c.files)
		faults = append(faults, s.judgeAncestors(c.hash)...)
		s.publishes = append(s.publishes, publish{commit: c, before: files})
		files = c.files
	}
	return faults
}

// judgeAncestors checks a commit and those of its ancestors that are new to live's history.
func (s *story) judgeAncestors(hash string) []Fault {
	if s.history[hash] {
		return nil
	}
	s.history.add(hash)
	c, _ := s.site.objects.commit(hash)
	faults := s.ledger.checkAncestor(hash, c.files)
	for _, parent := range c.parents {
		faults = append(faults, s.judgeAncestors(parent)...)
	}
	return faults
}

// look reads all the content as it is now.
func (s *story) look() snapshot {
	live, _ := s.site.objects.commit("refs/heads/live")
	now := snapshot{
		tip:      live.hash,
		live:     live.files,
		branches: map[string]tree{},
		folders:  map[string]tree{},
		aside:    s.site.read(siteDir + "/set-aside"),
	}
	maps.Copy(now.aside, s.held)
	for _, w := range append([]workspace{colleague}, team...) {
		if branch, ok := s.site.objects.commit("refs/heads/" + w.name); ok {
			now.branches[w.name] = branch.files
			now.folders[w.name] = s.site.read(w.dir())
			addHeldEdits(s.site.objects, w.name, now.aside)
		}
	}
	return now
}

// fail ends the story if any of the faults is of a check that counts.
func (s *story) fail(faults ...Fault) {
	for _, fault := range faults {
		if s.checks(fault.Check) {
			s.report.Faults = append(s.report.Faults, fault)
		}
	}
	if len(s.report.Faults) > 0 {
		panic(storyEnd{})
	}
}

func (s *story) checks(check Check) bool {
	return len(s.config.Only) == 0 || slices.Contains(s.config.Only, check)
}

// tell adds a line to the story as it is printed.
func (s *story) tell(format string, args ...any) {
	s.report.Story = append(s.report.Story, fmt.Sprintf(format, args...))
}

func (s *story) tellResult(lead string, r result) {
	s.tell("%s%s$ %s", lead, r.dir, r.line)
	for line := range strings.Lines(r.output) {
		s.tell("    %s", strings.TrimRight(line, " \r\n"))
	}
	if !r.ok() {
		s.tell("    [exit %d]", r.code)
	}
}

// chance returns true that many times in a hundred.
func (s *story) chance(percent int) bool { return s.rand.IntN(100) < percent }

// pick returns one of the items, or the zero value if there are none.
func pick[T any](s *story, items []T) T {
	n := s.rand.Uint32()
	if len(items) == 0 {
		var none T
		return none
	}
	return items[int(n)%len(items)]
}
