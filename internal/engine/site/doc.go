// Package site holds an open site: its stores, its folders and its write lock.
// Requests reach it through package txn.
package site
