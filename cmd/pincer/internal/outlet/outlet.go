// Package outlet writes to pipes and terminals without waiting for their readers. What a reader has
// yet to take is queued, and its [Kind] says what becomes of it if the reader falls behind.
package outlet

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"sync"
	"time"
)

const (
	// Patience is how long a reader may take nothing before it counts as stalled.
	Patience = time.Second
	// maxChatter is the memory that chatter may fill: thousands of lines.
	maxChatter = 1 << 20
	// pieceOverhead is about the memory that a piece takes beside its text.
	pieceOverhead = 64
	// portion is the most that is written at a time, so that a slow reader is seen to move. A pipe
	// makes room a page at a time.
	portion = 4096
	// poll is how often a wait looks at the queue.
	poll = 2 * time.Millisecond
)

// The ways in which a reader fails to take what is queued.
var (
	ErrUnopened = errors.New("nobody has opened it for reading")
	ErrStalled  = errors.New("its reader has stalled")
)

// Kind says how much a text matters. Only chatter is ever dropped, so the writer must see to it
// that there is an end to the other kinds.
type Kind int

// The kinds of text.
const (
	Chatter Kind = iota // progress and logs, of which the oldest make room for the newest
	Notice              // warnings and errors
	Answer              // what the run was for; see [Backlog.Answer]
)

// piece is the text of one write. It is dropped whole or not at all.
type piece struct {
	kind Kind
	text []byte
}

func (p piece) chatter() int {
	if p.kind != Chatter {
		return 0
	}
	return len(p.text) + pieceOverhead
}

// Outlet is the queue of one stream. Any goroutine may use it.
type Outlet struct {
	mu      sync.Mutex
	changed sync.Cond
	// queue begins with the piece that is being written.
	queue            []piece
	chatter, dropped int
	// moved is when the reader last took something, or had nothing to take.
	moved          time.Time
	opened, closed bool
	err            error
}

// New starts an outlet. It calls open in the background, as opening a FIFO waits for a reader.
func New(open func() (io.WriteCloser, error)) *Outlet {
	o := &Outlet{moved: time.Now()}
	o.changed.L = &o.mu
	go func() {
		stream, err := open()
		if err == nil {
			defer stream.Close()
			err = o.pump(stream)
		}
		o.mu.Lock()
		defer o.mu.Unlock()
		o.err = err
	}()
	return o
}

func (o *Outlet) pump(stream io.Writer) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.opened, o.moved = true, time.Now()
	for {
		for len(o.queue) == 0 {
			if o.closed {
				return nil
			}
			o.changed.Wait()
		}
		for text := range slices.Chunk(o.queue[0].text, portion) {
			o.mu.Unlock()
			_, err := stream.Write(text)
			o.mu.Lock()
			if err != nil {
				return err
			}
			o.moved = time.Now()
		}
		o.chatter -= o.queue[0].chatter()
		o.queue[0], o.queue = piece{}, o.queue[1:]
	}
}

// Writer returns a writer of one kind of text, which neither waits nor fails.
func (o *Outlet) Writer(kind Kind) io.Writer { return writer{o, kind} }

type writer struct {
	*Outlet
	kind Kind
}

func (w writer) Write(text []byte) (int, error) {
	added := piece{w.kind, bytes.Clone(text)}
	w.mu.Lock()
	defer w.mu.Unlock()
	if len(w.queue) == 0 && w.opened {
		w.moved = time.Now()
	}
	if w.chatter > maxChatter {
		w.dropOldChatter()
	}
	w.queue, w.chatter = append(w.queue, added), w.chatter+added.chatter()
	w.changed.Signal()
	return len(text), nil
}

// dropOldChatter makes room for many writes at once. The caller holds the lock.
func (o *Outlet) dropOldChatter() {
	kept := o.queue[:1]
	for _, p := range o.queue[1:] {
		if p.kind == Chatter && o.chatter > maxChatter/2 {
			o.chatter -= p.chatter()
			o.dropped += bytes.Count(p.text, []byte("\n"))
		} else {
			kept = append(kept, p)
		}
	}
	clear(o.queue[len(kept):])
	o.queue = kept
}

// Close has the stream closed once its reader has taken all that is queued. It does not wait.
func (o *Outlet) Close() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.closed = true
	o.changed.Signal()
}

// Flush waits for as long as the reader keeps taking what is queued. It returns nil once the queue
// is empty, or else [ErrUnopened], [ErrStalled], the stream's error or the context's.
func (o *Outlet) Flush(ctx context.Context) error {
	for ; ctx.Err() == nil; time.Sleep(poll) {
		if over, err := o.flushed(); over {
			return err
		}
	}
	return ctx.Err()
}

func (o *Outlet) flushed() (over bool, err error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	switch {
	case o.err != nil || len(o.queue) == 0:
		return true, o.err
	case time.Since(o.moved) < Patience:
		return false, nil
	case o.opened:
		return true, ErrStalled
	}
	return true, ErrUnopened
}

// Backlog is what a reader has missed so far.
type Backlog struct {
	// Answer is the writes of that kind that the reader has not taken to their end, each in full.
	Answer []byte
	// Dropped counts the lines of chatter that made room for newer ones.
	Dropped int
}

// Backlog returns what the reader has missed so far.
func (o *Outlet) Backlog() Backlog {
	o.mu.Lock()
	defer o.mu.Unlock()
	backlog := Backlog{Dropped: o.dropped}
	for _, p := range o.queue {
		if p.kind == Answer {
			backlog.Answer = append(backlog.Answer, p.text...)
		}
	}
	return backlog
}
