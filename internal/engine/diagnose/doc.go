// Package diagnose runs the checks of stet doctor on a site.
package diagnose
