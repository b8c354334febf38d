// Package lazy compiles regular expressions when they are first used. Compiling all of the readers'
// at the start would add a few per cent to a quick proof, which needs hardly any of them.
package lazy

import (
	"regexp"
	"sync"
)

// Regexp returns a function that gives the compiled expression, and panics if that is malformed.
func Regexp(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
