package diagnose

import (
	"cmp"
	"slices"
)

// checkCliques looks for a shortage among courses that all conflict with each other, though no one
// teacher or curriculum holds them all. Such a cause is the hardest to read, and would restate any
// plainer one, so it is sought only where there is no other.
func (d *diagnosis) checkCliques() {
	if len(d.findings) > 0 {
		return
	}
	graph := newConflictGraph(d)
	seeds := make([][]int, 0, len(d.courses)+len(d.groups))
	for _, c := range graph.byRank {
		seeds = append(seeds, []int{c})
	}
	for _, g := range d.groups {
		seeds = append(seeds, g.courses)
	}
	for _, seed := range seeds {
		clique := graph.grow(seed)
		if !d.budget.left() {
			return
		}
		if len(clique) == len(seed) {
			continue
		}
		if short, found := d.findShortage(clique, capacity{most: 1}); found {
			d.report(short.courses, func() Finding { return d.wordClique(short, graph.links(short.courses)) })
			return
		}
	}
}

// conflictGraph joins the courses that share a group. Its sets hold ranks, not courses: the course
// that needs the largest share of its open periods has rank zero, and is the first to be tried.
type conflictGraph struct {
	groups       []group
	budget       *budget
	byRank, rank []int
	groupsOf     [][]int  // by course
	neighbours   []bitset // by course, filled on demand
}

func newConflictGraph(d *diagnosis) *conflictGraph {
	courses := d.problem.Courses
	graph := &conflictGraph{
		groups: d.groups, budget: &d.budget, byRank: slices.Clone(d.courses),
		rank: make([]int, len(courses)), groupsOf: make([][]int, len(courses)), neighbours: make([]bitset, len(courses)),
	}
	slices.SortStableFunc(graph.byRank, func(a, b int) int {
		return cmp.Compare(courses[b].Lectures*d.openCount[a], courses[a].Lectures*d.openCount[b])
	})
	for rank, c := range graph.byRank {
		graph.rank[c] = rank
	}
	for i, g := range d.groups {
		for _, c := range g.courses {
			graph.groupsOf[c] = append(graph.groupsOf[c], i)
		}
	}
	return graph
}

func (g *conflictGraph) neighboursOf(c int) bitset {
	if g.neighbours[c] == nil {
		neighbours := newBitset(len(g.byRank))
		for _, i := range g.groupsOf[c] {
			for _, other := range g.groups[i].courses {
				neighbours.add(g.rank[other])
			}
			g.budget.spend(len(g.groups[i].courses))
		}
		neighbours.remove(g.rank[c])
		g.neighbours[c] = neighbours
	}
	g.budget.spend(len(g.neighbours[c]))
	return g.neighbours[c]
}

// grow adds courses to a clique until none is left that conflicts with all, or the budget ends.
func (g *conflictGraph) grow(seed []int) []int {
	clique := slices.Clone(seed)
	candidates := allBut(len(g.byRank), nil)
	for i := 0; i < len(clique) && g.budget.left(); i++ {
		candidates.keepOnly(g.neighboursOf(clique[i]))
		if i < len(clique)-1 {
			continue
		}
		for rank := range candidates.all() {
			clique = append(clique, g.byRank[rank])
			break
		}
	}
	return clique
}

// links returns groups that between them keep every two courses of a clique apart, each cut down
// to the clique, the largest first.
func (g *conflictGraph) links(clique []int) []group {
	shared := make([][]int, len(g.groups))
	apart := make(map[int]bitset, len(clique))
	for _, c := range clique {
		apart[c] = newBitset(len(g.byRank))
		for _, i := range g.groupsOf[c] {
			shared[i] = append(shared[i], c)
		}
	}
	var links []group
	for i, courses := range shared {
		if len(courses) > 1 {
			links = append(links, group{g.groups[i].kind, g.groups[i].name, courses})
		}
	}
	slices.SortStableFunc(links, func(a, b group) int { return len(b.courses) - len(a.courses) })

	var needed []group
	for _, link := range links {
		members := newBitset(len(g.byRank))
		for _, c := range link.courses {
			members.add(g.rank[c])
		}
		if !slices.ContainsFunc(link.courses, func(c int) bool { return !members.within(apart[c]) }) {
			continue
		}
		for _, c := range link.courses {
			apart[c].addAll(members)
		}
		needed = append(needed, link)
	}
	return needed
}
