package format

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
)

// clingo's output holds one answer after another, the best one last. In its log, the atoms follow
// "Answer: N", on one line or, under --out-ifs='\n', on a line each. With less verbose output there
// are only the atoms and the lines of status, and a file of facts has only the atoms. Under --outf=2
// it is JSON, in which each answer is a list called Value.

var (
	clingoLog   = lazy.Regexp(`(?im)^\s*((py)?clingo version \d+\.|clasp version \d+\.|Answer:\s+\d|(?-i:ANSWER)\s*$)`)
	clingoAtoms = lazy.Regexp(`(?im)^\s*assigned\(`)
	clingoJSON  = lazy.Regexp(`[{,]\s*"(Solver|Call|Witnesses)"\s*:`)

	answerHeading = lazy.Regexp(`^((?i:answer:)|ANSWER$)`)
	// clingoStatus matches the lines that may follow an answer: in the log, then under --outf=1.
	clingoStatus = lazy.Regexp(`(?m)^\s*((?i:Optimization|Progression|Consequences|Models) *:|` +
		`(OPTIMUM FOUND|SATISFIABLE|UNKNOWN|OPTIMUM|COST( \S+)+)\s*$|\*\*\* )`)
	// atomLine matches a line that begins with an atom. Whatever else is in a log begins otherwise.
	atomLine = lazy.Regexp(`^(?i:assigned\()|^[-_]*\p{Ll}[\w']*(\(|\.?$)`)
)

const cutOffAnswer = "the last answer may be cut off, so the one before it was read"

// answer is the lines from start to end of a text, the first of which has a number.
type answer struct{ start, end, line int }

func readClingoAtoms(text string, t *placements) {
	if clingoStatus().MatchString(text) {
		readAnswers(text, false, t)
	} else {
		readAtoms(field{text, place{line: 1}}, t)
	}
}

// readAnswers reads the last answer that clingo has finished writing. A log has headings.
func readAnswers(text string, headings bool, t *placements) {
	var whole, open answer
	finish := func() {
		if open.line > 0 {
			whole, open = open, answer{}
		}
	}
	number, end, headed, lineEach := 0, 0, false, false
	for raw := range strings.Lines(text) {
		number, end = number+1, end+len(raw)
		line := strings.TrimSpace(raw)
		switch crowded := strings.Count(line, "assigned(") > 1; {
		case line == "":
		case answerHeading().MatchString(line):
			finish()
			headed = true
		case clingoStatus().MatchString(line):
			finish()
			headed = false
		case open.line > 0 && (headings || !crowded):
			// A stray line is passed over after the atoms, and is a fault among them.
			if atomLine().MatchString(line) {
				open.end, lineEach = end, true
			}
		case headed || !headings && (crowded || atomLine().MatchString(line)):
			finish()
			open = answer{end - len(raw), end, number}
		}
	}
	// Where each atom has its line, only what follows an answer shows that it is whole.
	if open.line > 0 && whole.line > 0 && (lineEach || !strings.HasSuffix(strings.TrimRight(text[:open.end], " \t"), "\n")) {
		t.note(place{line: open.line}, cutOffAnswer)
	} else {
		finish()
	}
	if whole.line == 0 {
		t.fault(place{}, "clingo's output holds no answer")
		return
	}
	readAtoms(field{text[whole.start:whole.end], place{line: whole.line}}, t)
}

// readClingoJSON reads the last whole answer. The text may break off, as it does while clingo runs.
func readClingoJSON(text string, t *placements) {
	decoder := json.NewDecoder(strings.NewReader(text))
	here := func(offset int64) place { return place{line: 1 + strings.Count(text[:offset], "\n")} }
	var whole []string
	var wholeAt int64
	token, err := decoder.Token()
	for ; err == nil; token, err = decoder.Token() {
		offset := decoder.InputOffset()
		if token != "Value" || !strings.HasPrefix(strings.TrimSpace(text[offset:]), ":") {
			continue
		}
		var atoms []string
		if err = decoder.Decode(&atoms); err != nil {
			if wholeAt > 0 && endsEarly(err) {
				t.note(here(offset), cutOffAnswer)
			}
			break
		}
		whole, wholeAt = atoms, offset
	}
	switch {
	case !endsEarly(err):
		t.fault(here(decoder.InputOffset()), "this is not the JSON that clingo writes: %v", err)
	case wholeAt == 0:
		t.fault(place{}, "clingo's output holds no answer")
	default:
		readAtoms(field{strings.Join(whole, " "), here(wholeAt)}, t)
	}
}

func endsEarly(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

func readAtoms(atoms field, t *placements) {
	t.allow(asLine)
	t.allow(asWord)
	others := 0
	for f := range facts(atoms.text, atoms.at.line, false, t.journal) {
		if f.signature() != (signature{"assigned", 4}) {
			others++
			continue
		}
		t.add(f.arguments[0], f.arguments[1], f.arguments[2], f.arguments[3])
	}
	if others > 0 {
		t.note(atoms.at, "%d atoms other than assigned(course,room,day,period) were passed over", others)
	}
}
