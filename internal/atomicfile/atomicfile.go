// Package atomicfile writes files so that a reader, or a crash, finds either the old content or the
// new and never a part of one.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/term"
)

// Write replaces the file at path with what write produces, and has it on disk before it returns.
// On any error the old file stays as it was. The file keeps its permissions, and a symbolic link
// keeps pointing at it.
//
// A device, a pipe or an open descriptor such as /dev/stdout cannot be replaced, so it is written to.
func Write(path string, write func(io.Writer) error) error {
	t, err := locate(path)
	switch {
	case err != nil:
	case t.stream:
		err = t.send(write)
	default:
		err = t.replace(write)
	}
	return explain(path, err)
}

// Probe reports why [Write] would fail on path, as far as that can be known without changing it.
func Probe(path string) error {
	t, err := locate(path)
	switch {
	case err != nil:
	case !t.stream:
		err = t.probeFolder()
	case t.info.Mode()&fs.ModeDevice != 0: // opening a pipe would block, and closing it would end its reader
		err = t.probeDevice()
	}
	return explain(path, err)
}

// IsStream reports whether each [Write] to path adds to the last instead of replacing it.
func IsStream(path string) bool {
	t, err := locate(path)
	return err == nil && t.stream
}

func (t target) replace(write func(io.Writer) error) error {
	draft, err := t.writeDraft(write)
	if err != nil {
		return err
	}
	if err := os.Rename(draft, t.path); err != nil {
		_ = os.Remove(draft)
		return err
	}
	// Some file systems cannot sync a folder, and the new content is in place by now.
	if folder, err := os.Open(filepath.Dir(t.path)); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
	return nil
}

// writeDraft writes and syncs a hidden file beside the target, and returns its path.
func (t target) writeDraft(write func(io.Writer) error) (string, error) {
	permissions := fs.FileMode(0o666) // less the umask
	if t.info != nil {
		permissions = t.info.Mode().Perm()
	}
	path := filepath.Join(filepath.Dir(t.path), ".pincer-"+rand.Text()+".tmp")
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, permissions)
	if err != nil {
		return "", err
	}
	if t.info != nil {
		// Only root may give a file away, and some file systems have no permissions.
		_ = copyOwner(file, t.info)
		_ = file.Chmod(permissions)
	}
	if err = buffered(file, write); err == nil {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(path)
		return "", err
	}
	return path, nil
}

func (t target) send(write func(io.Writer) error) error {
	// A second descriptor for a redirected stream would have an offset of its own.
	for _, standard := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := standard.Stat(); err == nil && os.SameFile(info, t.info) {
			return buffered(standard, write)
		}
	}
	file, err := os.OpenFile(t.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return errors.Join(buffered(file, write), file.Close())
}

// probeFolder writes one byte beside the target, which a full disk refuses.
func (t target) probeFolder() error {
	draft, err := t.writeDraft(func(w io.Writer) error {
		_, err := w.Write([]byte{0})
		return err
	})
	if err != nil {
		return err
	}
	return os.Remove(draft)
}

// probeDevice writes no bytes, which /dev/full refuses all the same. A terminal is spared that, as
// even an empty write queues behind one that Ctrl-S holds up.
func (t target) probeDevice() error {
	file, err := os.OpenFile(t.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if !term.IsTerminal(int(file.Fd())) {
		_, err = file.Write(nil)
	}
	return errors.Join(err, file.Close())
}

// buffered reports a failed write even if the callback ignores it.
func buffered(w io.Writer, write func(io.Writer) error) error {
	buffer := bufio.NewWriter(w)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// explain names the path that the caller knows, in place of the draft's.
func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	} else if failure, ok := errors.AsType[*os.LinkError](err); ok {
		err = failure.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
