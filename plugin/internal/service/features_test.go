package service

import (
	"context"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/pincer-timetabling/pincer/host"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
	"github.com/pincer-timetabling/pincer/timetable"
)

// lengthy is a bounder that knows one feature.
type lengthy struct{ host.Bounder }

func (lengthy) Features() []string { return []string{"length"} }

func (lengthy) Versions(context.Context) (map[string]string, error) {
	return map[string]string{"solver": "1"}, nil
}

func TestDescribeListsTheBoundersFeatures(t *testing.T) {
	for skip, versions := range map[bool]int{false: 1, true: 0} {
		got, err := New(Config{Bounder: lengthy{}}).Describe(t.Context(), &pincerv1.DescribeRequest{SkipVersions: skip})
		if err != nil || !slices.Equal(got.GetFeatures(), []string{"length"}) || len(got.GetVersions()) != versions {
			t.Errorf("skipping versions %v: got %v and error %v", skip, got, err)
		}
	}
}

func TestATaskThatRequiresAnUnknownFeatureIsRefused(t *testing.T) {
	request := opening()
	request.Task.RequiredFeatures = []string{"no_room"}
	err := outcome(open(t.Context(), t, connect(t, sending()), request))
	if status.Code(err) != codes.Unimplemented || !strings.Contains(err.Error(), "requires no_room") {
		t.Errorf("got %v", err)
	}
}

func TestAFeatureThatIsNotRequiredIsRelaxedWithAWarning(t *testing.T) {
	request := opening()
	request.Task.Problem.Courses[0].NoRoom = true
	stream := open(t.Context(), t, connect(t, func(_ context.Context, task host.Task, link host.Link) error {
		update := boundOf(task.Problem.Courses[0].Students)
		update.Timetable = timetable.Timetable{{}}
		link.Send(update)
		return nil
	}), request)
	if got := next(t, stream).GetWarning(); !strings.Contains(got, "the service does not know no_room") {
		t.Errorf("got the warning %q", got)
	}
	if got := next(t, stream); got.GetBound().GetValue() != 0 || got.GetTimetable().GetLectures()[0].GetRoom() != timetable.None {
		t.Errorf("got %v, want neither seats nor a room", got)
	}
	if err := outcome(stream); err != nil {
		t.Error(err)
	}
}
