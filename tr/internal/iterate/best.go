package iterate

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// Best remembers the best of a sequence of iterates. That is nearly always the latest, so x is copied only when a step
// has made things worse, by taking that step back. The zero value has seen none.
type Best struct {
	x, y          []float64
	worst, primal float64
	past          bool // whether it is older than the iterate; x is set only then
	seen          bool
}

// The latest iterate of a descent is the best, unless it is larger than divergedSize, or has left the rows by more than
// divergedRows and further than the best.
const divergedSize, divergedRows = 1e12, 1e-6

// Offer shows it the iterate, which the last step along d led to. descent says that every step lowers a merit function.
func (b *Best) Offer(it *Iterate, d []float64, descent bool) {
	better := it.Worst() <= b.worst
	if descent {
		better = it.Primal <= max(b.primal, divergedRows) && !math.IsNaN(it.Worst()) && it.size <= divergedSize
	}
	switch {
	case !b.seen || better:
		b.Take(it)
	case !b.past:
		b.x, b.past = vec.Resize(b.x, len(d)), true
		vec.AddScaled(it.Pool, b.x, it.X, -it.LastStep, d)
	}
}

// Take makes the iterate the best.
func (b *Best) Take(it *Iterate) {
	*b = Best{x: b.x, y: append(b.y[:0], it.Y...), worst: it.Worst(), primal: it.Primal, seen: true}
}

// Point returns the best x and y, which are the iterate's if none was better.
func (b *Best) Point(it *Iterate) (x, y []float64) {
	if b.past {
		return b.x, b.y
	}
	return it.X, it.Duals()
}

// Worst returns the best iterate's largest relative measure, or +∞.
func (b *Best) Worst() float64 {
	if !b.seen {
		return math.Inf(1)
	}
	return b.worst
}
