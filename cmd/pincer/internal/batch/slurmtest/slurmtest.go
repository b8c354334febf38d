//go:build linux

// Package slurmtest starts a real Slurm cluster of one node for a test. It has its own configuration,
// ports and MUNGE key, so it has nothing to do with any Slurm that the system has.
package slurmtest

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	sockets "github.com/shirou/gopsutil/v4/net"

	"github.com/pincer-timetabling/pincer/internal/testkit"
)

// configuration takes the cluster's folder, the user, Slurm's plugins and two ports. The node claims
// cores and memory that it need not have, and arrays are small enough for a test to outgrow.
const configuration = `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=%[4]d
SlurmdPort=%[5]d
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=%[2]s
SlurmdUser=%[2]s
AuthType=auth/munge
AuthInfo=socket=%[1]s/munge.socket
PluginDir=%[3]s
PlugStackConfig=%[1]s/plugstack.conf
StateSaveLocation=%[1]s/state
SlurmdSpoolDir=%[1]s/spool
SlurmctldPidFile=%[1]s/slurmctld.pid
SlurmdPidFile=%[1]s/slurmd.pid
SlurmdLogFile=%[1]s/slurmd.log
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize=4
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8 RealMemory=8000
PartitionName=main Nodes=localhost Default=YES
`

// Cluster is a running Slurm.
type Cluster struct {
	// Env has the variables that lead Slurm's commands to this cluster.
	Env []string

	folder, root, libraries string
}

// Start starts a cluster, and stops it with all its jobs when the test ends. It skips the test if
// scripts/setup.sh has not unpacked Slurm.
func Start(tb testing.TB) *Cluster {
	tb.Helper()
	c := &Cluster{root: filepath.Join(testkit.Deps(), "slurm", "usr")}
	plugins, _ := filepath.Glob(filepath.Join(c.root, "lib", "*", "slurm-wlm"))
	if len(plugins) == 0 {
		tb.Skip("needs the Slurm that make test sets up")
	}
	me, err := user.Current()
	check(tb, err)
	// The test's own folder is too long a path for sockets, and munged wants one that all may enter.
	c.folder, err = os.MkdirTemp("/tmp", "slurm") //nolint:usetesting // see above
	check(tb, err)
	tb.Cleanup(func() { check(tb, os.RemoveAll(c.folder)) })
	check(tb, os.Chmod(c.folder, 0o755))
	c.libraries = filepath.Dir(plugins[0])
	c.Env = []string{
		"SLURM_CONF=" + c.path("slurm.conf"),
		"PATH=" + filepath.Join(c.root, "bin") + ":" + os.Getenv("PATH"),
		"LD_LIBRARY_PATH=" + strings.TrimSuffix(c.libraries+":"+plugins[0]+":"+os.Getenv("LD_LIBRARY_PATH"), ":"),
	}
	ports := freePorts(tb)
	check(tb, os.WriteFile(c.path("slurm.conf"), fmt.Appendf(nil, configuration, c.folder, me.Username, plugins[0], ports[0], ports[1]), 0o644))
	check(tb, os.WriteFile(c.path("munge.key"), []byte(rand.Text()+rand.Text()), 0o600))

	munged := c.startDaemon(tb, "munged", "--foreground", "--socket="+c.path("munge.socket"), "--key-file="+c.path("munge.key"),
		"--pid-file="+c.path("munge.pid"), "--seed-file="+c.path("munge.seed"), "--origin=127.0.0.1")
	Await(tb, "munged", func() bool { _, err := os.Stat(c.path("munge.socket")); return err == nil })
	controller := c.startDaemon(tb, "slurmctld-wlm", "-D")
	Await(tb, "slurmctld", func() bool { return listeners(tb, controller) > 0 })
	node := c.startDaemon(tb, "slurmd-wlm", "-D", "-N", "localhost", "-d", filepath.Join(c.root, "sbin", "slurmstepd-wlm"))
	Await(tb, "slurmd", func() bool { return c.Run(tb, "sinfo", "--noheader", "--format=%T") == "idle" })
	if listeners(tb, munged) != 0 || listeners(tb, controller) != 1 || listeners(tb, node) != 1 {
		tb.Fatal("Slurm listens on other ports than its two")
	}
	tb.Cleanup(func() {
		c.Run(tb, "scancel", "--partition=main")
		Await(tb, "the jobs to end", func() bool { return c.Run(tb, "squeue", "--noheader") == "" })
	})
	return c
}

// Run runs one of Slurm's commands and returns what it printed.
func (c *Cluster) Run(tb testing.TB, program string, args ...string) string {
	tb.Helper()
	command := exec.Command(filepath.Join(c.root, "bin", program), args...)
	command.Env = c.Env
	output, err := command.CombinedOutput()
	if err != nil {
		tb.Fatalf("%s: %v\n%s", program, err, output)
	}
	return strings.TrimSpace(string(output))
}

// Await fails the test unless something comes true within a time that tells a busy machine from a hang.
func Await(tb testing.TB, what string, done func() bool) {
	tb.Helper()
	for began := time.Now(); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Since(began) > time.Minute {
			tb.Fatalf("gave up waiting for %s", what)
		}
	}
}

func (c *Cluster) path(name string) string { return filepath.Join(c.folder, name) }

func (c *Cluster) startDaemon(tb testing.TB, program string, args ...string) (pid int) {
	var log bytes.Buffer
	daemon := exec.Command(filepath.Join(c.root, "sbin", program), args...)
	// Slurm listens at the address of the host's name, so the daemons are told that it is localhost.
	daemon.Env = append([]string{"LD_PRELOAD=" + filepath.Join(c.libraries, "libnss_wrapper.so"), "NSS_WRAPPER_HOSTNAME=localhost"}, c.Env...)
	daemon.Dir, daemon.Stdout, daemon.Stderr, daemon.WaitDelay = c.folder, &log, &log, time.Second
	daemon.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	check(tb, daemon.Start())
	tb.Cleanup(func() {
		_, _ = daemon.Process.Kill(), daemon.Wait() // it has nothing to save
		if tb.Failed() {
			tb.Logf("%s said:\n%s", program, &log)
		}
	})
	return daemon.Process.Pid
}

// listeners counts a process's listening ports, and fails the test if another machine could reach one.
func listeners(tb testing.TB, pid int) (count int) {
	connections, err := sockets.ConnectionsPid("inet", int32(pid))
	check(tb, err)
	for _, connection := range connections {
		if connection.Status == "LISTEN" {
			if count++; !net.ParseIP(connection.Laddr.IP).IsLoopback() {
				tb.Fatalf("Slurm listens beyond loopback, at %v", connection.Laddr)
			}
		}
	}
	return count
}

func freePorts(tb testing.TB) (ports [2]int) {
	for i := range ports {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		check(tb, err)
		defer listener.Close()
		ports[i] = listener.Addr().(*net.TCPAddr).Port
	}
	return ports
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
