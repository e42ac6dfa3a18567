package githost

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
)

const sshd = "/usr/sbin/sshd"

// OverSSH serves the repository with sshd, to the holder of a new key, and returns its URL. It sets
// GIT_SSH_COMMAND to use that key, so the test cannot be parallel. Without OpenSSH it skips the test.
func (h *Host) OverSSH() string {
	h.t.Helper()
	if _, err := os.Stat(sshd); err != nil {
		h.t.Skip("this needs sshd: install openssh-server")
	}
	if os.Geteuid() == 0 {
		h.check(os.MkdirAll("/run/sshd", 0o755)) // as root, sshd drops its rights in this folder
	}
	dir := h.t.TempDir()
	file := func(name string) string { return filepath.Join(dir, name) }
	for _, key := range []string{"host", "client"} {
		h.check(exec.CommandContext(h.t.Context(), "ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", file(key)).Run()) //nolint:gosec // a test's own file
	}
	config := fmt.Sprintf("HostKey %q\nAuthorizedKeysFile %q\nStrictModes no\nPasswordAuthentication no\nKbdInteractiveAuthentication no\nUsePAM no\n",
		file("host"), file("client.pub"))
	h.check(os.WriteFile(file("config"), []byte(config), 0o600))

	listener, err := new(net.ListenConfig).Listen(h.t.Context(), "tcp", "127.0.0.1:0")
	h.check(err)
	h.t.Cleanup(func() { _ = listener.Close() })
	go serveSSH(listener.(*net.TCPListener), file("config"))

	h.t.Setenv("GIT_SSH_COMMAND", fmt.Sprintf("ssh -F /dev/null -i %q -o IdentitiesOnly=yes -o IdentityAgent=none -o BatchMode=yes "+
		"-o StrictHostKeyChecking=accept-new -o UserKnownHostsFile=%q", file("client"), file("known")))
	me, err := user.Current()
	h.check(err)
	return fmt.Sprintf("ssh://%s@%s%s", me.Username, listener.Addr(), h.Bare)
}

// serveSSH starts sshd for each connection, as inetd would, so that it needs no port of its own and ends by itself.
func serveSSH(listener *net.TCPListener, config string) {
	for {
		conn, err := listener.AcceptTCP()
		if err != nil {
			return
		}
		socket, err := conn.File()
		_ = conn.Close() // the file is a copy
		if err != nil {
			return
		}
		go func() {
			defer socket.Close()
			cmd := exec.Command(sshd, "-i", "-E", config+".log", "-f", config) //nolint:gosec,noctx // it ends with its connection
			cmd.Stdin, cmd.Stdout = socket, socket
			_ = cmd.Run() // the client reports what goes wrong
		}()
	}
}
