package report_test

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/report"
	"github.com/pincer-timetabling/pincer/timetable"
)

func TestPageAndSummaryGiveTheSameVerdict(t *testing.T) {
	infeasible := func(causes ...host.Cause) func(*host.Result) {
		return func(r *host.Result) {
			dropTimetable(r, host.Infeasible)
			r.Infeasibility = &host.Infeasibility{Method: "counting", Causes: causes}
		}
	}
	for name, test := range map[string]struct {
		change    func(*host.Result)
		want, not []string
	}{
		"optimal": {
			func(r *host.Result) { r.Status, r.Bound = host.Optimal, host.Bound{Parts: []host.Part{{Value: 17}}} },
			[]string{"No timetable can cost less than 17. This one is optimal.", "More computing cannot improve it"}, nil,
		},
		"no penalties": {
			func(r *host.Result) { r.Status, r.Bound, r.Score = host.Optimal, host.Bound{}, timetable.Score{} },
			[]string{"no penalties, so it is optimal"}, []string{"cannot be avoided", "Proved unavoidable:", "possibly"},
		},
		"stalled": {
			func(*host.Result) {},
			[]string{"At most 4 of these 17 points can be saved.", "only a much longer"}, []string{"is optimal"},
		},
		"still narrowing": {
			func(r *host.Result) { r.Elapsed = 4 * time.Second }, []string{"more time may well help"}, nil,
		},
		"interrupted": {func(r *host.Result) { r.StopReason = host.Interrupted }, []string{"was interrupted"}, nil},
		"a worker failed": {
			func(r *host.Result) { r.Bound, r.Failed = host.Bound{}, []string{"pincer-bound"} },
			[]string{"no part of that is proved unavoidable", "Part of the run failed"}, nil,
		},
		"within the tolerance": {
			func(r *host.Result) { r.Status = host.WithinGap }, []string{"At most 4 of", "smaller --gap"}, []string{"is optimal"},
		},
		"beaten in an audit": {
			func(r *host.Result) { r.BoundAttained = true },
			[]string{"A timetable that costs 13 was found", "to save the 4 points"}, []string{"not settled", "possibly"},
		},
		"not found in time": {
			func(r *host.Result) { dropTimetable(r, host.Unknown) },
			[]string{"No timetable was found in the time allowed. One may still exist.", "less than 13"},
			[]string{"impossible", "can meet all", "This one"},
		},
		"the bound alone": {
			func(r *host.Result) { dropTimetable(r, host.Unknown); r.BoundAttained = true },
			[]string{"less than 13, and one of that cost exists"}, []string{"may still exist"},
		},
		"infeasible": {
			infeasible(host.Cause{Summary: "First cause.", Requirements: []string{"A need."}}, host.Cause{Summary: "Second cause."}),
			[]string{"No timetable can meet all the requirements.", "First cause.", "A need.", "Second cause."}, []string{"unavoidable"},
		},
		"infeasible without causes": {infeasible(), []string{"ended before it found which requirements clash"}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			result := schoolResult(t)
			test.change(result)
			for _, text := range []string{report.Summary(result), pageText(t, result)} {
				wantInOrder(t, text, test.want...)
				wantNone(t, text, test.not...)
			}
		})
	}
}

func TestPageRunsFromTheVerdictToWhatWasRun(t *testing.T) {
	result := schoolResult(t)
	canonical, err := format.MarshalJSON(result.Problem)
	if err != nil {
		t.Fatal(err)
	}
	wantInOrder(t, pageText(t, result),
		"At most 4 of these 17 points can be saved.",
		"13 proved unavoidable", "4 possibly avoidable", "Students without a seat", " 6 1 6 ", "Isolated lectures", " 2 2 4 ", "Total cost 17",
		"Why 13 points cannot be avoided",
		"6 Course Algebra Rooms", "at least 6 points here, to students without a seat. This one loses 6.",
		"No room is large enough for Algebra (32 students). The largest, Hall, seats 30.",
		"5 Course Botany Periods", "at least 5 points here, to missing teaching days.",
		"Botany asks for 2 teaching days but is available on only 1.", "Monday Tuesday Botany Visitor , 3 lectures, wants 2 days ■■■■ ××××",
		"2 Curriculum Year 1, with course Algebra", "3 lectures a week: too few to have 2 on each of the 2 days that Algebra asks for.",
		"13 proved unavoidable in all",
		"The cost reached 17 after 2.0 s. The proof reached 13 after 3.0 s.",
		"By curriculum", "Year 1 9 points", "By teacher", "Chair 7 points", "By room", "Hall (30 seats) 6 points",
		fmt.Sprintf("SHA-256 %x", sha256.Sum256(canonical)), "UD2", "min_working_days=5", "time 7 (method cores)", "pincer 1.0.0")
}

func TestEveryTermIsExplainedInItsOwnUnits(t *testing.T) {
	f := timetable.UD2()
	for _, term := range timetable.Terms() {
		f, _ = f.WithWeight(term, 10)
	}
	p, lectures := school()
	result := scored(t, p, f, lectures, host.Bound{Omitted: []timetable.Term{timetable.Travel}})
	text := pageText(t, result)
	for _, want := range []string{
		"Algebra has 2 students without a seat in Hall, 2 times: 40 points.",
		"Botany is taught on 1 day but asks for 2: 10 points.",
		"Chess is isolated on Tuesday: 10 points.",
		"Botany moves between rooms Hall and Hut: 10 points.",
		"1 lecture on Monday, under the minimum of 2: 10 points.",
		"3 lectures on Monday, over the maximum of 2: 10 points.",
		"Botany is in Hut, which does not suit it: 10 points.",
		"Algebra has an unpaired lecture on Tuesday, 2 times: 20 points.",
		"Change of building from Hut to Hall on Monday: 10 points.",
		"The proof does not count changes of building.",
		"UD2 with changed weights",
	} {
		wantInOrder(t, text, want)
	}
	lectures[5].Period = 3
	wantInOrder(t, pageText(t, scored(t, p, f, lectures, host.Bound{})), "1 idle period after Botany on Monday: 10 points.")
}

func TestOnlyAFormulationsOwnTermsAreShown(t *testing.T) {
	for name, want := range map[string]struct{ shown, hidden string }{
		"UD1": {"Isolated lectures", "Extra rooms"},
		"UD3": {"Lectures in an unsuitable room", "Missing teaching days"},
		"UD4": {"unsuitable rooms are forbidden", "Isolated lectures"},
		"UD5": {"Changes of building", "Unpaired lectures"},
	} {
		f, err := timetable.ParseFormulation(name)
		if err != nil {
			t.Fatal(err)
		}
		p, lectures := school()
		p.Courses[1].UnsuitableRooms = nil
		text := pageText(t, scored(t, p, f, lectures, host.Bound{}))
		wantInOrder(t, text, want.shown)
		wantNone(t, text, want.hidden, "changed weights")
	}
}

func TestReasonsThatDoNotHoldAreNotRepeated(t *testing.T) {
	for name, change := range map[string]func(*host.Part){
		"none":                     func(part *host.Part) { part.Reasons = nil },
		"do not add up":            func(part *host.Part) { part.Reasons = part.Reasons[:1] },
		"unknown course":           func(part *host.Part) { part.Reasons[0].Courses = []string{"Alchemy"} },
		"count a penalty twice":    func(part *host.Part) { part.Reasons[0].Courses = []string{"Algebra", "Botany"} },
		"refuted by the timetable": func(part *host.Part) { part.Reasons[0].Points, part.Reasons[1].Points = 1, 6 },
	} {
		t.Run(name, func(t *testing.T) {
			result := schoolResult(t)
			change(&result.Bound.Parts[0])
			text := pageText(t, result)
			wantInOrder(t, text, "7 The choice of periods, taken as a whole", "(cores) does not say where", "6 Course Algebra", "13 proved unavoidable in all")
			wantNone(t, text, "Course Botany")
		})
	}
}

func TestBackgroundNamesTheOversubscribedRoom(t *testing.T) {
	p, _ := school()
	p.Rooms[0].Capacity, p.Courses[0].Lectures, p.Courses[2].Lectures, p.Courses[2].Students = 40, 5, 4, 31
	p.Courses[2].Teacher = "Coach"
	p.Curricula = nil
	wantInOrder(t, pageText(t, &host.Result{
		Problem: p, Formulation: timetable.UD2(), Status: host.Unknown,
		Bound: host.Bound{Parts: []host.Part{{Value: 1, Reasons: []host.Reason{
			{Points: 1, Terms: []timetable.Term{timetable.RoomCapacity}, Courses: []string{"Algebra", "Botany", "Chess"}},
		}}}},
	}), "9 lectures a week need 31 seats or more. Only Hall is that large, with space for 8 lectures a week. The next room, Hut, seats 30.")
}

func TestBackgroundWithUnsuitableRoomsAndAWeekTooLongToDraw(t *testing.T) {
	p, _ := school()
	p.Days, p.DayLabels, p.Rooms[0].Capacity = 40, nil, 8
	f, err := timetable.UD2().WithWeight(timetable.RoomSuitability, 1)
	if err != nil {
		t.Fatal(err)
	}
	text := pageText(t, &host.Result{
		Problem: p, Formulation: f, Status: host.Unknown,
		Bound: host.Bound{Parts: []host.Part{{Value: 3, Reasons: []host.Reason{
			{Points: 3, Terms: timetable.Terms(), Courses: []string{"Botany"}},
		}}}},
	})
	wantInOrder(t, text, "Rooms and periods", "Botany has 10 students, and the largest room that suits it, Hall, seats 8.", "Open periods", " 156 ")
	wantNone(t, text, "■", "This one loses")
}

// university returns a result in which every course is a day short, and has a reason that says so.
func university(tb testing.TB, courses, curricula int) *host.Result {
	const periods, perCurriculum = 30, 12
	p := &timetable.Problem{Name: "University", Days: 5, PeriodsPerDay: periods / 5}
	var lectures timetable.Timetable
	part := host.Part{Name: "time", Method: "cores", Value: 5 * courses}
	for c := range courses {
		name := fmt.Sprint("Course number ", c)
		p.Courses = append(p.Courses, timetable.Course{Name: name, Teacher: fmt.Sprint("Teacher ", c), Lectures: 1, MinWorkingDays: 2})
		if c%periods == 0 {
			p.Rooms = append(p.Rooms, timetable.Room{Name: fmt.Sprint("Room ", c/periods)})
		}
		lectures = append(lectures, timetable.Lecture{Course: c, Room: c / periods, Period: c % periods})
		part.Reasons = append(part.Reasons, host.Reason{Points: 5, Terms: []timetable.Term{timetable.MinWorkingDays}, Courses: []string{name}})
	}
	for q := range curricula {
		curriculum := timetable.Curriculum{Name: fmt.Sprint("Curriculum ", q)}
		for i := range perCurriculum {
			curriculum.Courses = append(curriculum.Courses, (q+2*i)%courses)
		}
		p.Curricula = append(p.Curricula, curriculum)
	}
	return scored(tb, p, timetable.UD2(), lectures, host.Bound{Parts: []host.Part{part}})
}

func TestAHugeResultMakesAPageUnder5MBThatStillAddsUp(t *testing.T) {
	result := university(t, 3000, 4000)
	page := render(t, result)
	if len(page) >= 5_000_000 {
		t.Errorf("the page has %d bytes", len(page))
	}
	wantInOrder(t, page, ">970<", "194 more groups", ">14,000<", "2,800 further groups", ">15,000<", "leaves out the last")
	wantInOrder(t, report.Summary(result), "Course number 2", "14,985  2,997 more groups")
}

func TestAContradictoryResultIsRefused(t *testing.T) {
	falselyOptimal, boundTooHigh := schoolResult(t), schoolResult(t)
	falselyOptimal.Status = host.Optimal
	boundTooHigh.Bound.Parts[0].Value = 99
	for _, result := range []*host.Result{nil, {}, falselyOptimal, boundTooHigh} {
		var page strings.Builder
		if err := report.HTML(&page, result); err == nil || page.Len() > 0 {
			t.Errorf("got error %v and %d bytes", err, page.Len())
		}
		wantInOrder(t, report.Summary(result), "Nothing can be reported")
	}
}

func TestAFailedWriteIsReported(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	if err := report.HTML(writer, schoolResult(t)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestSummaryKeepsControlCharactersOffTheTerminal(t *testing.T) {
	result := schoolResult(t)
	name := "Bo\x1b[2Jta\nny\u202e"
	result.Problem.Courses[1].Name, result.Bound.Parts[0].Reasons[1].Courses = name, []string{name}
	wantInOrder(t, report.Summary(result), "Course Bo\ufffd[2Jta\ufffdny\ufffd:")
}

func BenchmarkHTML(b *testing.B) {
	result := university(b, 750, 2000)
	b.ReportAllocs()
	for b.Loop() {
		if err := report.HTML(io.Discard, result); err != nil {
			b.Fatal(err)
		}
	}
}
