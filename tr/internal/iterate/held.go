package iterate

import "github.com/dikin-go/dikin/internal/vec"

// liftMargin keeps rounding from undoing the lift.
const liftMargin = 1e-6

// held are the variables that every feasible point has on a bound.
//
// Some row multipliers prove it: their prices are zero on the other columns, and push these towards their bounds.
// Adding a large enough multiple of them to y therefore gives these columns reduced costs of the right sign.
type held struct {
	columns       []int32
	push          []float64 // -Aᵀproof in those columns
	proof, lifted []float64
}

// Hold hides the bounds of columns that are on one, and keeps them there. It keeps both its arguments.
func (it *Iterate) Hold(columns []int32, proof []float64) {
	it.held = held{columns: columns, proof: proof, lifted: make([]float64, len(proof))}
	for _, j := range columns {
		price, _ := it.Program.Price(int(j), proof)
		it.held.push = append(it.held.push, -price)
	}
	it.Lower.Release(columns)
	it.Upper.Release(columns)
	it.listSides()
}

// Held lists the columns that must not move.
func (it *Iterate) Held() []int32 { return it.held.columns }

// Duals returns y, plus the least multiple of the proof that gives the held columns reduced costs of the right sign.
// It is valid until the iterate changes.
func (it *Iterate) Duals() []float64 {
	h, lift := &it.held, 0.0
	for k, j := range h.columns {
		price, _ := it.Program.Price(int(j), it.Y)
		lift = max(lift, (price-it.F.Gradient[j])/h.push[k])
	}
	if lift == 0 {
		return it.Y
	}
	vec.AddScaled(it.Pool, h.lifted, it.Y, lift*(1+liftMargin), h.proof)
	return h.lifted
}
