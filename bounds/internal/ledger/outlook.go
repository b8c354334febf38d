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

// Outdoes reports whether two methods have named their aims, and the first's is at least as high.
func (a *Account) Outdoes(method, rival string) bool {
	a.book.mu.Lock()
	defer a.book.mu.Unlock()
	own, named := a.outlook.aims[method]
	other, rivalNamed := a.outlook.aims[rival]
	return named && rivalNamed && own >= other
}
