package ledger

// What a run hands on to a later one: the outlines of its claims, and its methods' notes. Both come back
// from a file, so a method takes them as hints and proves all that it claims.

import (
	"encoding/json"
	"fmt"
)

// note is where a method stood on the account of some courses.
type note struct {
	Method  string `json:"method"`
	Account []int  `json:"account"`
	Content any    `json:"note"`
}

// Note replaces what the method has noted on the account. The content must not change afterwards.
func (a *Account) Note(method string, content any) {
	made := note{method, a.origins(), content}
	a.book.mu.Lock()
	defer a.book.mu.Unlock()
	a.book.notes[topic(method, made.Account)] = made
}

// Outlines returns those of the claims that give the best bound, among claims that have one, and all notes.
func (a *Account) Outlines() []any {
	a.book.mu.Lock()
	defer a.book.mu.Unlock()
	_, outlines := a.bestOutlines()
	for _, made := range a.book.notes {
		outlines = append(outlines, made)
	}
	return outlines
}

func (a *Account) bestOutlines() (value int, best []any) {
	if value = a.outlined.Value; value > 0 {
		best = append(best, a.outlined.Outline)
	}
	for _, split := range a.splits {
		sum, outlines := 0, []any(nil)
		for _, child := range split {
			childValue, childOutlines := child.bestOutlines()
			sum, outlines = sum+childValue, append(outlines, childOutlines...)
		}
		if sum > value {
			value, best = sum, outlines
		}
	}
	return value, best
}

// Remember gives a new ledger the [Account.Outlines] of an earlier one, as JSON.
func (a *Account) Remember(text string) error {
	var entries []json.RawMessage
	if err := json.Unmarshal([]byte(text), &entries); err != nil {
		return err
	}
	for _, entry := range entries {
		var head struct {
			Method           string
			Account, Courses []int
			Note             json.RawMessage
		}
		switch err := json.Unmarshal(entry, &head); {
		case err != nil:
			return err
		case head.Note != nil:
			a.book.earlier[topic(head.Method, head.Account)] = head.Note
		default:
			a.book.earlier[topic("", head.Courses)] = entry
		}
	}
	return nil
}

// Recall decodes a method's earlier note on the account's courses, and reports whether there is one.
func (a *Account) Recall(method string, content any) bool {
	return len(a.book.earlier) > 0 && json.Unmarshal(a.book.earlier[topic(method, a.origins())], content) == nil
}

// RecallOutline is [Account.Recall] for a claim's outline, whose JSON must list its "courses".
func (a *Account) RecallOutline(outline any) bool { return a.Recall("", outline) }

func topic(method string, courses []int) string { return fmt.Sprint(method, courses) }

// origins returns the account's courses as the problem numbers them.
func (a *Account) origins() []int {
	origins := make([]int, len(a.instance.Courses))
	for c, course := range a.instance.Courses {
		origins[c] = course.Origin
	}
	return origins
}
