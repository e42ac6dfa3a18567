package history

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/policy"
)

// A policyChange is a commit from which on a policy read files differently than the one before.
type policyChange struct {
	seq    Seq
	policy *policy.Policy
}

// FormerKeys returns the keys that changes to the policy gave a thread. Its
// entries do not have them, since no change to the record itself was published.
func (p *Past) FormerKeys(t Thread) []content.Key {
	var keys []content.Key
	for _, change := range p.policyChanges() {
		e := p.AsOf(t, change.seq)
		if !e.Live() {
			continue
		}
		if key := keyIn(p.Tree(change.seq).Under(change.policy), e.Path); !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	return keys
}

func (p *Past) policyChanges() []policyChange {
	if p.policies != nil {
		return p.policies
	}
	shape := ""
	for _, e := range p.Entries(p.LastAt(content.PolicyPath)) {
		then, err := p.Tree(e.Seq).ReadPolicy()
		// A policy that cannot be read was not in force.
		if err == nil && then.Shape() != shape {
			shape = then.Shape()
			p.policies = append(p.policies, policyChange{seq: e.Seq, policy: then})
		}
	}
	return p.policies
}
