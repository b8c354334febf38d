package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Limits on files. The largest public instance is 2 MB as .ectt, nests
// 5 deep as JSON and has 115,000 constraints.
const (
	maxFileSize    = 128 << 20 // also of a CSV folder's tables together
	maxNesting     = 32
	maxConstraints = 10_000_000 // unavailable periods and unsuitable rooms, repeats included
)

// standardStream is the path that stands for standard input or output.
const standardStream = "-"

const byteOrderMark = "\uFEFF"

var errTooLarge = fmt.Errorf("it is larger than the limit of %d MB", maxFileSize>>20)

// load returns the content of a file that is no larger than limit.
func load(path string, limit int) ([]byte, error) {
	file := os.Stdin
	if path != standardStream {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, unreadable(path, err)
		}
		defer file.Close()
	}
	var content bytes.Buffer
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if info.Size() > int64(limit) {
			return nil, unreadable(path, errTooLarge)
		}
		content.Grow(int(info.Size()) + bytes.MinRead)
	}
	if _, err := content.ReadFrom(io.LimitReader(file, int64(limit)+1)); err != nil {
		return nil, unreadable(path, err)
	}
	if content.Len() > limit {
		return nil, unreadable(path, errTooLarge)
	}
	return content.Bytes(), nil
}

func unreadable(path string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	return fmt.Errorf("cannot read %s: %w", displayName(path), err)
}

func displayName(path string) string {
	if path == standardStream {
		return "standard input"
	}
	return path
}

// decode turns a text file into UTF-8 with "\n" line ends, or reports false if it is not text.
func decode(data []byte, file place, j *journal) (string, bool) {
	if marked := markedEncoding(data); marked != nil {
		data, _ = marked.NewDecoder().Bytes(data) // it replaces what it cannot decode
	} else if bytes.IndexByte(data, 0) < 0 && !utf8.Valid(data) {
		if data = decodeLegacy(data, file, j); data == nil {
			return "", false
		}
	}
	if i := bytes.IndexByte(data, 0); i >= 0 {
		file.line = 1 + bytes.Count(data[:i], []byte("\n"))
		j.fault(file, "a zero byte: this is neither text nor a plain .xlsx workbook; unpack it, or save it as .xlsx without a password")
		return "", false
	}
	text := strings.TrimLeft(string(data), byteOrderMark)
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), true
}

var xmlEncoding = lazy.Regexp(`^<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)`)

// markedEncoding recognises UTF-16 and UTF-32 by the byte-order mark, UTF-16 by an ASCII start, and
// a legacy encoding by an XML declaration.
func markedEncoding(data []byte) encoding.Encoding {
	start := string(data[:min(len(data), 4)])
	switch {
	case start == "\xff\xfe\x00\x00" || start == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(start, "\xff\xfe") || strings.HasPrefix(start, "\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case len(start) < 4:
		return nil
	case start[0] != 0 && start[1] == 0 && start[2] != 0 && start[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case start[0] == 0 && start[1] != 0 && start[2] == 0 && start[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	// An editor that saves a file in another encoding leaves the declaration as it was.
	if match := xmlEncoding().FindSubmatch(data); match != nil && !utf8.Valid(data) && !bytes.HasPrefix(bytes.ToLower(match[1]), []byte("utf")) {
		declared, _ := htmlindex.Get(string(match[1])) // nil if unknown
		return declared
	}
	return nil
}

// decodeLegacy reads what is not UTF-8 as Windows-1252. It returns nil if part of it is UTF-8.
func decodeLegacy(data []byte, file place, j *journal) []byte {
	firstInvalid, mixed := -1, false
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if r == utf8.RuneError && size == 1 && firstInvalid < 0 {
			firstInvalid = i
		}
		mixed = mixed || size > 1
		i += size
	}
	file.line = 1 + bytes.Count(data[:firstInvalid], []byte("\n"))
	if mixed {
		j.fault(file, "this line is not UTF-8 though other text is; the file is cut off, or needs saving as UTF-8")
		return nil
	}
	j.note(file, "this is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8")
	decoded, _ := charmap.Windows1252.NewDecoder().Bytes(data) // every byte decodes
	return decoded
}

// lines yields the lines that are not blank, trimmed, with their numbers. The text starts at first.
func lines(text string, first int) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := first
		for line := range strings.Lines(text) {
			if line = strings.TrimSpace(line); line != "" && !yield(number, line) {
				return
			}
			number++
		}
	}
}

// splitWords splits a line into the given slice, and stops after limit+1 words.
func splitWords(into []field, line string, at place, limit int) []field {
	into = into[:0]
	for word := range strings.FieldsSeq(line) {
		if into = append(into, field{word, at}); len(into) > limit {
			break
		}
	}
	return into
}
