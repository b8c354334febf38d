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

func TestAnAimIsKnownOnceNamedAndProvesNothing(t *testing.T) {
	account := twoYears()
	account.Aim("cores", 4)
	_, rivalNamed := account.AimOf("columns")
	if aim, named := account.AimOf("cores"); aim != 4 || !named || rivalNamed || account.Value() != 0 {
		t.Errorf("the aim is %d, %v, the rival has one: %v, and the value is %d", aim, named, rivalNamed, account.Value())
	}
}
