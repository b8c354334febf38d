package fet

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
)

// maxNesting is twice as deep as any file of FET's goes.
const maxNesting = 12

// element is a part of an XML file. A nil one is missing, and has no text and no children.
type element struct {
	name, text, version string
	children            []*element
	line                int
	// close is the offset of the end tag. That of <Empty/> is the offset after it.
	close int
}

// Fault is what makes a file unusable, with the line if there is one.
type Fault struct {
	Line int
	Text string
}

func (f *Fault) Error() string { return f.Text }

func (e *element) fault(format string, args ...any) error {
	return &Fault{e.line, fmt.Sprintf(format, args...)}
}

const prologue = `^\s*(<\?[^>]*>\s*|<!--(?s:.*?)-->\s*|<!DOCTYPE[^>]*>\s*)*`

// How FET's input files and its timetables start.
var (
	InputStart     = lazy.Regexp(prologue + `<(fet|FET)[\s>]`)
	TimetableStart = lazy.Regexp(prologue + `<Activities_Timetable[\s>/]`)
)

// parse returns the root of a text that is already UTF-8.
func parse(text string) (*element, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var open []*element
	for {
		offset := int(decoder.InputOffset())
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, &Fault{line, "the XML is damaged or cut off: " + syntax.Msg}
		} else if err != nil {
			return nil, &Fault{line, "the XML cannot be read: " + err.Error()}
		}
		switch token := token.(type) {
		case xml.StartElement:
			e := &element{name: token.Name.Local, line: line}
			for _, attribute := range token.Attr {
				if attribute.Name.Local == "version" {
					e.version = attribute.Value
				}
			}
			if len(open) == maxNesting {
				return nil, e.fault("the XML nests more than %d deep", maxNesting)
			} else if len(open) > 0 {
				open[len(open)-1].children = append(open[len(open)-1].children, e)
			}
			open = append(open, e)
		case xml.CharData:
			if len(open) > 0 && len(open[len(open)-1].children) == 0 {
				open[len(open)-1].text += string(token)
			}
		case xml.EndElement:
			e := open[len(open)-1]
			if e.close, open = offset, open[:len(open)-1]; len(open) == 0 {
				if rest := strings.TrimSpace(text[decoder.InputOffset():]); rest != "" && !strings.HasPrefix(rest, "<!--") {
					return nil, &Fault{line, "there is more after the end of the XML"}
				}
				return e, nil
			}
		}
	}
}

// all returns the children with any of some names, or every child.
func (e *element) all(names ...string) (found []*element) {
	if e == nil {
		return nil
	}
	for _, child := range e.children {
		if len(names) == 0 || slices.Contains(names, child.name) {
			found = append(found, child)
		}
	}
	return found
}

// first returns the first child with any of some names, which are those of different versions.
func (e *element) first(names ...string) *element {
	if found := e.all(names...); len(found) > 0 {
		return found[0]
	}
	return nil
}

// get returns the text of the first such child. Spaces around a name are part of it.
func (e *element) get(names ...string) string {
	if child := e.first(names...); child != nil {
		return child.text
	}
	return ""
}
