// Package policy reads stet.yaml and pages' _access fields, and answers what
// they say about a path: its type and its stages. What the path's name means
// is for [Policy.Names] to say, and who may do what for [Policy.Rules].
package policy

import (
	_ "embed"
	"strconv"
	"strings"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/internal/rules/strict"
)

// Format is the newest format of stet.yaml that this program reads.
const Format = 1

// A Policy is a valid stet.yaml. It is made by Parse and never changed, so it is
// safe for concurrent use.
type Policy struct {
	Names           *naming.Scheme
	Users           map[content.User]User
	Grants          []acl.Grant
	Types           []*Type
	Stages          []Stage
	Workspaces      []WorkspaceRule
	DeleteConflicts bool // on_delete: conflict

	untyped   *Type          // of the files that no type matches
	roots     []content.Path // of content
	rootsLine int
	order     []content.User // as in the file
	accounts  map[content.User]acl.Account
	subjects  []acl.Subject // users, groups and everyone
}

//go:embed starter.yaml
var starter string

// Starter returns the policy of a new site, with the single user admin.
func Starter() []byte { return []byte(starter) }

// StarterWith is Starter with the keys languages and content, given as YAML, in place of its example of them.
func StarterWith(keys string) []byte {
	before, rest, _ := strings.Cut(starter, "# With these, ")
	_, after, _ := strings.Cut(rest, "\n\n")
	return []byte(before + keys + "\n" + after)
}

// Parse reads a stet.yaml. Its error is a problem.List of every fault.
func Parse(data []byte) (*Policy, error) {
	root, err := strict.Parse(content.PolicyPath, data)
	if err != nil {
		return nil, err
	}
	// What a newer format's keys mean is unknown, so they are not called faults.
	if !checkFormat(root.Get("format")) {
		return nil, root.Faults().Err()
	}
	if !root.Only("format", "languages", "content", "users", "grants", "types", "stages", "workspaces", "on_delete") {
		return nil, root.Faults().Err()
	}
	root.Get("format").Required(strconv.Itoa(Format))

	// Types and users come before the sections that name them.
	p := &Policy{}
	p.readContent(root)
	p.readUsers(root.Get("users").Required("{admin: {admin: true}}"))
	p.Grants = p.readGrants(root.Get("grants"))
	p.Stages = p.readStages(root.Get("stages"))
	p.Workspaces = p.readWorkspaces(root.Get("workspaces"))
	onDelete, _ := strict.OneOf(root.Get("on_delete"), "value", []string{"wins", "conflict"})
	p.DeleteConflicts = onDelete == "conflict"

	if err := root.Faults().Err(); err != nil {
		return nil, err
	}
	return p, nil
}

// checkFormat reports whether this program can read the format at n.
func checkFormat(n strict.Node) bool {
	format := n.Count(Format)
	if format > Format {
		n.Fault("install a newer stet, or write format: "+strconv.Itoa(Format),
			"the policy has format %d, and this version of stet reads only format %d", format, Format)
	}
	return format <= Format
}

// Rules returns the policy's accounts and grants, with a loader for pages' own.
func (p *Policy) Rules(pages func(content.Path) *acl.Access) acl.Rules {
	return acl.Rules{Accounts: p.accounts, Grants: p.Grants, Pages: pages}
}
