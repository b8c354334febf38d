package anneal

// Climate sets the temperatures and the mix of moves for a run.
type Climate struct {
	// Temperature applies to every term but room stability and travel, which have their own.
	Temperature, ContinuityTemperature float64
	// RoomShare and RehouseShare are the shares of proposals that change the room of one lecture
	// and of a whole course. The rest change periods.
	RoomShare, RehouseShare float64
	// BlockShare is the share that move a lecture with its neighbours.
	BlockShare float64
	// ChainShare is the share of blocked period changes that are tried as Kempe chains.
	ChainShare float64
	// LeastPrice, if set, makes it dearer to break a hard rule for a while.
	LeastPrice float64
	// Slow has prices move slowly and far, in a search for any timetable that keeps the hard rules.
	Slow bool
}

// heat is a climate in the form that the loop reads.
type heat struct {
	rest, continuity float64 // inverse temperatures
	// hope is the energy that double lectures and travel may save, which quick deltas leave out.
	hope       float64
	chainShare uint8
}

func (h *heat) energy(delta change) float64 {
	return float64(delta.rest)*h.rest + float64(delta.continuity)*h.continuity
}

// hopedUnits is the most trips or unpaired lectures that one move is expected to save.
const hopedUnits = 2

// promises reports whether a plan with this quick delta is worth carrying out. By the Metropolis
// rule, a move is kept if its energy is within an allowance drawn from an exponential distribution.
func (s *State) promises(delta change, heat *heat, allowance float64) bool {
	excess := heat.energy(delta) - allowance - heat.hope
	return excess <= 0 || s.ruled && excess <= s.relief(heat)
}

// accept applies the Metropolis rule to a plan that has been carried out, and books it if it passes.
func (s *State) accept(delta change, heat *heat, allowance float64) bool {
	allowance -= heat.energy(delta)
	cost, passes := 0, allowance >= 0
	if s.subjects != nil {
		cost, passes = s.hear(heat, allowance)
	}
	if passes {
		s.uphold()
		s.settle(delta.total() + cost)
	}
	return passes
}

// effortPerProposal is the judging that a run allows itself, which takes about a microsecond.
const effortPerProposal = 400

// Run proposes a number of moves on a complete timetable, or fewer where rules are slow to judge.
func (s *State) Run(climate Climate, proposals int) {
	if len(s.lectures) == 0 {
		return
	}
	heat := heat{rest: 1 / climate.Temperature, continuity: 1 / climate.ContinuityTemperature, chainShare: uint8(climate.ChainShare * 255)}
	heat.hope = heat.energy(change{rest: hopedUnits * s.weights.Double, continuity: hopedUnits * s.weights.Travel})
	rehouseBelow := uint64(climate.RehouseShare * (1 << 32))
	roomBelow := rehouseBelow + uint64(climate.RoomShare*(1<<32))
	blockBelow := roomBelow + uint64(climate.BlockShare*(1<<32))
	suspectsBelow := uint8(suspectShare)
	if climate.Slow {
		suspectsBelow = uint8(slowShare * len(s.suspects) / (len(s.suspects) + fewSuspects))
	}
	s.effort = 0
	for made := 0; made < proposals && s.effort <= proposals*effortPerProposal; made++ {
		l, kind := s.nextLecture(), s.random.next()>>32
		if l == 0 && s.subjects != nil {
			s.reviewPrices(s.tariffOf(&climate))
			s.listStrays()
		}
		if len(s.suspects) > 0 && uint8(kind) < suspectsBelow {
			l = s.suspect(l)
		}
		homeward := false
		if len(s.strays) > 0 {
			l, homeward = s.stray(l)
		}
		switch {
		case homeward:
			s.goHome(l, &heat)
		case kind >= roomBelow && s.long:
			draw := s.random.next()
			s.shiftMeeting(l, s.anyPeriod(s.lectures[l].course, draw), draw>>32&1 == 0, &heat)
		case kind >= blockBelow:
			s.changePeriod(l, &heat)
		case kind >= roomBelow:
			s.moveBlock(l, &heat)
		case kind >= rehouseBelow:
			s.changeRoom(l, &heat)
		default:
			s.rehouse(l, &heat)
		}
	}
}

// Batch is a number of proposals that takes a few milliseconds.
const Batch = 10_000
