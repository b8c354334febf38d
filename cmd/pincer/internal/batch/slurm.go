package batch

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/pincer-timetabling/pincer/internal/phrase"
)

const (
	// arrayExtension ends the file that has a job array's name, and lists the key of each of its tasks.
	arrayExtension = ".array"
	// largestArray keeps a script, which lists its tasks, far below Slurm's limit of 4 MB.
	largestArray = 10_000
	// memoryMargin, in per cent, covers the 20% by which a solve's peak may pass its limit.
	memoryMargin = 25
)

// arrayScript takes the keys, the quoted folder and how many seconds to wait for its files.
const arrayScript = `#!/bin/sh
set -- %s
shift "$SLURM_ARRAY_TASK_ID"
script=%s/$1/` + scriptFile + `
waited=0
while [ ! -f "$script" ] && [ $((waited += 1)) -le %.0f ]; do sleep 1; done
trap : TERM # stay while the solve delivers what it has
/bin/sh "$script"
code=$?
case $code in 3 | 4) exit 0 ;; esac # that there is no timetable is an answer
exit $code
`

// endStates are those from which a job does not run again.
var endStates = []string{"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"}

// job is one task of an array, as squeue shows it.
type job struct{ id, state, reason string }

// active is false also for the zero job, which Slurm has forgotten or never had.
func (j job) active() bool { return j.state != "" && !slices.Contains(endStates, j.state) }

func findSlurm() error {
	for _, program := range []string{"sbatch", "squeue", "scancel", "scontrol"} {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("--slurm needs %s, which is not on the PATH; run this on a cluster's login node, or leave out --slurm", program)
		}
	}
	return nil
}

// slurm runs one of Slurm's commands, out of the reach of a Ctrl-C.
func (b *Batch) slurm(input, program string, args ...string) (string, error) {
	var complaint bytes.Buffer
	command := exec.Command(program, args...)
	command.Stdin, command.Stderr, command.SysProcAttr = strings.NewReader(input), &complaint, &syscall.SysProcAttr{Setpgid: true}
	// The user's standing filters would hide our jobs.
	command.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool {
		return strings.HasPrefix(setting, "SQUEUE_") || strings.HasPrefix(setting, "SCANCEL_")
	})
	if program == "sbatch" { // should it outlive us, the folder stays locked until its jobs are in the queue
		command.ExtraFiles = []*os.File{b.lock}
	}
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed: %s", program, cmp.Or(strings.TrimSpace(complaint.String()), err.Error()))
	}
	return string(output), nil
}

var arrayLimits = regexp.MustCompile(`(?i)(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

// arraySize asks how many tasks an array may have.
func (b *Batch) arraySize() (int, error) {
	config, err := b.slurm("", "scontrol", "show", "config")
	size := largestArray
	for _, match := range arrayLimits.FindAllStringSubmatch(config, -1) {
		limit, _ := strconv.Atoi(match[1])
		size = min(size, limit)
	}
	if size == 0 {
		return 0, errors.New("this cluster allows no job arrays, as its MaxArraySize is 0")
	}
	return size, err
}

// submit sends solves out as one more of the arrays. Its name is on disk before Slurm hears of it, so that
// whenever this process is killed, the next one finds the jobs.
func (b *Batch) submit(solves []*solve, arrays map[string][]string) error {
	var keys []string
	threads, longest := cmp.Or(b.options.Threads, leastThreads), time.Duration(0)
	for _, s := range solves {
		if err := s.prepare(b.options.Program, threads, b.options.Memory); err != nil {
			return err
		}
		keys, longest = append(keys, s.key), max(longest, s.TimeLimit)
	}
	name := "pincer-" + strings.ToLower(rand.Text()[:10])
	if err := write(b.arrayFile(name), []byte(strings.Join(keys, "\n")+"\n")); err != nil {
		return err
	}
	arrays[name] = keys
	args := []string{"--nodes=1", "--ntasks=1", "--cpus-per-task=" + strconv.Itoa(threads), "--output=/dev/null"}
	if !slices.ContainsFunc(solves, func(s *solve) bool { return s.TimeLimit == 0 }) {
		args = append(args, fmt.Sprintf("--time=%d", (longest+patience+time.Minute-1)/time.Minute))
	}
	if b.options.Memory > 0 {
		args = append(args, fmt.Sprintf("--mem=%dM", b.options.Memory/100*(100+memoryMargin)>>20+1))
	}
	indices := fmt.Sprintf("--array=0-%d", len(solves)-1)
	if b.options.Jobs > 0 {
		indices += fmt.Sprint("%", b.options.Jobs)
	}
	// Of an option that is given twice, sbatch takes the later.
	args = slices.Concat(args, b.options.Sbatch, []string{"--parsable", "--job-name=" + name, indices})
	id, err := b.slurm(fmt.Sprintf(arrayScript, strings.Join(keys, " "), quote(b.folder), patience.Seconds()), "sbatch", args...)
	if err == nil {
		b.options.Tell(fmt.Sprintf("Submitted job array %s, named %s, for %s.", strings.TrimSpace(id), name, phrase.Count(len(solves), "run")))
	}
	return err
}

func (b *Batch) arrayFile(name string) string { return filepath.Join(b.folder, name+arrayExtension) }

// readArrays gives the keys of each array that may be in the queue, by its name.
func (b *Batch) readArrays() (map[string][]string, error) {
	arrays := make(map[string][]string)
	entries, err := os.ReadDir(b.folder)
	for _, entry := range entries {
		if name, isArray := strings.CutSuffix(entry.Name(), arrayExtension); isArray {
			keys, err := os.ReadFile(b.arrayFile(name))
			if err != nil {
				return nil, err
			}
			arrays[name] = strings.Fields(string(keys))
		}
	}
	return arrays, err
}

// queue gives the latest job for each key, of those that Slurm remembers.
func (b *Batch) queue(arrays map[string][]string) (map[string]job, error) {
	jobs := make(map[string]job)
	if len(arrays) == 0 {
		return jobs, nil
	}
	listing, err := b.slurm("", "squeue", "--me", "--all", "--noheader", "--array", "--states=all", "--sort=i", "--format=%j|%K|%i|%T|%r",
		"--name="+strings.Join(slices.Collect(maps.Keys(arrays)), ","))
	for line := range strings.Lines(listing) {
		fields := strings.SplitN(strings.TrimSpace(line), "|", 5)
		if len(fields) < 5 {
			continue
		}
		keys := arrays[fields[0]]
		if i, err := strconv.Atoi(fields[1]); err == nil && i < len(keys) && !jobs[keys[i]].active() {
			jobs[keys[i]] = job{fields[2], fields[3], fields[4]}
		}
	}
	return jobs, err
}
