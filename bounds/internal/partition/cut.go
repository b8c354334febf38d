package partition

import (
	"math/rand/v2"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
)

// sweeps is how often the local search offers every curriculum a move.
const sweeps = 8

// Cut shares out all courses and curricula among pieces. A piece holds at most maxLectures
// lectures, those that it borrows included, unless one curriculum or course alone has more.
//
// A borrowed course may be taught at different times in different pieces, which is what weakens
// the bound. So Cut grows pieces from curricula that overlap, and then moves curricula between
// pieces to borrow fewer lectures. The seed decides the result.
func Cut(in *instance.Instance, maxLectures int, seed uint64) []instance.Piece {
	cut := &cut{
		in: in, maxLectures: maxLectures,
		pieceOf: slices.Repeat([]int{unassigned}, len(in.Curricula)), holders: make([][]holder, len(in.Courses)),
		lectures: make([]int, len(in.Curricula)),
	}
	for q, curriculum := range in.Curricula {
		cut.lectures[q] = in.LecturesOf(curriculum.Courses)
	}
	random := rand.New(rand.NewPCG(seed, 1))
	order := random.Perm(len(in.Curricula))
	slices.SortStableFunc(order, func(a, b int) int { return cut.lectures[b] - cut.lectures[a] })
	for _, q := range order {
		if cut.pieceOf[q] == unassigned {
			cut.grow(q)
		}
	}
	for range sweeps {
		for _, q := range random.Perm(len(in.Curricula)) {
			cut.move(q)
		}
	}
	return cut.pieces()
}

const unassigned = -1

// cut is an assignment of curricula to pieces.
type cut struct {
	in          *instance.Instance
	maxLectures int
	lectures    []int      // by curriculum
	pieceOf     []int      // by curriculum
	held        []int      // by piece, its lectures
	holders     [][]holder // by course
}

// holder is a piece that holds a course, and the number of its curricula that list the course.
type holder struct{ piece, curricula int }

func (cut *cut) holder(c, piece int) int {
	return slices.IndexFunc(cut.holders[c], func(h holder) bool { return h.piece == piece })
}

// assign puts a curriculum in a piece, and returns the courses that are new there.
func (cut *cut) assign(q, piece int) (added []int) {
	cut.pieceOf[q] = piece
	for _, c := range cut.in.Curricula[q].Courses {
		if i := cut.holder(c, piece); i >= 0 {
			cut.holders[c][i].curricula++
			continue
		}
		cut.holders[c] = append(cut.holders[c], holder{piece, 1})
		cut.held[piece] += cut.in.Courses[c].Lectures
		added = append(added, c)
	}
	return added
}

func (cut *cut) unassign(q int) {
	piece := cut.pieceOf[q]
	cut.pieceOf[q] = unassigned
	for _, c := range cut.in.Curricula[q].Courses {
		i := cut.holder(c, piece)
		if cut.holders[c][i].curricula--; cut.holders[c][i].curricula == 0 {
			cut.holders[c] = slices.Delete(cut.holders[c], i, i+1)
			cut.held[piece] -= cut.in.Courses[c].Lectures
		}
	}
}

// fits reports whether a piece can take a curriculum of which it already holds so many lectures.
func (cut *cut) fits(q, piece, shared int) bool {
	return shared == cut.lectures[q] || cut.held[piece]+cut.lectures[q]-shared <= cut.maxLectures
}

// grow opens a piece with a curriculum, and keeps adding the one of which it holds the largest share.
func (cut *cut) grow(first int) {
	piece := len(cut.held)
	cut.held = append(cut.held, 0)
	shared := map[int]int{} // by curriculum
	var frontier []int
	for next := first; next != unassigned; {
		for _, c := range cut.assign(next, piece) {
			for _, q := range cut.in.Courses[c].Curricula {
				if shared[q] == 0 {
					frontier = append(frontier, q)
				}
				shared[q] += cut.in.Courses[c].Lectures
			}
		}
		frontier = slices.DeleteFunc(frontier, func(q int) bool { return cut.pieceOf[q] != unassigned })
		next = unassigned
		for _, q := range frontier {
			switch {
			case shared[q] == cut.lectures[q]:
				cut.assign(q, piece)
			case cut.fits(q, piece, shared[q]) && (next == unassigned || shared[q]*cut.lectures[next] > shared[next]*cut.lectures[q]):
				next = q
			}
		}
	}
}

// move puts a curriculum in the piece that holds most of its lectures without it. A tie goes to
// the fuller piece, so that small pieces drain.
func (cut *cut) move(q int) {
	best := cut.pieceOf[q]
	cut.unassign(q)
	shared := make([]int, len(cut.held))
	for _, c := range cut.in.Curricula[q].Courses {
		for _, h := range cut.holders[c] {
			shared[h.piece] += cut.in.Courses[c].Lectures
		}
	}
	for piece, lectures := range shared {
		better := lectures > shared[best] || lectures == shared[best] && cut.held[piece] > cut.held[best]
		if lectures > 0 && better && cut.fits(q, piece, lectures) {
			best = piece
		}
	}
	cut.assign(q, best)
}

// pieces charges each course to the piece where most curricula list it, or else to one of its own.
func (cut *cut) pieces() []instance.Piece {
	pieces := make([]instance.Piece, len(cut.held))
	for q, piece := range cut.pieceOf {
		pieces[piece].Curricula = append(pieces[piece].Curricula, q)
	}
	for c, holders := range cut.holders {
		if len(holders) == 0 {
			pieces = append(pieces, instance.Piece{Courses: []int{c}})
			continue
		}
		owner := slices.MaxFunc(holders, func(a, b holder) int { return a.curricula - b.curricula }).piece
		pieces[owner].Courses = append(pieces[owner].Courses, c)
	}
	return slices.DeleteFunc(pieces, func(piece instance.Piece) bool { return len(piece.Courses)+len(piece.Curricula) == 0 })
}
