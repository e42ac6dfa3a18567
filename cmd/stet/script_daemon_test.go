package main

import (
	"bufio"
	"bytes"
	"flag"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

type daemon struct {
	cmd    *exec.Cmd
	stdout io.Reader
	log    bytes.Buffer
}

// launch starts a stet serve, which is not ready until url has returned.
func launch(cmd *exec.Cmd) (d *daemon, err error) {
	d = &daemon{cmd: cmd}
	cmd.Stderr, cmd.WaitDelay = &d.log, time.Second
	if d.stdout, err = cmd.StdoutPipe(); err != nil {
		return nil, err
	}
	return d, cmd.Start()
}

func (d *daemon) url() (string, error) {
	timer := time.AfterFunc(deadline, func() { _ = d.cmd.Process.Kill() })
	defer timer.Stop()
	line, err := bufio.NewReader(d.stdout).ReadString('\n')
	return strings.TrimSuffix(line, "\n"), err
}

func scriptDaemon(ts *testscript.TestScript, neg bool, args []string) {
	const usage = "daemon start [SITE [FLAG...]], or daemon stop|kill [SITE] once it runs"
	requireUsage(ts, !neg && len(args) > 0, usage)
	site, daemons := siteArgument(ts, args[1:]), stateOf(ts).daemons
	switch d := daemons[site]; {
	case args[0] == "start" && d == nil:
		startDaemon(ts, site, args[min(2, len(args)):])
	case args[0] == "stop" && d != nil:
		delete(daemons, site)
		err := d.end(syscall.SIGTERM)
		fmt.Fprint(ts.Stderr(), d.log.String())
		ts.Check(err)
	case args[0] == "kill" && d != nil:
		delete(daemons, site)
		_ = d.end(os.Kill)
	default:
		requireUsage(ts, false, usage)
	}
}

func startDaemon(ts *testscript.TestScript, site string, flags []string) {
	ts.Check(ts.Exec("env"))
	cmd := exec.Command("stet", append([]string{"-C", site, "serve", "--listen", "127.0.0.1:0"}, flags...)...)
	cmd.Dir, cmd.Env = ts.Getenv("WORK"), strings.Split(strings.TrimSpace(ts.ReadFile("stdout")), "\n")
	d, err := launch(cmd)
	ts.Check(err)
	ts.Defer(func() {
		if d.cmd.ProcessState == nil {
			_ = d.end(os.Kill)
			ts.Logf("[daemon]\n%s", d.log.String())
		}
	})

	line, err := d.url()
	if err != nil {
		ts.Fatalf("the daemon did not start: %v\n%s", d.end(os.Kill), d.log.String())
	}
	url := strings.TrimRight(line, "/")
	_, address, _ := strings.Cut(url, "://")
	ts.Setenv("URL", url)
	ts.Setenv("ADDR", address)
	fmt.Fprintln(ts.Stdout(), line)
	stateOf(ts).daemons[site] = d
}

func (d *daemon) end(signal os.Signal) error {
	_ = d.cmd.Process.Signal(signal)
	timer := time.AfterFunc(deadline, func() { _ = d.cmd.Process.Kill() })
	defer timer.Stop()
	return d.cmd.Wait()
}

type httpReply struct {
	ok         bool
	head, body string
}

func (r httpReply) print(ts *testscript.TestScript) {
	fmt.Fprint(ts.Stdout(), r.body)
	fmt.Fprint(ts.Stderr(), r.head)
}

func scriptHTTP(ts *testscript.TestScript, neg bool, args []string) {
	reply := askDaemon(ts, args)
	reply.print(ts)
	if reply.ok == neg {
		ts.Fatalf("unexpected status")
	}
}

func askDaemon(ts *testscript.TestScript, args []string) httpReply {
	flags, header := flag.NewFlagSet("http", flag.ContinueOnError), http.Header{}
	token, bodyFile, status := flags.String("token", "", ""), flags.String("body", "", ""), flags.Int("status", 0, "")
	flags.Func("header", "", func(line string) error {
		key, value, _ := strings.Cut(line, ":")
		header.Add(key, strings.TrimSpace(value))
		return nil
	})
	requireUsage(ts, flags.Parse(args) == nil && flags.NArg() == 2, "http [-token T] [-header 'K: V'] [-body FILE] [-status N] METHOD PATH")
	if *token != "" {
		header.Set("Authorization", "Bearer "+*token)
	}
	var body io.Reader
	if *bodyFile != "" {
		body = strings.NewReader(ts.ReadFile(*bodyFile))
		if header.Get("Content-Type") == "" {
			header.Set("Content-Type", "application/json")
		}
	}
	request, err := http.NewRequest(flags.Arg(0), ts.Getenv("URL")+flags.Arg(1), body)
	ts.Check(err)
	requireUsage(ts, net.ParseIP(request.URL.Hostname()).IsLoopback(), "http needs a loopback address in $URL: start a daemon")
	request.Header = header

	// A bare transport follows no redirect and uses no proxy.
	response, err := (&http.Transport{DisableKeepAlives: true, ResponseHeaderTimeout: deadline}).RoundTrip(request)
	ts.Check(err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	ts.Check(err)
	var head strings.Builder
	fmt.Fprintln(&head, response.Status)
	ts.Check(response.Header.Write(&head))
	ok := response.StatusCode == *status || *status == 0 && response.StatusCode/100 == 2
	return httpReply{ok, strings.ReplaceAll(head.String(), "\r", ""), string(data)}
}
