package ui_test

import (
	"archive/zip"
	"io/fs"
	"net/http"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

func table(name string, rows ...string) file { return file{"data", name, strings.Join(rows, "\n")} }

var rooms = table("rooms.csv", "Room,Capacity", "Hall,30")

// poor is a timetable for small that costs 32.
const poor = "algebra lab 0 0\nalgebra lab 1 0\nbotany hall 1 1\n"

// The commands' messages advise flags. These files draw each such message from the real reader.
func TestMessagesNameNeitherFlagsNorFolders(t *testing.T) {
	t.Parallel()
	v := visit(t, serve(t, usualOptions(t)))
	courses := table("courses.csv", "Course,Teacher,Students", "Optics,Ng,20")
	for _, test := range []struct {
		files []file
		want  []string
	}{
		{[]file{table("courses.csv", "Course,Teacher,Studnets,Ng's whim,Lectures", "Optics,Ng,20,1,x"), rooms, table("fees.csv", "a,b", "1,2")}, []string{
			"courses.csv, row 2, column E the number of lectures is x", "change its heading to “students” if that is right, or else delete it",
			"give it one of the template's headings", "give it the name of one of the template's sheets",
		}},
		{[]file{courses, table("rooms.csv", "Room,Capacity,Building", "Hall,30,North", "Lab,30,South")}, []string{"a number of points"}},
		{[]file{courses, rooms, table("venues.csv", "Room,Capacity", "Lab,30")}, []string{"to read it instead, delete the other"}},
		{[]file{table("courses.csv", "Course,Teacher,Lecturer,,,Students", "Optics,Ng,Peña,,,20"), rooms}, []string{"if it is not, delete it"}},
		{[]file{courses, table("rooms.csv", "Capacity", "30")}, []string{"give the right one the heading “room”"}},
		{[]file{rooms}, []string{"there is no table Courses", "start from the template"}},
		{[]file{table("timetable.csv", "Course,Room,Day,Period", "Optics,Hall,0,0")}, []string{"I already have a timetable”"}},
		{[]file{small(t)}, []string{"the buildings count for nothing"}},
		{[]file{{"data", "small.ectt", strings.Replace(small(t).content, "botany 0 0", "botani 0 0", 1)}}, []string{"small.ectt, line 23 course botani"}},
		{[]file{courses, rooms, {"timetable", "old.csv", "Course,Room,Day,Period\nOptics,Attic,Monday,09:00"}}, []string{"old.csv, row 2, column B room Attic is not in the data", "Repair it"}},
		{[]file{courses, rooms, {"timetable", "old.csv", "Course,Room,Day,Period,Whim\nOptics,Hall,Monday,09:00,x"}}, []string{"old.csv, row 1, column E the extra column Whim"}},
		{[]file{small(t), {"timetable", "old.sol", "a letter"}}, []string{"Needs correcting", "old.sol, line 1"}},
		{[]file{table("letter.txt", "Dear colleague")}, []string{"in any form that Pincer knows"}},
		{[]file{courses, rooms, small(t)}, []string{"small.ectt this cannot be read with the other files", "A whole workbook comes alone"}},
	} {
		p := v.upload("/runs", test.files...)
		p.want(p.status, test.want...)
		for _, word := range []string{"--", "pincer ", "tables/", "tables:", "../", "instance"} {
			if strings.Contains(p.text(), word) {
				t.Errorf("the page has %q: %s", word, p.text())
			}
		}
	}
	run := v.submit(courses, rooms, table("fees.csv", "a,<b>", "1,2"))
	v.finish(run, "solve")
	v.get(run+"/report").want(http.StatusOK, "again. fees.csv: this is none", "<b>", "give it the name of one of the template's sheets")
}

func TestATimetableThatFitsCanBeJudgedAndImproved(t *testing.T) {
	t.Parallel()
	v := visit(t, serve(t, usualOptions(t)))
	run := v.submit(small(t), file{"timetable", "ours.sol", poor})
	v.finish(run, "gap").want(http.StatusOK, "This timetable costs 32 points. The best costs 12.")
	if report := v.get(run+"/report").want(http.StatusOK, "At most 20 of these 32").text(); strings.Contains(report, "pincer solve") {
		t.Errorf("the report advises a command: %s", report)
	}
	if got := v.get(run + "/timetable/sol").body; got != poor {
		t.Errorf("the timetable has become %q", got)
	}
	v.finish(run, "solve").want(http.StatusOK, "No timetable can cost less than 12 points")
	v.get(run+"/report").want(http.StatusOK, "No timetable can cost less than 12")
	v.get(run + "/timetable/fet").want(http.StatusNotFound)
}

func TestCalendarsAskForWhatTheDataLacks(t *testing.T) {
	t.Parallel()
	v := visit(t, serve(t, usualOptions(t)))
	run := v.submit(small(t))
	v.finish(run, "solve").want(http.StatusOK, "Which weekday is each of the 2 days?", "a day's 2 periods", "Minutes in a period")
	const term = "/calendars?first=2027-02-15&last=2027-05-28&minutes=50&times=09:00,+10:00&holidays=2027-03-22+to+2027-03-29,+2027-05-03"
	v.get(run+term+"&zone=Atlantis&weekdays=Mon").want(http.StatusUnprocessableEntity, `Time zone: "Atlantis"`, "the data has 2 days, not 1")

	body := v.get(run + term + "&zone=Europe/Madrid&weekdays=Mon,+Tue").want(http.StatusOK).body
	archive, err := zip.NewReader(strings.NewReader(body), int64(len(body)))
	must(t, err)
	calendar, err := fs.ReadFile(archive, "teachers/Noether.ics")
	must(t, err)
	if text := string(calendar); !strings.Contains(text, "TZID=Europe/Madrid:20270215T") || !strings.Contains(text, "20270329T") {
		t.Errorf("the calendar lacks the first Monday or a holiday:\n%s", text)
	}
}

func TestAFileOfFETShowsItsFiguresAndWhatIsLeftOut(t *testing.T) {
	t.Parallel()
	script, err := txtar.ParseFile(filepath.Join("..", "cli", "testdata", "scripts", "fet.txtar"))
	must(t, err)
	art := script.Files[slices.IndexFunc(script.Files, func(f txtar.File) bool { return f.Name == "art.fet" })].Data
	v := visit(t, serve(t, usualOptions(t)))
	run := v.submit(file{"data", "art.fet", string(art)})
	v.finish(run, "solve").want(http.StatusOK, "No timetable can cost less than 0.5 soft conflicts", "Download it for FET")
	if locked := v.get(run + "/timetable/fet").body; !strings.Contains(locked, "Permanently_Locked") {
		t.Errorf("the copy is not locked:\n%s", locked)
	}
	if advice := v.finish(run, "advise").want(http.StatusOK, "Make the change in FET", "not 0.5"); strings.Contains(advice.body, "/advice/0") {
		t.Error("advice offers data that FET cannot open")
	}

	run = v.submit(file{"data", "moon.fet", strings.ReplaceAll(string(art), "ActivitiesSameStartingDay", "MoonPhase")})
	v.get(run).want(http.StatusOK, "does not know these constraints", "ConstraintMoonPhase (1)")
	v.finish(run, "solve").want(http.StatusOK, "Proved optimal, with constraints left out", "ConstraintMoonPhase (1)")
}

func TestAdviceSaysIfItCountsFromABetterTimetable(t *testing.T) {
	t.Parallel()
	v := visit(t, serve(t, usualOptions(t)))
	run := v.submit(small(t), file{"timetable", "ours.sol", poor})
	v.finish(run, "gap").want(http.StatusOK, "costs 32 points")
	v.finish(run, "advise").want(http.StatusOK, "costs 32 points", "costs 12 points without any change")
}

func TestARepairOffersWhatMoreChangesWouldBuy(t *testing.T) {
	t.Parallel()
	v := visit(t, serve(t, usualOptions(t)))
	// The attic has gone, and algebra would be better off in the hall.
	run := v.submit(small(t), file{"timetable", "old.sol", "algebra lab 0 0\nalgebra lab 1 0\nbotany attic 1 1\n"})
	// Data that is corrected keeps the timetable.
	withAttic := file{"data", "small.ectt", strings.ReplaceAll(small(t).content, "hall", "attic")}
	v.upload("/runs?from="+path.Base(run), withAttic).want(http.StatusOK, "the timetable fits it")

	v.finish(run, "repair").want(http.StatusOK, "repaired with 1 change", "It costs 32 points", "With 3 changes it costs 12 points")
	v.post(run+"/start", "changes=3").want(http.StatusOK)
	v.await(run, "Delete this run").want(http.StatusOK, "repaired with 3 changes", "It costs 12 points", "Repair with 1 change")
}
