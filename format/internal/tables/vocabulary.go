package tables

import (
	"github.com/pincer-timetabling/pincer/internal/terms"
)

var (
	dayColumn    = Column{Day, days, List}
	periodColumn = Column{Period, periods, List}
	startColumn  = Column{Start, starts, 0}
	endColumn    = Column{End, ends, 0}
)

// The tables of an instance. A heading that fits two columns equally goes to the earlier.
var (
	Settings = &Layout{Name: "Settings", Aliases: "setting | options parameters einstellungen paramètres configuración " +
		"impostazioni", Columns: []Column{
		{Setting, "key | option parameter einstellung", Key}, {Value, "| wert valeur valor valore", Key},
	}}
	Week = &Layout{Name: "Week", Aliases: "| days periods times slots timeslots woche zeiten zeitraster semaine créneaux semana " +
		"settimana", Columns: []Column{
		{Day, "days | daysperweek date " + days, 0}, {Period, periods + " periodsperday slotsperday", 0}, startColumn, endColumn,
	}}
	Courses = &Layout{
		Name: "Courses", Aliases: "course | subjects modules offerings kurse fächer module veranstaltungen lehrveranstaltungen cours matières " +
			"cursos asignaturas materias disciplinas corsi insegnamenti vakken 课程 | classes lectures",
		Columns: []Column{
			{Course, "name id code " + courses + " | class", Key},
			{Title, "name code | " + titleWords + " | courseid coursecode " + courseCodes + " " + courseWords, 0},
			{Teacher, teachers, List},
			{CoTeachers, "| coteacher coinstructor coinstructors colecturer cofaculty secondteacher otherteachers additionalteacher " +
				"assistant assistants ta", List},
			{LabTeacher, "| labinstructor labfaculty labtutor labassistant practicalteacher demonstrator", List},
			{Lectures, "lecturesperweek | lecture sessions meetings classes lessons frequency timesperweek termine séances sesiones " +
				"lezioni", Numbers},
			{Length, "| duration lecturelength sessionlength blocklength periodsperlecture hourspersession dauer durée duración " +
				"duração durata", Numbers},
			{LTP, "| ltpcredits ltpcr ltpstructure creditstructure", 0},
			{LectureHours, "| l lec lect lecturehrs lechours lechrs theory theoryhours theoryhrs vorlesung cm teoría horasteoría", Numbers},
			{TutorialHours, "| t tut tutorial tutorials tutorialhrs tuthours tuthrs übung td", Numbers},
			{PracticalHours, "| p prac practicals practicalhrs practice labs labhours labhrs laboratoryhours praktikum tp práctica " +
				"prácticas horaspráctica", Numbers},
			{Hours, "| hrs periods slots contacthours teachinghours classhours sws stunden wochenstunden heures horas horassemanales " +
				"cargahorária ore oresettimanali uren часы 周学时 | totalhours load", Numbers},
			{Credits, "| credit credithours cr c units ects créditos crediti cfu", Numbers},
			{MinDays, "mindays minimumworkingdays minimumdays workingdays | minworkdays spread", Numbers},
			{Students, "enrolment enrollment | enrolments enrollments enrolled registered studentsenrolled enrolledstudents studentcount " +
				"totalstudents strength classstrength studentstrength classsize groupsize headcount participants attendance teilnehmer " +
				"teilnehmende teilnehmerzahl studierende studenten effectif effectifs étudiants alumnos estudiantes matriculados inscritos " +
				"alunos studenti iscritti студенты 人数 学生人数 | size intake maxstudents maxenrolment maxenrollment cap enrl capacity seats " +
				"enrlcap enrollmentcap enrolmentcap totenrl vagas cupo", Numbers},
			{Double, "double", 0},
			{Curriculum, "| " + curricula + " class", List},
			{Programme, "| " + programmes + " | department dept", List},
			{Year, "| " + years, List}, {Term, "| " + semester, List}, {Section, "| " + sections, 0},
			{Batch, "| batches labbatch labgroup subgroup", List}, {Prefix, "| subj subjectarea | | | subject", 0},
			{Room, "| " + rooms + " | fixedroom allowedrooms possiblerooms", List},
			{RoomType, "| roomtypes roomrequirement " + roomTypes, List},
			{LabRoom, "| labrooms labvenue practicalroom", List},
			{WishedRoom, "| preferredrooms roompreference wunschraum", List},
			{Type, types + " coursetype classtype sessiontype subjecttype activity activitytype component theorylab", 0},
			{IsLab, labFlags, 0},
			{NeedsRoom, "| needsaroom roomneeded", 0}, {Online, "| noroom remote isonline", 0},
			{Day, "| " + days + " fixedday", List},
			{Period, "| time times slot timeslot fixedtime " + timeWords, List},
			startColumn, endColumn,
			{Unavailable, notHere, List},
		},
	}
	Rooms = &Layout{Name: "Rooms", Aliases: "room | classrooms venues halls räume salles aulas salas aule lokalen zalen 教室 " +
		"| spaces locations labs", Columns: []Column{
		{Room, "name id " + rooms + " | code number no nr nummer nom nombre nome", Key},
		{Title, "name roomname | roomid code " + roomWords, 0},
		{Capacity, "seats size | " + seats + " | students strength", Numbers},
		{Building, "site | bldg block campus gebäude standort bâtiment edificio edifício prédio gebouw", 0},
		{Type, types + " roomtype category use " + roomTypes, List},
		{IsLab, labFlags, 0},
		{Unavailable, notHere, List}, {Available, onlyHere, List},
	}}
	Curricula = &Layout{Name: "Curricula", Aliases: "curriculum curriculums | " + groupWords + " groups programmes programs " +
		"batches studiengänge", Columns: []Column{
		{Curriculum, "name id " + curricula + " | class " + programmes, Key | List},
		{Course, courses, Key | List},
		{Year, "| " + years, List}, {Term, "| " + semester, List},
	}}
	Enrolments = &Layout{Name: "Enrolments", Aliases: "enrolment enrollments enrollment registrations | students choices " +
		"anmeldungen inscriptions matrículas", Columns: []Column{
		{Student, "studentid studentnumber studentno rollno rollnumber regno registrationno matricno matrikelnummer | studentname students " +
			"étudiant alumno estudiante aluno studente 学号 | id name", Key},
		{Course, courses + " choice choices enrolledcourses", Key | List},
		{Section, sections, 0},
	}}
	Unavailability = &Layout{
		Name: "Unavailability", Aliases: "unavailable unavailabilities unavailabilityconstraints | teacherunavailability roomunavailability " +
			"notavailable closed blocked sperrzeiten indisponibilités indisponibilidad indisponibilità",
		Columns: timesColumns,
	}
	Availability = &Layout{Name: "Availability", Aliases: "| available teacheravailability facultyavailability roomavailability " +
		"verfügbarkeit disponibilités disponibilidad", Columns: timesColumns}
	Unsuitable = &Layout{Name: "Unsuitable rooms", Aliases: "unsuitable roomconstraints", Columns: []Column{
		{Course, courses, Key | List}, {Room, rooms, Key | List},
	}}
	Teachers = &Layout{
		Name: "Teachers", Aliases: "| teacher lecturers instructors faculty staff professors dozenten lehrende enseignants " +
			"profesores docentes docenti",
		Columns: append([]Column{
			{Teacher, "| name " + teachers + " | id code", Key}, {Title, "| id code initials teacherid facultyid instructorid staffid " +
				"abbreviation", 0},
			{Unavailable, notHere, List}, {Available, onlyHere, List},
		}, limitColumns()...),
	}
	Rules = &Layout{Name: "Rules", Aliases: "rule | constraints requirements preferences wishes regeln règles contraintes " +
		"reglas restricciones regole vincoli", Columns: []Column{
		{Rule, "| rules constraint requirement regel règle contrainte regla regola | kind type ruletype", Key},
		{Course, courses, List}, {Teacher, teachers, List}, {Curriculum, curricula, List}, {Subject, "| for who about", List},
		{Room, rooms, List}, dayColumn, periodColumn, startColumn, endColumn,
		{Value, "| number limit howmany amount wert valeur valor", Numbers},
		{Weight, weights, 0}, {Hard, "| must mandatory ishard hardsoft hardorsoft strict", 0}, {Name, "| rulename label", 0},
	}}

	// Instance lists them all.
	Instance = []*Layout{Settings, Week, Courses, Rooms, Curricula, Enrolments, Unavailability, Availability, Unsuitable, Teachers, Rules}

	timesColumns = []Column{
		{Course, courses, List}, dayColumn, periodColumn, {Teacher, teachers, List}, {Room, "| " + rooms, List},
		{Curriculum, "| " + curricula, List}, {Subject, "| for who resource | name", List}, startColumn, endColumn,
		{Weight, weights, 0}, {Available, "| isavailable availability", 0},
	}
)

// Timetable is a timetable as a list, with a row for each period taught. The teacher is there for
// sorting and filtering, and is not read.
var Timetable = &Layout{Name: "Timetable", Verbatim: true, Columns: []Column{
	{Course, courses, Key}, {Room, rooms, Key}, {Day, days, Key}, {Period, periods, Key}, {Teacher, teachers, 0},
}}

// limitColumns has a column for each kind of rule that takes just a value, under the rule's title.
func limitColumns() (columns []Column) {
	for _, name := range terms.KindNames() {
		if kind := terms.Kind(name); kind.Takes == terms.Value {
			columns = append(columns, Column{RuleTitle(kind), "", Numbers})
		}
	}
	return columns
}
