package format

import (
	"iter"
	"strings"
	"unicode"

	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// maxArity is more arguments than any fact that is read has.
const maxArity = 16

// fact is a ground atom of answer set programming, such as room("Aula 1",40,0).
type fact struct {
	name      field
	arguments []field
}

// signature is the kind of a fact: its name as a keyword, and its number of arguments.
type signature struct {
	name  string
	arity int
}

func (f fact) signature() signature { return signature{words.Keyword(f.name.text), len(f.arguments)} }

// factScanner reads the part of clingo's language that data is written in: atoms and comments.
type factScanner struct {
	rest string
	line int
}

// facts yields the atoms of a text that starts on the given line, each valid until the next. They
// end in a full stop in a program, and need none in an answer. A faulty line is reported and left.
func facts(text string, line int, needStop bool, j *journal) iter.Seq[fact] {
	return func(yield func(fact) bool) {
		s := factScanner{text, line}
		var f fact
		for s.skipBlank(); s.rest != "" && !j.stopped; s.skipBlank() {
			start := s
			if !s.atom(&f) || !s.accept('.') && needStop {
				s = start
				j.fault(place{line: start.line}, "expected a plain fact such as room(r1,40,0)., not %s", shown(s.restOfLine()))
			} else if !yield(f) {
				return
			}
		}
	}
}

func (s *factScanner) advance(count int) string {
	passed := s.rest[:count]
	s.rest = s.rest[count:]
	s.line += strings.Count(passed, "\n")
	return passed
}

func (s *factScanner) restOfLine() string {
	line, _, _ := strings.Cut(s.rest, "\n")
	return s.advance(len(line))
}

// skipBlank passes white space and comments.
func (s *factScanner) skipBlank() {
	for {
		s.advance(len(s.rest) - len(strings.TrimLeftFunc(s.rest, unicode.IsSpace)))
		switch {
		case strings.HasPrefix(s.rest, "%*"):
			end := strings.Index(s.rest[2:], "*%")
			if end < 0 {
				s.rest = "%*" // nothing that follows can be read
				return
			}
			s.advance(2 + end + 2)
		case strings.HasPrefix(s.rest, "%"):
			s.restOfLine()
		default:
			return
		}
	}
}

func (s *factScanner) accept(mark byte) bool {
	s.skipBlank()
	if s.rest == "" || s.rest[0] != mark {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

func (s *factScanner) atom(f *fact) bool {
	at := place{line: s.line}
	f.name, f.arguments = field{s.word(), at}, f.arguments[:0]
	if f.name.text == "" {
		return false
	}
	if !s.accept('(') {
		return true
	}
	for len(f.arguments) < maxArity {
		text, ok := s.term()
		if !ok {
			return false
		}
		if f.arguments = append(f.arguments, field{text, at}); !s.accept(',') {
			return s.accept(')')
		}
	}
	return false
}

// word reads a constant or a number.
func (s *factScanner) word() string {
	end := strings.IndexFunc(s.rest, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) && r != '_' && r != '-' && r != '\''
	})
	if end < 0 {
		end = len(s.rest)
	}
	return s.advance(end)
}

var (
	unescapeString = strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\n`, "\n")
	escapeString   = strings.NewReplacer(`\`, `\\`, `"`, `\"`)
)

func (s *factScanner) term() (string, bool) {
	if !s.accept('"') {
		word := s.word()
		return word, word != ""
	}
	for i := 0; i < len(s.rest) && s.rest[i] != '\n'; i++ {
		switch s.rest[i] {
		case '\\':
			i++
		case '"':
			return unescapeString.Replace(s.advance(i + 1)[:i]), true
		}
	}
	return "", false
}
