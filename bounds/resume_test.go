package bounds_test

import (
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/catalog"
)

// garble changes some numbers of an outline, but not the lists of courses by which its parts are found.
func garble(random *rand.Rand, outline string) string {
	return regexp.MustCompile(`"courses":\[[^\]]*\]|-?\d+`).ReplaceAllStringFunc(outline, func(text string) string {
		if strings.HasPrefix(text, `"`) || random.IntN(6) > 0 {
			return text
		}
		return strconv.Itoa([]int{-1, 0, 1, 2, 3, 5, 1 << 62, -1 << 62}[random.IntN(8)])
	})
}

func TestCoresEndAtTheSameBoundFromAnyEarlierOutline(t *testing.T) {
	random, outlined := rand.New(rand.NewPCG(1, 1)), 0
	for _, problem := range tinyProblems()[:tinyCount/2] {
		problem.Method, problem.WantsOutline = catalog.Cores, true
		first, _ := prove(t.Context(), t, problem.Task)
		if !problem.feasible || !strings.Contains(first.Outline, "wishes") {
			continue
		}
		outlined++
		for _, outline := range []string{first.Outline, garble(random, first.Outline), garble(random, first.Outline)} {
			problem.EarlierOutline = outline
			if again, refuted := prove(t.Context(), t, problem.Task); refuted || again.Value() != first.Value() {
				t.Errorf("seed %d: from %s the bound is %d and not %d, refuted %t", problem.Seed, outline, again.Value(), first.Value(), refuted)
			}
		}
	}
	if outlined < int(tinyCount)/18 {
		t.Errorf("only %d runs left an outline", outlined)
	}
}
