package ui_test

import (
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/memory"
)

func TestTwentyUploadsAtOnceAreEachFinishedOrRefused(t *testing.T) {
	t.Parallel()
	options := usualOptions(t)
	options.Limits.Kept, options.Limits.Runs, options.Limits.Queue = 16, 2, 3
	link, instance := serve(t, options), small(t).content
	var visitors [20]visitor
	var uploads, starts [20]page
	var crowd sync.WaitGroup
	for i := range visitors {
		visitors[i] = visit(t, link)
	}
	for i, v := range visitors {
		// Each has an optimum of its own, so that no answer can pass for another's.
		own := file{"data", "faculty.ectt", strings.Replace(instance, " 35 ", fmt.Sprintf(" %d ", 35+i), 1)}
		crowd.Go(func() { uploads[i] = v.upload("/runs", own) })
	}
	crowd.Wait()
	for i, v := range visitors {
		if uploads[i].status == http.StatusOK {
			crowd.Go(func() { starts[i] = v.start(uploads[i].path, "solve") })
		}
	}
	crowd.Wait()

	finished := 0
	for i, v := range visitors {
		if uploads[i].status != http.StatusOK {
			uploads[i].want(http.StatusInsufficientStorage, "no room for another run", "16 runs")
			continue
		}
		if starts[i].status != http.StatusOK {
			starts[i].want(http.StatusServiceUnavailable, "The queue is full", "Your data is kept")
			await(t, func() (string, bool) {
				p := v.start(uploads[i].path, "solve")
				return p.text(), p.status == http.StatusOK
			})
		}
		v.await(uploads[i].path, "Delete this run").want(http.StatusOK, fmt.Sprintf("No timetable can cost less than %d points", 12+2*i))
		finished++
	}
	if kept, _ := os.ReadDir(filepath.Join(options.Folder, "runs")); finished != 16 || len(kept) != 16 {
		t.Errorf("%d runs finished and %d folders are kept, want 16", finished, len(kept))
	}
}

func TestAnUploadTooManyIsRefusedUntilTheOthersEnd(t *testing.T) {
	t.Parallel()
	options := usualOptions(t)
	v := visit(t, serve(t, options))
	stalled, line := io.Pipe()
	var crowd sync.WaitGroup
	for range 32 {
		body := io.MultiReader(strings.NewReader("--x\r\n"), stalled)
		crowd.Go(func() { v.do(http.MethodPost, "/runs", body, "Content-Type", "multipart/form-data; boundary=x") })
	}
	defer line.Close()
	await(t, func() (string, bool) {
		begun, _ := os.ReadDir(filepath.Join(options.Folder, "runs"))
		return fmt.Sprint(begun), len(begun) == 32
	})
	v.upload("/runs", small(t)).want(http.StatusServiceUnavailable, "busy with other files", "try again")
	must(t, line.Close())
	crowd.Wait()
	v.submit(small(t))
}

func TestRunsWaitTheirTurnAndCanBeStopped(t *testing.T) {
	t.Parallel()
	options := usualOptions(t)
	options.Limits.Queue = 2
	v := visit(t, serve(t, options))
	first, second, third, fourth := v.submit(endless(t)), v.submit(small(t)), v.submit(small(t)), v.submit(small(t))
	v.start(first, "solve")
	v.await(first, "Looking for a better timetable")
	v.start(second, "solve").want(http.StatusOK, "Waiting for 1 other run")
	v.start(third, "solve").want(http.StatusOK, "Waiting for 2 other runs")
	v.start(third, "solve").want(http.StatusOK, "Waiting for 2 other runs") // a double click
	v.start(fourth, "solve").want(http.StatusServiceUnavailable, "The queue is full", "2 runs")
	v.post(first+"/delete", "").want(http.StatusConflict)

	v.post(second+"/stop", "").want(http.StatusOK, "Ready to start")
	if stopped := v.post(first+"/stop", "").text(); !strings.Contains(stopped, "Stopping") && !strings.Contains(stopped, "Delete this run") {
		t.Errorf("the page does not say that it stops: %s", stopped)
	}
	v.await(first, "Delete this run").want(http.StatusOK, "Valid, not proved optimal", "Download the timetable", "Look for a better one")
	v.await(third, "Proved optimal")
	v.start(third, "gap").want(http.StatusConflict, "cannot be done now")

	if home := v.post(first+"/delete", "").want(http.StatusOK, "Your runs", "small.ectt"); strings.Contains(home.body, "endless") {
		t.Error("the deleted run is still listed")
	}
	if _, err := os.Stat(filepath.Join(options.Folder, first)); err == nil {
		t.Error("the deleted run is still on disk")
	}
}

func TestUploadsThatCannotBeTakenLeaveNothingBehind(t *testing.T) {
	t.Parallel()
	options := usualOptions(t)
	v := visit(t, serve(t, options))
	var many []file
	for i := range 41 {
		many = append(many, file{"data", fmt.Sprint(i, ".csv"), "a,b"})
	}
	v.upload("/runs", many...).want(http.StatusRequestEntityTooLarge, "40 files")
	v.upload("/runs", file{"data", "large.ctt", strings.Repeat("x", 5e6)}).want(http.StatusRequestEntityTooLarge, "1 MB")
	v.upload("/runs", file{"data", "", ""}).want(http.StatusBadRequest, "No file was chosen")
	v.upload("/runs", small(t), small(t)).want(http.StatusBadRequest, "same name", "small.ectt")
	v.upload("/runs", file{"data", "empty.xlsx", ""}).want(http.StatusUnprocessableEntity, "empty.xlsx the file is empty")
	const cutOff = "--x\r\nContent-Disposition: form-data; name=data; filename=a.ctt\r\n\r\nName: a"
	v.do(http.MethodPost, "/runs", strings.NewReader(cutOff), "Content-Type", "multipart/form-data; boundary=x").want(http.StatusBadRequest, "did not arrive whole")
	await(t, func() (string, bool) {
		left, err := os.ReadDir(filepath.Join(options.Folder, "runs"))
		return fmt.Sprint(left), err == nil && len(left) == 0
	})
}

func TestAFileThatFillsTheMemoryIsRefused(t *testing.T) {
	t.Parallel()
	options := usualOptions(t)
	// Half of it is about twice what a command holds at its start, and half of what it wants for solving.
	options.Limits.Memory, options.Limits.Upload = 80*memory.MB, 32*memory.MB
	v := visit(t, serve(t, options))
	var courses strings.Builder
	for i := range 190_000 {
		fmt.Fprintf(&courses, "c%d,t%[1]d,1,10\n", i)
	}
	v.upload("/runs", file{"data", "courses.csv", "Course,Teacher,Lectures,Students\n" + courses.String()}).
		want(http.StatusUnprocessableEntity, "more memory than a run may have", "40 MB")
	v.finish(v.submit(small(t)), "solve").want(http.StatusOK, "more memory than a run may have", "Make the timetable")
}
