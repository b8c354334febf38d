package handover

import (
	"errors"
	"io"

	"github.com/pincer-timetabling/pincer/internal/memory"
)

// ErrTooLarge ends the writing of a certificate.
var ErrTooLarge = errors.New("it would be larger than --certificate-limit allows")

// Limited is a writer that takes only so much.
type Limited struct {
	io.Writer
	Left memory.Bytes
}

func (l *Limited) Write(data []byte) (int, error) {
	if l.Left -= memory.Bytes(len(data)); l.Left < 0 {
		return 0, ErrTooLarge
	}
	return l.Writer.Write(data)
}
