package gitremote

import (
	"fmt"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"
)

// AddressFrom returns the address to write in a repository's settings. It has
// no HTTP credentials, and a relative path is resolved from dir.
func (r Remote) AddressFrom(dir string) string {
	before, _, hasColon := strings.Cut(r.address, ":")
	hasHost := hasColon && !strings.Contains(before, "/")
	if hasHost || filepath.IsAbs(r.address) {
		return r.address
	}
	return filepath.Join(dir, r.address)
}

// WithCredentials adds to a program's environment what its git needs to sign in
// to the remote's host, if the address had a name or a password in it.
func (r Remote) WithCredentials(env []string) []string {
	parsed, err := url.Parse(r.address)
	if err != nil {
		return env
	}
	host := parsed.Scheme + "://" + parsed.Host
	switch {
	case r.authorization != "":
		return withSetting(env, "http."+host+"/.extraHeader", "Authorization: "+r.authorization)
	case r.user != "":
		return withSetting(env, "credential."+host+".username", r.user)
	}
	return env
}

// withSetting adds one of Git's settings to those that an environment has.
func withSetting(env []string, key, value string) []string {
	count := 0
	for _, entry := range env {
		if text, ok := strings.CutPrefix(entry, "GIT_CONFIG_COUNT="); ok {
			count, _ = strconv.Atoi(text) // git would refuse anything else
		}
	}
	return append(env,
		fmt.Sprintf("GIT_CONFIG_KEY_%d=%s", count, key),
		fmt.Sprintf("GIT_CONFIG_VALUE_%d=%s", count, value),
		fmt.Sprintf("GIT_CONFIG_COUNT=%d", count+1),
	)
}
