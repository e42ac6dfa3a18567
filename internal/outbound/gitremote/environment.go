package gitremote

import (
	"fmt"
	"net/url"
	"os"
	"strconv"
)

type setting struct{ key, value string }

// environment configures git where other users of the machine cannot read it.
func (r Remote) environment() []string {
	// These go after any that the operator has set in the same way.
	count, _ := strconv.Atoi(os.Getenv("GIT_CONFIG_COUNT"))
	config := append(r.signIn(count),
		setting{"http.lowSpeedLimit", "1"},
		setting{"http.lowSpeedTime", "120"},
		setting{"advice.pushUpdateRejected", "false"},
	)
	variables := []string{fmt.Sprint("GIT_CONFIG_COUNT=", count+len(config))}
	for i, s := range config {
		variables = append(variables,
			fmt.Sprintf("GIT_CONFIG_KEY_%d=%s", count+i, s.key),
			fmt.Sprintf("GIT_CONFIG_VALUE_%d=%s", count+i, s.value))
	}
	return variables
}

// signIn returns the settings that give git its credentials over HTTP.
// userSettings is how many settings the environment had before Stet's.
func (r Remote) signIn(userSettings int) []setting {
	config := []setting{{"credential.helper", ""}} // an empty value clears the list
	if r.authorization != "" {
		return append(config,
			setting{"http.extraHeader", "Authorization: " + r.authorization},
			setting{"http.followRedirects", "false"}, // git would send the header on
		)
	}

	// Git tells its helpers to erase a password as soon as a host refuses it, which
	// a host in trouble may do only once. So they are asked through one that only reads.
	askHelpers := fmt.Sprintf("GIT_CONFIG_COUNT=%d git credential fill", userSettings)
	config = append(config,
		setting{"credential.helper", helperThatGets(askHelpers)},
		setting{"credential.useHttpPath", "true"}, // the inner git drops the path unless the user wants it
	)
	if address, err := url.Parse(r.address); err == nil && r.user != "" {
		host := "credential." + address.Scheme + "://" + address.Host
		config = append(config,
			setting{host + ".username", r.user},
			// A name that no helper knows may be a token, which some hosts take without a password.
			setting{host + ".helper", helperThatGets("echo password=")},
		)
	}
	return config
}

// helperThatGets returns a credential helper that answers with a shell
// command's output, and ignores requests to store and erase.
func helperThatGets(command string) string {
	return `!f() { test "$1" != get || ` + command + `; }; f`
}
