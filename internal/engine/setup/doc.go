// Package setup makes a new site.
package setup
