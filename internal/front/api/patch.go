package api

import "github.com/stet-content/stet/workspace"

// DecodePatch gives set the JSON merge patch in a request's body.
func DecodePatch(data []byte, set *workspace.Set) error {
	set.Patch = data
	return checkJSON(data)
}
