package ui

import (
	"html"
	"net/http"
	"regexp"
	"strings"
	"sync"
)

// The commands speak to someone at a terminal. This file has them speak to someone with a spreadsheet.

// message is an error or a note, with its file, sheet, row and column as far as they are known.
type message struct{ Place, Text string }

type messages struct{ Faults, Notes []message }

type rewording struct {
	pattern *regexp.Regexp
	plain   string
}

// rewordings turn advice on flags into advice on the file. The first that fits a phrase takes it.
var rewordings = sync.OnceValue(func() (list []rewording) {
	const name = `'(?:[^']|'\\'')*=` // of a heading or a sheet, as it is quoted for a shell
	for _, pair := range [][2]string{
		{`(?:pass it over with|give) --(?:column|sheet) ` + name + `ignore'`, "delete it"},
		{`or else --column ` + name + `ignore'`, "or else delete it"},
		{`say what it is with --column ` + name + `HEADING'`, "give it one of the template's headings"},
		{`name the right one with --column 'HEADING=([^']*)'`, "give the right one the heading “$1”"},
		{`, for which give --column ` + name + `([^']*)'`, ", so change its heading to “$1” if that is right"},
		{`give --column ` + name + `[^']*'`, "delete the other"},
		{`, or say which it is with --sheet 'NAME=courses'; pincer template writes a workbook to start from`, ", or start from the template"},
		{`give --sheet ` + name + `TABLE'`, "give it the name of one of the template's sheets"},
		{`give --sheet ` + name + `[^']*'`, "delete the other"},
		{`, or --weight \w+=N|; to make them count, give --weight \w+=N`, ""},
		{`, not an instance; to score it, give pincer check the instance and then this`, "; it goes under “I already have a timetable”, beside its data"},
		{`this is not an instance: it has no table`, "there is no table"},
		{`this is not an instance: it has neither a header nor a COURSES section`, "this is not a list of courses and rooms in any form that Pincer knows"},
		{`this is an instance, not a timetable`, "this is a list of courses and rooms, not a timetable"},
		{`a higher --memory-limit would help|raise --memory-limit`, "ask whoever runs the page for more"},
		{`is not in the instance`, "is not in the data"},
		{`^([\d,]+ changes?), at least (\d+)`, "the best so far has $1, and every repair needs at least $2"},
		{`^at least ([\d,]+ changes?)`, "every repair needs at least $1"},
		{`; looking within (\d+)$`, "; now looking for the cheapest with up to $1"},
	} {
		list = append(list, rewording{regexp.MustCompile(pair[0]), pair[1]})
	}
	return list
})

var (
	ourFolders       = lazily(`(^|in |\()(?:` + tablesFolder + `(?:/|: )|\.\./` + givenFolder + `/)`)
	placeFirst       = lazily(`^([^:"]+\.\w+(?:: sheet (?:"[^"]*"|[^:]+?))?(?:, row \d+)?(?:, column [A-Z]+)?)(?::(\d+))?: (.*)`)
	listItem         = lazily(`<li>([^<]*)</li>`)
	adviceOnCommands = lazily(`<p class="next">.*<code>.*</p>`)
	token            = lazily(`\b([A-Z2-7]{4})[A-Z2-7]{22,}\b`)
)

// lazily keeps a pattern from slowing the start of the other commands.
func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

func withoutFolders(text string) string { return ourFolders().ReplaceAllString(text, "$1") }

// hideTokens leaves enough of a run's name to find its folder, and too little to open its page.
func hideTokens(text string) string { return token().ReplaceAllString(text, "$1…") }

func reword(text string) string {
	text = withoutFolders(text)
	for _, r := range rewordings() {
		text = r.pattern.ReplaceAllString(text, r.plain)
	}
	return text
}

// rewordReport does the same for a report's notes and warnings, and leaves out its advice on commands,
// for which the run's page has buttons.
func rewordReport(page string) string {
	return listItem().ReplaceAllStringFunc(adviceOnCommands().ReplaceAllString(page, ""), func(item string) string {
		return "<li>" + html.EscapeString(reword(html.UnescapeString(listItem().FindStringSubmatch(item)[1]))) + "</li>"
	})
}

func newMessage(text string) message {
	text = reword(text)
	switch parts := placeFirst().FindStringSubmatch(text); {
	case parts == nil:
		return message{Text: text}
	case parts[2] != "":
		return message{parts[1] + ", line " + parts[2], parts[3]}
	default:
		return message{parts[1], parts[3]}
	}
}

func newMessages(texts []string) (list []message) {
	for _, text := range texts {
		list = append(list, newMessage(text))
	}
	return list
}

// faults returns the lines of the error with which a command ended.
func (o output) faults() []string {
	_, faults, _ := strings.Cut("\n"+o.log, "\npincer: ")
	return strings.Split(strings.TrimSpace(faults), "\n")
}

// warnings returns those of a command that begin with a prefix.
func (o output) warnings(prefix string) (warnings []string) {
	for line := range strings.Lines(o.log) {
		if warning, ok := strings.CutPrefix(line, "warning: "); ok && strings.HasPrefix(warning, prefix) {
			warnings = append(warnings, strings.TrimSpace(warning))
		}
	}
	return warnings
}

func (o output) messages() messages {
	return messages{newMessages(o.faults()), newMessages(o.warnings(""))}
}

// advisesRepair reports whether an error's last line says that a timetable is only out of date.
func (o output) advisesRepair() bool {
	faults := o.faults()
	return strings.Contains(faults[len(faults)-1], "pincer repair")
}

// refusal is for a command that would not take its input.
func (o output) refusal() refusal {
	first := o.messages().Faults[0]
	return refusal{http.StatusUnprocessableEntity, "Pincer could not use the files.", strings.TrimPrefix(first.Place+": "+first.Text+".", ": ")}
}

func (o output) isShortOfMemory() bool {
	return o.code == exitUsage && strings.HasPrefix(o.faults()[0], "the memory limit")
}
