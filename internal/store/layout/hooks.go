package layout

// The names of the operator's executables in a site's Hooks folder.
const (
	PreSaveHook     = "pre-save"
	PreMergeHook    = "pre-merge"
	PostPublishHook = "post-publish"
	BuildHook       = "build"
	PreviewHook     = "preview"
)

// HookNames returns the names of all the executables that Stet runs.
func HookNames() []string {
	return []string{PreSaveHook, PreMergeHook, PostPublishHook, BuildHook, PreviewHook}
}
