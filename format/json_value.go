package format

import (
	"encoding/json"
	"errors"
	"iter"
	"slices"
	"strings"
)

// jsonValue is the text of one valid JSON value. Unlike decoding into a struct, walking the text
// keeps each value's line, notices a repeated key, and allocates nothing past the limits.
type jsonValue field

// parseJSON checks the syntax and the nesting of a document.
func parseJSON(text string, j *journal) (jsonValue, bool) {
	if data := []byte(text); !json.Valid(data) {
		err := json.Unmarshal(data, new(struct{}))
		var at place
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			at.line = 1 + strings.Count(text[:max(syntax.Offset-1, 0)], "\n")
		}
		j.stop(at, "this is not valid JSON, or it is cut off: %v", err)
		return jsonValue{}, false
	}
	cursor := jsonValue{text, place{line: 1}}
	root, depth := cursor.next()
	if depth > maxNesting {
		j.stop(root.at, "values are nested deeper than the limit of %d", maxNesting)
	}
	return root, !j.stopped
}

// next takes the first value off a sequence of values, and returns it with its depth.
func (v *jsonValue) next() (first jsonValue, deepest int) {
	v.advance(len(v.text) - len(strings.TrimLeft(v.text, " \t\r\n,:")))
	end, depth := 0, 0
	for text := v.text; end < len(text); end++ {
		switch text[end] {
		case '"':
			for end++; text[end] != '"'; end++ {
				if text[end] == '\\' {
					end++
				}
			}
		case '{', '[':
			depth++
			deepest = max(deepest, depth)
		case '}', ']':
			depth--
		case ' ', '\t', '\r', '\n', ',', ':':
			if depth == 0 {
				return v.advance(end), deepest
			}
		}
	}
	return v.advance(end), deepest
}

func (v *jsonValue) advance(count int) (passed jsonValue) {
	passed = jsonValue{v.text[:count], v.at}
	v.text = v.text[count:]
	v.at.line += strings.Count(passed.text, "\n")
	return passed
}

func (v jsonValue) absent() bool { return v.text == "" || v.text == "null" }

// children yields an array's elements, or an object's keys and values in turn.
func (v jsonValue) children(j *journal, open byte, what string) iter.Seq[jsonValue] {
	return func(yield func(jsonValue) bool) {
		if v.absent() {
			return
		}
		if v.text[0] != open {
			j.fault(v.at, "expected %s, not %s", what, shown(v.text))
			return
		}
		rest := jsonValue{v.text[1 : len(v.text)-1], v.at}
		for child, _ := rest.next(); child.text != "" && !j.stopped && yield(child); {
			child, _ = rest.next()
		}
	}
}

func (v jsonValue) elements(j *journal) iter.Seq[jsonValue] { return v.children(j, '[', "an array") }

// members returns an object's values for the given keys. One that is absent has the object's place.
func (v jsonValue) members(j *journal, unknown func(key field, known []string), keys ...string) []jsonValue {
	values := slices.Repeat([]jsonValue{{at: v.at}}, len(keys))
	var key field
	atKey := false
	for child := range v.children(j, '{', "an object") {
		if atKey = !atKey; atKey {
			key = child.scalar(j)
			continue
		}
		switch i := slices.IndexFunc(keys, func(known string) bool { return strings.EqualFold(known, key.text) }); {
		case i < 0:
			unknown(key, keys)
		case values[i].text != "":
			j.fault(key.at, "field %s is given twice", shown(key.text))
		default:
			values[i] = child
		}
	}
	return values
}

// scalar returns the text of a string, number or Boolean, and nothing for an absent value.
func (v jsonValue) scalar(j *journal) field {
	switch {
	case v.absent():
		v.text = ""
	case v.text[0] == '{' || v.text[0] == '[':
		j.fault(v.at, "expected a single value, not %s", shown(v.text))
		v.text = "0"
	case v.text[0] != '"':
	case strings.Contains(v.text, `\`):
		var text string
		_ = json.Unmarshal([]byte(v.text), &text) // the document is valid
		v.text = text
	default:
		v.text = v.text[1 : len(v.text)-1]
	}
	return field(v)
}

func scalars(j *journal, values []jsonValue) []field {
	fields := make([]field, len(values))
	for i, value := range values {
		fields[i] = value.scalar(j)
	}
	return fields
}
