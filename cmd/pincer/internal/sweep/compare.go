package sweep

import (
	"math/big"
	"slices"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/look"
	"github.com/pincer-timetabling/pincer/timetable"
)

// relation is how the best timetable that one version allows stands to another's.
type relation int

const (
	unsettled relation = iota
	better
	worse
	equal
	incomparable
)

// prices are what a version charges, each in lowest terms, as the scales of FET's files differ.
type prices struct {
	isFET bool
	terms []string
	// wishes has the prices of the weighted rules by what they ask, whatever they are called.
	// asked lists its keys in the instance's order.
	wishes map[string][]string
	asked  []string
}

func pricesOf(r *host.Result) prices {
	p := prices{isFET: r.Scale > 0, wishes: make(map[string][]string)}
	for _, term := range timetable.Terms() {
		p.terms = append(p.terms, scaled(r.Formulation.Weight(term), r).String())
	}
	for _, rule := range r.Problem.Rules {
		if rule.Weight == 0 {
			continue
		}
		rule.Name = ""
		wish := r.Problem.Describe(rule)
		if p.wishes[wish] == nil {
			p.asked = append(p.asked, wish)
		}
		p.wishes[wish] = append(p.wishes[wish], scaled(rule.Weight, r).String())
		slices.Sort(p.wishes[wish])
	}
	return p
}

func scaled(points int, r *host.Result) *big.Rat {
	return big.NewRat(int64(points), int64(max(r.Scale, 1)))
}

// clash names something that has one price here and another there, if anything does. A wish that only
// one version makes is a difference between the plans, and not between their measures.
func (p prices) clash(other prices) string {
	if p.isFET != other.isFET {
		return "everything, as only one counts FET's soft conflicts"
	}
	for i, term := range timetable.Terms() {
		if p.terms[i] != other.terms[i] {
			return look.WordsFor[term].Units
		}
	}
	for _, wish := range p.asked {
		if there, made := other.wishes[wish]; made && !slices.Equal(p.wishes[wish], there) {
			return "the wish “" + wish + "”"
		}
	}
	return ""
}

// beyond lists the wishes that the other version does not make.
func (p prices) beyond(other prices) []string {
	return slices.DeleteFunc(slices.Clone(p.asked), func(wish string) bool { return other.wishes[wish] != nil })
}

// achieves reports whether the version is known to allow its cost. A timetable may break constraints
// that were left out, or pay for them; a bound holds without them.
func (v *Version) achieves() bool { return v.Best.Timetable != nil && len(v.Best.IgnoredRules) == 0 }

func (v *Version) impossible() bool { return v.Best.Status == host.Infeasible }

// margin is the sign of another version's bound less this one's cost, or negative without a cost.
func (v *Version) margin(other *Version) int {
	if !v.achieves() {
		return -1
	}
	return scaled(boundOf(other.Best), other.Best).Cmp(scaled(costOf(v.Best), v.Best))
}

func relate(a, b *Version) relation {
	switch {
	case a.achieves() && b.impossible():
		return better
	case b.achieves() && a.impossible():
		return worse
	case a.impossible() || b.impossible():
		return unsettled
	case a.prices.clash(b.prices) != "":
		return incomparable
	case a.margin(b) > 0:
		return better
	case b.margin(a) > 0:
		return worse
	case a.margin(b) == 0 && b.margin(a) == 0:
		return equal
	}
	return unsettled
}

func (s *Sweep) compare() {
	for _, v := range s.Versions {
		v.prices, v.others = pricesOf(v.Best), make(map[relation][]*Version)
	}
	for _, a := range s.Versions {
		for _, b := range s.Versions {
			if a != b {
				r := relate(a, b)
				a.others[r] = append(a.others[r], b)
			}
		}
	}
}

// winners are the versions that are proved better than all others, or equal to them.
func (s *Sweep) winners() []*Version {
	return s.where(func(v *Version) bool {
		return v.achieves() && len(v.others[better])+len(v.others[equal]) == len(s.Versions)-1
	})
}

// possible are the versions that may have a timetable.
func (s *Sweep) possible() []*Version {
	return s.where(func(v *Version) bool { return !v.impossible() })
}

func (s *Sweep) where(test func(*Version) bool) []*Version {
	return slices.DeleteFunc(slices.Clone(s.Versions), func(v *Version) bool { return !test(v) })
}

func names(versions []*Version) []string {
	list := make([]string, len(versions))
	for i, v := range versions {
		list[i] = v.Name
	}
	return list
}
