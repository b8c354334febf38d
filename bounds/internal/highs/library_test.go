package highs

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestLibraryIsSoughtAsSetThenBesideTheRealExecutable(t *testing.T) {
	root, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	bin, link := filepath.Join(root, "opt", "bin"), filepath.Join(root, "link")
	executable := filepath.Join(bin, "pincer-bound")
	if err := errors.Join(os.MkdirAll(bin, 0o755), os.WriteFile(executable, nil, 0o600), os.Symlink(executable, link)); err != nil {
		t.Fatal(err)
	}
	var folders []string
	for _, c := range candidates(filepath.Join(root, "mine.so"), link) {
		folders = append(folders, filepath.Dir(c.path))
	}
	want := []string{root, bin, filepath.Join(root, "opt", "lib"), filepath.Join(root, "opt", "lib", "pincer")}
	if folders = slices.Compact(folders); len(folders) <= len(want) || !slices.Equal(folders[:len(want)], want) {
		t.Errorf("looks in %v, want %v and then the system's", folders, want)
	}
}

func TestMissingLibrarySaysWhatWasWrongAndWhatToDo(t *testing.T) {
	folder := t.TempDir()
	broken := filepath.Join(folder, "broken.so")
	if err := os.WriteFile(broken, []byte("text"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := loadFirst([]candidate{{filepath.Join(folder, "asked.so"), true}, {path: filepath.Join(folder, "guessed.so")}, {path: broken}})
	if !errors.Is(err, ErrMissing) {
		t.Fatalf("got %v, want missing", err)
	}
	for word, want := range map[string]bool{"PINCER_HIGHS": true, "asked.so": true, "broken.so": true, "guessed.so": false} {
		if strings.Contains(err.Error(), word) != want {
			t.Errorf("mention of %s should be %t in: %v", word, want, err)
		}
	}
}

func TestOldVersionsAreRefused(t *testing.T) {
	for version, want := range map[[2]int]bool{{1, 9}: false, {1, 14}: false, {1, 15}: true, {2, 0}: true} {
		if _, err := trusted("libhighs.so", version[0], version[1], 0); (err == nil) != want {
			t.Errorf("version %v: got %v", version, err)
		}
	}
}
