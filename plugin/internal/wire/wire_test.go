package wire

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
	"github.com/pincer-timetabling/pincer/timetable"
)

func encoded(tb testing.TB, message proto.Message) []byte {
	tb.Helper()
	data, err := proto.Marshal(message)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func received(data []byte) *Raw {
	var raw Raw
	raw.ProtoReflect().SetUnknown(data)
	return &raw
}

func tinyTask(seed uint64) host.Task {
	p, f := testkit.TinyOfAnyKind(seed)
	return host.Task{Problem: p, Formulation: f, Seed: seed, Method: "cores", BoundOnly: seed%2 == 0}
}

// spelt has every field of a task, and makes no difference between an empty list and none.
func spelt(task host.Task) string {
	problem := task.Problem
	task.Problem = nil
	return fmt.Sprintf("%+v %+v", task, problem)
}

func TestATaskSurvivesTheWire(t *testing.T) {
	for seed := range uint64(150) {
		want := tinyTask(seed)
		for i := range want.Problem.Rules {
			want.Problem.Rules[i].Name = strings.Repeat("n", i)
		}
		want.Problem.DayLabels = []string{"Mo", "Tu", "We", "Th"}[:want.Problem.Days]
		want.Problem.PeriodLabels = []string{"8", "9", "10", "11", "12", "13"}[:want.Problem.PeriodsPerDay]
		var message pincerv1.Task
		if err := Unmarshal(received(encoded(t, EncodeTask(want, 1500*time.Millisecond))), &message); err != nil {
			t.Fatal(err)
		}
		got, limit, err := DecodeTask(&message)
		if err != nil || limit != 1500*time.Millisecond || spelt(got) != spelt(want) {
			t.Fatalf("seed %d: got %s, %v, %v; want %s", seed, spelt(got), limit, err, spelt(want))
		}
	}
}

func TestAnUpdateSurvivesTheWire(t *testing.T) {
	task := host.Task{Problem: &timetable.Problem{Days: 1, PeriodsPerDay: 1}, Formulation: timetable.UD2()}
	task.Problem.Rules = []timetable.Rule{{Kind: "max_days", Teacher: "*"}, {Kind: "min_days", Teacher: "*", Value: 1, Weight: 2}}
	minDays, _ := timetable.ParseTerm("min_days")
	for name, want := range map[string]host.Update{
		"no news":                      {},
		"a timetable without lectures": {Timetable: timetable.Timetable{}},
		"a bound of zero":              {Bound: &host.Bound{}},
		"a bound on rules": {Bound: &host.Bound{Omitted: []timetable.Term{minDays}, Parts: []host.Part{
			{Value: 2, Reasons: []host.Reason{{Points: 2, Rules: []host.Charge{{Rule: 1, Bearer: "Ng"}}}}},
		}}},
		"infeasibility alone": {Infeasibility: &host.Infeasibility{}},
		"its causes": {Infeasibility: &host.Infeasibility{
			Method: "cores", Causes: []host.Cause{{Summary: "They clash.", Requirements: []string{"a", "b"}}},
		}},
	} {
		var message pincerv1.ProveResponse
		if err := Unmarshal(received(encoded(t, EncodeUpdate(want))), &message); err != nil {
			t.Fatal(err)
		}
		if got, err := DecodeUpdate(task, &message); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v and error %v", name, got, err)
		}
	}
}

// These bytes are a request as version 1 of the contract first encoded it.
const firstVersion = "\x0a\x21" + "\x0a\x1f" + "\x10\x01\x18\x02" +
	"\x22\x0d\x0a\x01a\x12\x01t\x18\x01\x28\x0f\x32\x01\x01" + "\x2a\x05\x0a\x01r\x10\x0a" + "\x32\x03\x0a\x01q"

func TestAProblemAloneIsATask(t *testing.T) {
	var request pincerv1.ProveRequest
	if err := Unmarshal(received([]byte(firstVersion)), &request); err != nil {
		t.Fatal(err)
	}
	want := host.Task{Formulation: timetable.UD2(), Problem: &timetable.Problem{
		Days: 1, PeriodsPerDay: 2,
		Courses:   []timetable.Course{{Name: "a", Teacher: "t", Lectures: 1, Students: 15, Unavailable: []int{1}}},
		Rooms:     []timetable.Room{{Name: "r", Capacity: 10}},
		Curricula: []timetable.Curriculum{{Name: "q"}},
	}}
	if got, limit, err := DecodeTask(request.GetTask()); err != nil || limit != 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v, %v", got, limit, err)
	}
}

func TestABadTaskIsRefused(t *testing.T) {
	for want, spoil := range map[string]func(*pincerv1.Task){
		"must carry a task":   func(m *pincerv1.Task) { m.Problem = nil },
		"number of days":      func(m *pincerv1.Task) { m.Problem.Days = math.MaxInt32 },
		"unavailable period":  func(m *pincerv1.Task) { m.Problem.Courses[0].Unavailable = []int32{-1} },
		"no kind of rule":     func(m *pincerv1.Task) { m.Problem.Rules[0].Kind = "siesta" },
		"unknown formulation": func(m *pincerv1.Task) { m.Formulation = "UD9" },
		"unknown term":        func(m *pincerv1.Task) { m.Weights["lunch"] = 1 },
		"given twice":         func(m *pincerv1.Task) { m.Weights["Travel"] = 1 },
		"outside 0 to":        func(m *pincerv1.Task) { m.Weights["travel"] = -1 },
		"needs data":          func(m *pincerv1.Task) { m.Weights["travel"], m.Problem.Extended = 1, false },
		"is -1 seconds":       func(m *pincerv1.Task) { m.TimeLimitSeconds = -1 },
		"is NaN seconds":      func(m *pincerv1.Task) { m.TimeLimitSeconds = math.NaN() },
	} {
		message := EncodeTask(tinyTask(1), 0)
		spoil(message)
		if _, _, err := DecodeTask(message); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}

func TestAnEndlessTimeLimitDoesNotOverflow(t *testing.T) {
	message := EncodeTask(tinyTask(1), 0)
	message.TimeLimitSeconds = math.Inf(1)
	if _, limit, err := DecodeTask(message); err != nil || limit != longestTimeLimit {
		t.Errorf("got %v and error %v", limit, err)
	}
}

func TestEveryListOfTheContractHasALimit(t *testing.T) {
	lists := 0
	messages := pincerv1.File_pincer_v1_bound_proto.Messages()
	for m := range messages.Len() {
		fields := messages.Get(m).Fields()
		for f := range fields.Len() {
			if field := fields.Get(f); field.Cardinality() == protoreflect.Repeated {
				if lists++; maxEntries[field.FullName()] == 0 {
					t.Errorf("%s has no limit", field.FullName())
				}
			}
		}
	}
	if lists != len(maxEntries) {
		t.Errorf("there are %d limits for %d lists", len(maxEntries), lists)
	}
}

func TestRepeatsCannotMakeAListTooLong(t *testing.T) {
	p := &timetable.Problem{Days: 1, PeriodsPerDay: 3, Rooms: make([]timetable.Room, 2)}
	course := timetable.Course{Unavailable: []int{2, 0, 2, 0}, UnsuitableRooms: []int{1, 1, 1}}
	got := encodeCourse(p, course)
	if !slices.Equal(got.GetUnavailable(), []int32{0, 2}) || !slices.Equal(got.GetUnsuitableRooms(), []int32{1}) {
		t.Errorf("got %v", got)
	}
	if !slices.Equal(course.Unavailable, []int{2, 0, 2, 0}) {
		t.Errorf("the course was changed to %+v", course)
	}
}

// The message is sized from its largest parts, as the whole would take gigabytes to build.
func TestTheLargestValidRequestFitsAMessage(t *testing.T) {
	const framing = 8 // the most that a tag and a length take
	name := strings.Repeat("n", timetable.MaxNameLength)
	size := func(count int, part proto.Message) int { return count * (proto.Size(part) + framing) }
	last := func(count int) []int32 { return slices.Repeat([]int32{int32(count - 1)}, count) }
	course := &pincerv1.Course{
		Name: name, Teacher: name, DoubleLectures: true,
		Lectures: timetable.MaxLectures, MinWorkingDays: timetable.MaxLectures, Students: timetable.MaxStudents,
		Unavailable: last(maxPeriods), UnsuitableRooms: last(timetable.MaxRooms),
		Length: timetable.MaxPeriodsPerDay, NoRoom: true, CoTeachers: make([]string, timetable.MaxCoTeachers),
	}
	rule := &pincerv1.Rule{
		Kind: "max_gaps_per_week", Weight: timetable.MaxWeight, Value: maxPeriods, Name: "n", Teacher: "t",
		Courses: last(1), Periods: last(1), Rooms: last(1), Slots: last(1),
	}
	const furtherNames = 16 << 20 // of co-teachers, and in rules
	total := size(timetable.MaxCourses, course) + size(timetable.MaxRules, rule) + furtherNames +
		size(timetable.MaxRuleEntries/timetable.MaxCourses, &pincerv1.Rule{Courses: last(timetable.MaxCourses)}) +
		size(timetable.MaxRooms, &pincerv1.Room{Name: name, Building: name, Capacity: timetable.MaxStudents}) +
		size(timetable.MaxCurricula, &pincerv1.Curriculum{Name: name}) +
		size(timetable.MaxMemberships/timetable.MaxCourses, &pincerv1.Curriculum{Courses: last(timetable.MaxCourses)}) +
		size(timetable.MaxLectures, &pincerv1.Lecture{Course: timetable.MaxCourses, Room: timetable.None, Period: maxPeriods}) +
		size(timetable.MaxDays+timetable.MaxPeriodsPerDay+maxShortList, &pincerv1.Problem{Name: name}) // labels, and the rest
	if total > MaxMessageBytes {
		t.Errorf("it takes %d bytes, and a message holds %d", total, MaxMessageBytes)
	}
}

// nested wraps content in message fields, from the innermost outwards.
func nested(content []byte, numbers ...protowire.Number) []byte {
	for _, number := range numbers {
		content = protowire.AppendBytes(protowire.AppendTag(nil, number, protowire.BytesType), content)
	}
	return content
}

func TestLongListsAreRefusedBeforeTheyAreAllocated(t *testing.T) {
	const task, problem, courses, curricula, members = 1, 1, 4, 6, 2
	emptyCourse := nested(nil, courses)
	for name, data := range map[string][]byte{
		"in one piece":   nested(bytes.Repeat(emptyCourse, 1_000_000), problem, task),
		"in many pieces": bytes.Repeat(nested(emptyCourse, problem, task), timetable.MaxCourses+1),
		"packed":         nested(make([]byte, timetable.MaxMemberships+1), members, curricula, problem, task),
		"unpacked":       nested(bytes.Repeat([]byte{members << 3, 0}, timetable.MaxMemberships+1), curricula, problem, task),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := Unmarshal(received(data), &pincerv1.ProveRequest{})
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, ErrPastLimit) || allocated > 1<<20 {
			t.Errorf("%s: got error %v after allocating %d bytes", name, err, allocated)
		}
	}
	atLimit := nested(bytes.Repeat(emptyCourse, timetable.MaxCourses), problem, task)
	if err := Unmarshal(received(atLimit), &pincerv1.ProveRequest{}); err != nil {
		t.Errorf("at the limit: %v", err)
	}
}

func FuzzRequest(f *testing.F) {
	f.Add([]byte(firstVersion))
	f.Add(encoded(f, &pincerv1.ProveRequest{Task: EncodeTask(tinyTask(1), 1), Best: EncodeTimetable(timetable.Timetable{{}})}))
	f.Fuzz(func(t *testing.T, data []byte) {
		var request pincerv1.ProveRequest
		if Unmarshal(received(data), &request) != nil {
			return
		}
		task, _, err := DecodeTask(request.GetTask())
		if err != nil {
			return
		}
		sent := EncodeTask(task, 0)
		if again, _, err := DecodeTask(sent); err != nil || !proto.Equal(EncodeTask(again, 0), sent) {
			t.Errorf("an accepted task changed on the wire: %+v, %v", again, err)
		}
		if cost, _ := Verify(task, DecodeTimetable(request.GetBest())); cost < 0 {
			t.Errorf("a timetable costs %d", cost)
		}
	})
}

func FuzzResponse(f *testing.F) {
	task := tinyTask(1)
	f.Add(encoded(f, &pincerv1.ProveResponse{Bound: &pincerv1.Bound{Value: 3}}))
	f.Add(encoded(f, EncodeUpdate(host.Update{Timetable: timetable.Timetable{{}}})))
	f.Add(encoded(f, EncodeUpdate(host.Update{Bound: &host.Bound{Parts: []host.Part{
		{Value: 2, Reasons: []host.Reason{{Points: 2, Terms: timetable.Terms(), Courses: []string{"c0"}}}},
	}}})))
	f.Fuzz(func(t *testing.T, data []byte) {
		var response pincerv1.ProveResponse
		if Unmarshal(received(data), &response) != nil {
			return
		}
		update, err := DecodeUpdate(task, &response)
		if err != nil || update.Bound == nil {
			return
		}
		if value := int64(update.Bound.Value()); value < 0 || value != response.GetBound().GetValue() {
			t.Errorf("a bound of %d was read as %d", response.GetBound().GetValue(), value)
		}
	})
}
