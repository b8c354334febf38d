package daycolumns

import "github.com/pincer-timetabling/pincer/internal/instance"

// record holds what answers have added to the estimate, for the shares of the master's solutions that they
// overturned: the pseudocosts of integer programming.
type record struct {
	in       *instance.Instance
	byAnswer map[answer]rate
	byKind   map[answer]rate // for a course of weight one
}

type rate struct{ gain, overturned float64 }

func newRecord(in *instance.Instance) record { return record{in, map[answer]rate{}, map[answer]rate{}} }

// kind forgets all but the side, and whether the fork is about one day.
func (a answer) kind() answer { return answer{fork{day: min(a.day, 0)}, a.yes} }

// weight is the larger the more curricula an answer bears on, and for one about the whole week.
func (r *record) weight(f fork) float64 {
	weight := 1.5 // as for a course in one curriculum
	if f.course < len(r.in.Courses) {
		weight = float64(len(r.in.Courses[f.course].Curricula)) + 0.5
	}
	if f.day == none {
		return 3 * weight
	}
	return weight
}

// against returns the share that an answer overturns.
func (o opinion) against(yes bool) float64 {
	if yes {
		return 1 - o.yes
	}
	return o.yes
}

func (r *record) note(o opinion, yes bool, gain cost) {
	a := answer{o.fork, yes}
	own, kind, gained := r.byAnswer[a], r.byKind[a.kind()], inUnits(max(gain, 0))
	r.byAnswer[a] = rate{own.gain + gained, own.overturned + o.against(yes)}
	r.byKind[a.kind()] = rate{kind.gain + gained, kind.overturned + o.against(yes)*r.weight(o.fork)}
}

// promise returns the gain to expect of an answer. One that has little record is taken to be like its kind.
func (r *record) promise(o opinion, yes bool) float64 {
	const firstGuess, trustInKind = 0.1, 0.5
	a := answer{o.fork, yes}
	own, kind := r.byAnswer[a], r.byKind[a.kind()]
	typical := r.weight(o.fork) * (kind.gain + firstGuess) / (kind.overturned + 1)
	return o.against(yes) * (own.gain + trustInKind*typical) / (own.overturned + trustInKind)
}

// worth is high for a fork that gains on both sides.
func (r *record) worth(o opinion) float64 {
	const least = 0.01 // so that one side still counts where the other promises nothing
	return (least + r.promise(o, true)) * (least + r.promise(o, false))
}
