package anneal

import (
	"math"
	"slices"

	"github.com/pincer-timetabling/pincer/timetable"
)

// Population anneals many sketches side by side, and as they cool replaces the costly ones by copies
// of the cheap: the population annealing of Hukushima and Iba. Courses in many curricula freeze
// early, and a single sketch is stuck with wherever they froze, however slowly it cools.
//
// It belongs to one goroutine.
type Population struct {
	sketch      *sketch
	members     []member
	spare       []member // the next generation's memory
	turn        int      // the member to anneal next
	temperature float64
	proposals   int // for one member in one generation
}

type member struct {
	lectures []lecture
	cost     float64 // the mean over its last turn
}

const (
	// generations is how many turns each member would get at the speed of proposals with rooms. A sketch
	// is somewhat quicker, and gets that many more.
	generations = 54
	// pressure is the strength of selection, where one would keep the population in equilibrium.
	pressure = 1.5
	// samples of a member's cost are averaged over a turn, or selection would follow mere noise.
	samples = 10
	// A population has one member where the time would allow sweepsAlone proposals with rooms for each
	// lecture. It grows by this power of any more, and the rest goes to slower cooling.
	sweepsAlone = 2000
	growth      = 0.75
	// From crowdedAt lectures on, the luck of a member is spread over so many courses that selection
	// gains less than slower cooling does, and the population shrinks.
	crowdedAt   = 350
	mostMembers = 500
	// longestTurn keeps a turn within some tens of milliseconds.
	longestTurn = 2 * Batch
)

// CanSketch reports whether any choice of periods with enough rooms in each can be given rooms, and a
// sketch would see all that periods cost.
func (t *Tables) CanSketch() bool {
	return !t.long && !t.ruled && !t.in.ClosesRooms() && t.Lectures() > 0 &&
		!slices.ContainsFunc(t.courses, func(c course) bool { return c.limited })
}

// NewPopulation starts from a feasible timetable, with a size that suits the time of so many proposals with rooms.
func NewPopulation(tables *Tables, start timetable.Timetable, proposals float64, seed uint64) *Population {
	lectures := float64(tables.Lectures())
	size := math.Pow(proposals/lectures/sweepsAlone, growth) * min(1, crowdedAt*crowdedAt/(lectures*lectures))
	p := &Population{sketch: newSketch(tables, seed), temperature: tables.sketching.from}
	p.sketch.load(p.sketch.number(start))
	p.sketch.recordBest()
	for range min(max(int(size), 1), mostMembers) {
		p.members = append(p.members, member{lectures: slices.Clone(p.sketch.lectures)})
		p.spare = append(p.spare, member{lectures: slices.Clone(p.sketch.lectures)})
	}
	p.proposals = min(int(proposals)/(len(p.members)*generations), longestTurn) + samples
	return p
}

// Advance anneals one member for a turn. Progress goes from 0 to 1, and
// takes effect between generations.
func (p *Population) Advance(progress float64) {
	m := &p.members[p.turn]
	p.sketch.load(m.lectures)
	m.cost = 0
	for range samples {
		p.sketch.run(p.temperature, p.proposals/samples)
		m.cost += float64(p.sketch.cost) / samples
	}
	copy(m.lectures, p.sketch.lectures)
	if p.turn++; p.turn == len(p.members) {
		cooler := p.sketch.sketching.at(progress)
		p.resample(pressure * (1/cooler - 1/p.temperature))
		p.turn, p.temperature = 0, cooler
	}
}

// resample gives each member copies in proportion to exp(-harshness * cost), by systematic sampling.
func (p *Population) resample(harshness float64) {
	least, total := math.Inf(1), 0.0
	for _, m := range p.members {
		least = min(least, m.cost)
	}
	fitness := func(m member) float64 { return math.Exp(-max(harshness, 0) * (m.cost - least)) }
	for _, m := range p.members {
		total += fitness(m)
	}
	parent, covered := 0, fitness(p.members[0])
	offset := float64(p.sketch.random.next()>>11) / (1 << 53)
	for i, child := range p.spare {
		for covered < (float64(i)+offset)*total/float64(len(p.spare)) && parent < len(p.members)-1 {
			parent++
			covered += fitness(p.members[parent])
		}
		copy(child.lectures, p.members[parent].lectures)
	}
	p.members, p.spare = p.spare, p.members
}

// BestCost returns the least cost of any sketch so far.
func (p *Population) BestCost() int { return p.sketch.bestCost }

// Best returns the sketch of [Population.BestCost] as a feasible timetable. Its rooms cost no more
// in seats than the sketch did, and heed nothing else.
func (p *Population) Best() timetable.Timetable { return p.sketch.housed() }
