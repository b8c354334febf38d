package format

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/timetable"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func mustReadInstance(tb testing.TB, path string) *timetable.Problem {
	tb.Helper()
	p, _, err := ReadInstance(path)
	must(tb, err)
	return p
}

func parseInstance(name string, data []byte) (*timetable.Problem, []string, error) {
	b := newBuilder(name)
	readContent(data, b)
	return plainly(b.finish())
}

func mustReadTimetable(tb testing.TB, path string, p *timetable.Problem) timetable.Timetable {
	tb.Helper()
	lectures, _, err := ReadTimetable(path, p)
	must(tb, err)
	return lectures
}

func evaluate(tb testing.TB, p *timetable.Problem, formulation string, lectures timetable.Timetable) timetable.Score {
	tb.Helper()
	f, err := timetable.ParseFormulation(formulation)
	must(tb, err)
	score, err := timetable.Evaluate(p, f, lectures)
	must(tb, err)
	return score
}

// college is a small instance with a bit of everything. The other files in testdata are its conversions.
func college(tb testing.TB) *timetable.Problem {
	tb.Helper()
	return mustReadInstance(tb, "testdata/v1/college.json")
}

func fixture(tb testing.TB, name string) string {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	must(tb, err)
	return string(data)
}

func temporaryFile(tb testing.TB, name, content string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	must(tb, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// edited applies pairs of old and new text, and fails if an old one is not there.
func edited(tb testing.TB, text string, pairs ...string) string {
	tb.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(text, pair[0]) {
			tb.Fatalf("%q is not in the text", pair[0])
		}
		text = strings.Replace(text, pair[0], pair[1], 1)
	}
	return text
}

func wantEqual[T any](tb testing.TB, got, want T) {
	tb.Helper()
	if !reflect.DeepEqual(got, want) {
		tb.Errorf("got  %.1500s\nwant %.1500s", fmt.Sprintf("%+v", got), fmt.Sprintf("%+v", want))
	}
}

// wantMessages checks that there are just as many messages as parts, and that each part is in one.
func wantMessages(tb testing.TB, messages []string, parts ...string) {
	tb.Helper()
	all := strings.Join(messages, "\n")
	if len(messages) != len(parts) || slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(all, part) }) {
		tb.Errorf("got the messages\n%s\nwant them to hold\n%s", all, strings.Join(parts, "\n"))
	}
}

func wantFaults(tb testing.TB, err error, parts ...string) {
	tb.Helper()
	if err == nil {
		tb.Fatalf("no error, want %q", parts)
	}
	wantMessages(tb, strings.Split(err.Error(), "\n"), parts...)
}
