package ui_test

import (
	"bytes"
	"context"
	"fmt"
	"html"
	"io"
	"math/rand/v2"
	"mime/multipart"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/ui"
	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/internal/memory"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// patience tells a run that ends from one that hangs.
const patience = time.Minute

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func pincer(t *testing.T) string {
	testkit.Binary(t, "cmd/pincer-bound")
	return testkit.Binary(t, "cmd/pincer")
}

func usualOptions(t *testing.T) ui.Options {
	return ui.Options{
		Address: ui.Address{Listen: "127.0.0.1:0"}, Folder: t.TempDir(), Program: pincer(t), Log: zerolog.New(zerolog.NewTestWriter(t)),
		Limits: ui.Limits{Upload: memory.MB, Runs: 1, Queue: 20, Threads: 1, Memory: 4 * memory.GB, Time: time.Hour, Kept: 100, Days: 30},
	}
}

// serve runs a server in this process, where the race detector sees it, and returns the URL that it prints.
func serve(t *testing.T, options ui.Options) string {
	ctx, cancel := context.WithCancel(t.Context())
	printed, ended := make(chan string, 1), make(chan error, 1)
	go func() {
		defer close(printed)
		ended <- ui.Serve(ctx, options, func(url string) error { printed <- url; return nil })
	}()
	t.Cleanup(func() { cancel(); must(t, <-ended) })
	link, ok := <-printed
	if !ok {
		t.Fatal("the server did not start")
	}
	return link
}

// visitor is a browser without script.
type visitor struct {
	*testing.T
	client *http.Client
	site   string
}

// stranger knows the server's address, but has not opened its link.
func stranger(t *testing.T, link string) visitor {
	jar, err := cookiejar.New(nil)
	must(t, err)
	site, _, _ := strings.Cut(link, "/?")
	return visitor{t, &http.Client{Jar: jar, Transport: &http.Transport{DisableKeepAlives: true}}, site}
}

func visit(t *testing.T, link string) visitor {
	v := stranger(t, link)
	v.get(strings.TrimPrefix(link, v.site)).want(http.StatusOK, "Drop your workbook")
	return v
}

// page is an answer, after any redirection.
type page struct {
	*testing.T
	status     int
	path, body string
	header     http.Header
}

var markup = regexp.MustCompile(`(?s)<style>.*</style>|<[^>]*>`)

func (p page) text() string {
	return strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(p.body, ""))), " ")
}

func (p page) want(status int, phrases ...string) page {
	p.Helper()
	if p.status != status {
		p.Fatalf("%s has the status %d, want %d: %s", p.path, p.status, status, p.text())
	}
	for _, phrase := range phrases {
		if !strings.Contains(p.text(), phrase) {
			p.Fatalf("%s lacks %q: %s", p.path, phrase, p.text())
		}
	}
	return p
}

// do sends a request with some headers, each a name and then a value. Any goroutine may call it.
func (v visitor) do(method, path string, body io.Reader, headers ...string) page {
	request, err := http.NewRequestWithContext(v.Context(), method, v.site+path, body)
	if err != nil {
		return page{T: v.T, body: err.Error()}
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	answer, err := v.client.Do(request)
	if err != nil {
		return page{T: v.T, body: err.Error()}
	}
	defer answer.Body.Close()
	content, _ := io.ReadAll(answer.Body) // what is cut off fails the test's own check
	return page{v.T, answer.StatusCode, answer.Request.URL.RequestURI(), string(content), answer.Header}
}

func (v visitor) get(path string) page { return v.do(http.MethodGet, path, nil) }

func (v visitor) post(path, form string) page {
	return v.do(http.MethodPost, path, strings.NewReader(form), "Content-Type", "application/x-www-form-urlencoded")
}

type file struct{ field, name, content string }

func (v visitor) upload(path string, files ...file) page {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for _, f := range files {
		part, _ := form.CreateFormFile(f.field, f.name) // a buffer takes all
		_, _ = io.WriteString(part, f.content)
	}
	_ = form.Close()
	return v.do(http.MethodPost, path, &body, "Content-Type", form.FormDataContentType())
}

// submit uploads files that are sound, and returns the path of their run.
func (v visitor) submit(files ...file) string {
	v.Helper()
	return v.upload("/runs", files...).want(http.StatusOK, "What Pincer understood").path
}

func (v visitor) start(run, command string) page {
	return v.post(run+"/start", url.Values{"command": {command}}.Encode())
}

func await(t *testing.T, done func() (state string, ok bool)) {
	t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(30 * time.Millisecond) {
		if state, ok := done(); ok {
			return
		} else if time.Now().After(deadline) {
			t.Fatalf("waited in vain: %s", state)
		}
	}
}

// await looks at a page until it has a phrase.
func (v visitor) await(path, phrase string) (p page) {
	v.Helper()
	await(v.T, func() (string, bool) { p = v.get(path); return p.text(), strings.Contains(p.text(), phrase) })
	return p
}

// finish does a job, and returns the page at its end.
func (v visitor) finish(run, command string) page {
	v.Helper()
	v.start(run, command).want(http.StatusOK)
	return v.await(run, "Delete this run")
}

// small has the optimum 12.
func small(t *testing.T) file {
	content, err := os.ReadFile(filepath.Join("..", "cli", "testdata", "files", "small.ectt"))
	must(t, err)
	return file{"data", "small.ectt", string(content)}
}

// endless has timetables at once, and curricula that overlap too much for a proof.
func endless(t *testing.T) file {
	random := rand.New(rand.NewPCG(1, 2))
	p := &timetable.Problem{Name: "endless", Days: 5, PeriodsPerDay: 6}
	for c := range 60 {
		p.Courses = append(p.Courses, timetable.Course{Name: fmt.Sprint("c", c), Teacher: fmt.Sprint("t", c), Lectures: 3, MinWorkingDays: 3})
	}
	for r := range 12 {
		p.Rooms = append(p.Rooms, timetable.Room{Name: fmt.Sprint("r", r)})
	}
	for q := range 120 {
		p.Curricula = append(p.Curricula, timetable.Curriculum{Name: fmt.Sprint("q", q), Courses: random.Perm(60)[:3]})
	}
	content, err := format.MarshalJSON(p)
	must(t, err)
	return file{"data", "endless.json", string(content)}
}
