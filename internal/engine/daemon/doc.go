// Package daemon does the background work of a site: it saves folders as they
// are edited, publishes what is scheduled, delivers events and packs the repository.
package daemon
