// Package request has the terms in which requests name records, fields and times.
package request
