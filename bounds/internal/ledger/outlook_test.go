package ledger

import (
	"math"
	"testing"
)

func TestTheCeilingOnlyFallsAndLeavesTheValueAlone(t *testing.T) {
	account := twoYears()
	if account.Ceiling() != math.MaxInt {
		t.Errorf("the ceiling starts at %d", account.Ceiling())
	}
	account.Raise(Claim{Method: "cores", Value: 2})
	for _, cost := range []int{9, 4, 7} {
		account.Cap(cost)
	}
	if account.Ceiling() != 4 || account.Value() != 2 {
		t.Errorf("ceiling %d, value %d", account.Ceiling(), account.Value())
	}
}

func TestAMethodIsOutdoneOnlyOnceBothHaveAnAim(t *testing.T) {
	account := twoYears()
	if account.Aim("cores", 4); account.Outdoes("cores", "columns") || account.Outdoes("columns", "cores") {
		t.Error("one aim alone decides")
	}
	if account.Aim("columns", 5); account.Outdoes("cores", "columns") || !account.Outdoes("columns", "cores") {
		t.Error("the lower aim wins")
	}
	if account.Aim("columns", 4); !account.Outdoes("cores", "columns") || account.Value() != 0 {
		t.Errorf("an equal aim does not outdo, or aims gave the value %d", account.Value())
	}
}
