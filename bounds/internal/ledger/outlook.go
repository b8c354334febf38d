package ledger

import "math"

// outlook is what an account's methods tell each other of where its value may end. It steers their
// work, and no value rests on it.
type outlook struct {
	ceiling    int
	hasCeiling bool
	aims       map[string]int
}

// Cap records the cost of a solution of the account's instance.
func (a *Account) Cap(cost int) {
	a.book.mu.Lock()
	defer a.book.mu.Unlock()
	if !a.outlook.hasCeiling || cost < a.outlook.ceiling {
		a.outlook.ceiling, a.outlook.hasCeiling = cost, true
	}
}

// Ceiling returns the least cost given to [Account.Cap], or the largest int.
func (a *Account) Ceiling() int {
	a.book.mu.Lock()
	defer a.book.mu.Unlock()
	if !a.outlook.hasCeiling {
		return math.MaxInt
	}
	return a.outlook.ceiling
}

// Aim records the bound that a method's present work would prove.
func (a *Account) Aim(method string, bound int) {
	a.book.mu.Lock()
	defer a.book.mu.Unlock()
	if a.outlook.aims == nil {
		a.outlook.aims = map[string]int{}
	}
	a.outlook.aims[method] = bound
}

// AimOf returns a method's aim, if it has named one.
func (a *Account) AimOf(method string) (bound int, named bool) {
	a.book.mu.Lock()
	defer a.book.mu.Unlock()
	bound, named = a.outlook.aims[method]
	return bound, named
}
