package main

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/internal/memory"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// BenchmarkMemoryLimit runs pincer for 45 s under --memory-limit 1GB, on problems that would take
// several times as much. It fails if host and plugin together pass the limit by more than 20%, or
// the bound is not true. It needs /proc, and the public data for the copies of comp12.
//
//	go test ./bench -run '^$' -bench MemoryLimit
func BenchmarkMemoryLimit(b *testing.B) {
	const (
		courses, copies = 500, 200
		// What a course of the long week must cost, and what a timetable of comp12 does.
		courseCost, copyCost = 5, 294
	)
	for _, command := range [][]string{{"bound", "--method", "cores"}, {"solve"}} {
		b.Run("long-week/"+command[0], func(b *testing.B) {
			benchmarkPeak(b, testkit.LongWeek(courses), courses*courseCost, command...)
		})
	}
	for _, command := range []string{"bound", "solve"} {
		b.Run("comp12x200/"+command, func(b *testing.B) {
			benchmarkPeak(b, tiled(mustRead(b, testkit.Data(b, "instances", "comp12.ectt")), copies), copies*copyCost, command)
		})
	}
}

// benchmarkPeak runs a command on a problem that has a timetable of the given cost.
func benchmarkPeak(b *testing.B, p *timetable.Problem, cost int, command ...string) {
	const limit = memory.GB
	path := filepath.Join(b.TempDir(), "problem.ectt")
	if _, err := format.WriteInstance(path, p); err != nil {
		b.Fatal(err)
	}
	testkit.Binary(b, "cmd/pincer-bound")
	pincer := testkit.Binary(b, "cmd/pincer")
	var peak memory.Bytes
	var last event
	for b.Loop() {
		used, err := process{
			args: slices.Concat([]string{pincer}, command, []string{path, "--memory-limit", limit.String(), "--time-limit", "45s", "--events", "-"}),
			log:  filepath.Join(b.TempDir(), "log.txt"),
			onLine: func(line string, _ float64) {
				if last = (event{}); json.Unmarshal([]byte(line), &last) != nil || last.Message != "" {
					b.Log(line)
				}
			},
		}.run(b.Context())
		if err != nil {
			b.Fatal(err)
		}
		peak = max(peak, memory.Bytes(used.peakBytes))
	}
	b.ReportMetric(float64(peak/memory.MB), "peak-MB")
	b.ReportMetric(float64(last.LowerBound), "bound")
	if peak == 0 || peak > limit+limit/5 || last.Event != "result" || last.LowerBound <= 0 || last.LowerBound > cost {
		b.Errorf("the peak is %v, and the run ended with %+v", peak, last)
	}
}
