package tables

import (
	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// Headings in English, German, French, Spanish, Portuguese, Italian and Dutch, and the plainest in a few more.
// What comes before the first "|" is all that the first release knew, and keeps its precedence.
const (
	courseCodes = "code subjectcode modulecode unitcode papercode coursenumber courseno coursenum catalognbr catalognumber catalogno crse " +
		"kürzel modulnummer kursnummer lvnr código codice sigla clave"
	courseWords = "subject subjects module modules unit paper kurs kurse fach modul veranstaltung lehrveranstaltung cours matière ue " +
		"asignatura materia disciplina insegnamento vak przedmiot ders дисциплина предмет 课程 课程名称 科目"
	titleWords = "title coursetitle subjecttitle moduletitle papertitle coursename subjectname modulename titel bezeichnung " +
		"intitulé libellé título titolo"
	courses = "courses coursename courseid coursecode | " + courseCodes + " | " + courseWords + " " + titleWords + " | curso corso"

	roomWords = "roomnumber roomno roomcode classroom classrooms venue venues hall lecturehall raum räume saal hörsaal salle salles " +
		"aula aule sala salón lokaal zaal derslik аудитория 教室"
	rooms = "rooms roomname roomid | " + roomWords + " | location space place ort"

	teachers = "lecturer instructor | teachers lecturers instructors professor prof taughtby teachingstaff facultymember facultyincharge " +
		"courseteacher courseinstructor coursefaculty primaryinstructor dozent dozentin dozenten dozentinnen lehrer lehrerin lehrkraft " +
		"lehrperson lehrende enseignant enseignants enseignante professeur intervenant profesor profesora profesores docente docentes docenti " +
		"docent prowadzący öğretimüyesi преподаватель 教师 任课教师 教員 | faculty faculties staff tutor tutors | coordinator " +
		"coursecoordinator unitcoordinator modulecoordinator convenor convener " +
		"moduleconvenor leader moduleleader courseleader responsible responsable"

	groupWords = "curriculums cohort cohorts studentgroup studentgroups yeargroup studentset kohorte promotion"
	curricula  = "curricula | " + groupWords + " | group groups batch batches gruppe groupe grupo gruppo klasse classe группа 班级"
	programmes = "programme programmes program programs degree degreeprogramme degreeprogram studyprogramme courseofstudy major " +
		"branch stream track pathway " +
		"studiengang filière formation parcours carrera programa titulación grado corsodilaurea corsodistudio opleiding kierunek 专业"
	years    = "yearofstudy studyyear level stage yr jahr studienjahr jahrgang année niveau año ano anno jaar 年级"
	semester = "semesters sem term trimester fachsemester semestre cuatrimestre семестр 学期"
	sections = "sec sect division div sección seção turma sezione şube"

	days = "weekday | days weekdays dayofweek dayoftheweek meetingdays tag tage wochentag jour jours día días giorno " +
		"giorni dag dzień gün день 星期"
	periods   = "periods time times slot timeslot start | slots " + timeWords + " | hour hours"
	timeWords = "timeslots timing timings meetingtime classtime zeit uhrzeit stunde heure horaire " +
		"créneau hora horario horário ora orario tijd godzina saat время 时间 节次 | when schedule meetingpattern dayandtime daytime termin"
	starts = "| starttime starts startsat begin begins begintime from timefrom fromtime von beginn début inicio desde inizio dalle van"
	ends   = "| endtime ends endsat finish finishtime to until till timeto totime bis ende fin hasta fim fine alle tot"

	seats = "seatingcapacity roomcapacity maxcapacity maxseats maxstudents maxoccupancy occupancy seating places cap roomsize " +
		"kapazität plätze sitzplätze capacité capacidad aforo plazas capacidade lugares capienza posti capaciteit pojemność " +
		"kapasite вместимость 容量 座位数"
	roomTypes = "typeofroom roomkind kindofroom roomcategory venuetype classroomtype raumtyp raumart typedesalle tipodeaula tipodesala tipoaula"
	types     = "| kind typ art tipo nature"
	labFlags  = "| islaboratory ispractical labcourse labrequired needslab requireslab | lab laboratory practical labor"
	weights   = "| penalty cost points gewicht poids peso"
	notHere   = "| unavailability notavailable unavailabletimes unavailabledays dayoff daysoff offday offdays freeday blocked " +
		"closed busy gesperrt indisponible"
	onlyHere = "| availability availabletimes availabledays open verfügbar disponible disponibilidad"
)

// idle are headings that say nothing about a timetable.
var idle = words.SetOf("sno slno srno sr sl serial serialno serialnumber sn no nr number index row notes note remarks remark comments comment " +
	"description details reason email emailaddress phone telephone mobile contact office floor designation rank department dept school " +
	"college prerequisites prerequisite syllabus url link language marks fee crn academicyear title firstname lastname surname " +
	"studentname coursename coursetitle grade bemerkung bemerkungen kommentar etage remarques observaciones")
