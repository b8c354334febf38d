// Package annex holds what a command adds to a result on its way to the record and the report. No
// public function makes any of it, so it is kept out of the exported Go.
package annex

// Of returns a result's annex if it is of some type, and otherwise nil.
func Of[T Advice | Repair](annex any) *T {
	typed, _ := annex.(*T)
	return typed
}
