package fet

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// rulebook gathers rules, with prices in soft conflicts until the scale is known.
type rulebook struct {
	rules  []timetable.Rule
	prices []*big.Rat // nil if hard
	index  map[string]int
}

// add keeps the rules few. Equal ones become one, whose price is their sum, and so do those on
// places that differ only in their courses. A rule that costs nothing is dropped.
func (b *rulebook) add(rule timetable.Rule, price *big.Rat) {
	if price != nil && price.Sign() == 0 {
		return
	}
	if b.index == nil {
		b.index = map[string]int{}
	}
	pooled := terms.Kind(rule.Kind).Shape == terms.Place && len(rule.Courses) > 0
	key := fmt.Sprintf("%#v %t", rule, price == nil)
	if pooled {
		key = fmt.Sprint(rule.Kind, rule.Name, rule.Periods, rule.Rooms, price)
	}
	i, known := b.index[key]
	switch {
	case known && pooled && price == nil:
		b.rules[i].Courses = distinct(slices.Concat(b.rules[i].Courses, rule.Courses))
	case known && pooled && !share(rule.Courses, b.rules[i].Courses):
		b.rules[i].Courses = slices.Concat(b.rules[i].Courses, rule.Courses)
	case !known || pooled:
		b.index[key], b.rules, b.prices = len(b.rules), append(b.rules, rule), append(b.prices, price)
	case price != nil:
		b.prices[i] = new(big.Rat).Add(b.prices[i], price)
	}
}

// priceRules makes each price a whole weight. One that must be rounded is rounded down, which keeps bounds
// true. One that is more than a rule may weigh is shared among copies.
func (c *compiler) priceRules() {
	c.Scale = c.book.scale()
	for i, rule := range c.book.rules {
		if c.book.prices[i] == nil {
			c.Problem.Rules = append(c.Problem.Rules, rule)
			continue
		}
		weight := new(big.Rat).Mul(c.book.prices[i], big.NewRat(int64(c.Scale), 1))
		if !weight.IsInt() {
			c.Ignored["Weight_Percentage"]++
		}
		for left := int(new(big.Int).Quo(weight.Num(), weight.Denom()).Int64()); left > 0; left -= rule.Weight {
			rule.Weight = min(left, timetable.MaxRuleWeight)
			c.Problem.Rules = append(c.Problem.Rules, rule)
		}
	}
}

// scale returns the least at which every price is whole or, if that is too large, the largest there is.
func (b *rulebook) scale() int {
	scale := big.NewRat(1, 1)
	for _, price := range b.prices {
		if price == nil {
			continue
		}
		if scale.Mul(scale, new(big.Rat).SetInt(new(big.Rat).Mul(scale, price).Denom())); scale.Cmp(big.NewRat(timetable.MaxRuleWeight, 1)) > 0 {
			return timetable.MaxRuleWeight
		}
	}
	return int(scale.Num().Int64())
}

// title turns ConstraintTeacherMaxGapsPerDay into "Teacher max gaps per day".
func title(kind string) string {
	var words strings.Builder
	for i, letter := range strings.TrimPrefix(kind, "Constraint") {
		if i > 0 && unicode.IsUpper(letter) {
			words.WriteByte(' ')
			letter = unicode.ToLower(letter)
		}
		words.WriteRune(letter)
	}
	return words.String()
}
