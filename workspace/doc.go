// Package workspace is Stet as a Go library: drafts, statuses, publishing and history.
//
// [Open] a site, take a [Session] for a user, and run requests in it. Every
// command is a request, such as [Set] or [Publish], whose Run method returns its
// result. The command line and the HTTP API run these same requests, and their
// JSON is the JSON of these types.
//
// An error from a request is always [Problems]: everything that is wrong, in a
// stable order. A request that is refused changes nothing. Fields may be added
// to requests and results, so write them with field names.
//
// The parts of results, such as [Change], are aliases of the engine's types, and
// link to their fields. Their names and fields are as stable as the rest.
package workspace
