// Package bigm treats big-M costs, such as 1e9 for "never use this arc", as a second level of priority.
// In one objective with the real costs they would set the units, and round the real ones away.
package bigm

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/program"
)

const (
	// A cost is prohibitive if it is at least leastProhibitive, pushes its column onto a bound, and it or a lesser such
	// cost is gap times all the others.
	leastProhibitive, gap = 1e8, 1e4
	// levelWidth is the range of the costs that make one level.
	levelWidth = 1e6
	// A closed column of a user's function stays inside its bound, by as much as costs this.
	insideCost = 1e-20
)

// Levels are a program's prohibitive costs.
type Levels struct {
	program *program.Program
	// Floors has the least cost of each level, in ascending order.
	Floors []float64
	// real is the largest of the other costs.
	real float64
}

// Find returns p's levels, which are usually none.
func Find(p *program.Program) Levels {
	levels := Levels{program: p}
	if vec.MaxAbs(nil, p.Linear) < leastProhibitive {
		return levels
	}
	var high []float64
	for j, c := range p.Linear {
		if p.Lower[j] == p.Upper[j] {
			continue
		}
		if _, ok := levels.restingPlace(j, leastProhibitive); ok {
			high = append(high, math.Abs(c))
		} else {
			levels.real = max(levels.real, math.Abs(c))
		}
	}
	levels.real = max(levels.real, vec.MaxAbs(nil, p.Diagonal))
	slices.Sort(high)
	for _, c := range high {
		switch n := len(levels.Floors); {
		case n == 0 && c < gap*levels.real:
			levels.real = max(levels.real, c)
		case n == 0 || c > levelWidth*levels.Floors[n-1]:
			levels.Floors = append(levels.Floors, c)
		}
	}
	return levels
}

// restingPlace returns the bound that column j's cost pushes it onto, if there is one and the cost reaches the floor.
func (l Levels) restingPlace(j int, floor float64) (float64, bool) {
	c, rest := l.program.Linear[j], l.program.Lower[j]
	if c < 0 {
		rest = l.program.Upper[j]
	}
	return rest, math.Abs(c) >= floor && math.Abs(rest) < number.Far
}

// Close returns the program with each column whose cost reaches the floor fixed where it rests, at no cost.
func (l Levels) Close(floor float64) *program.Program {
	p := *l.program
	p.Linear, p.Lower, p.Upper = slices.Clone(p.Linear), slices.Clone(p.Lower), slices.Clone(p.Upper)
	for j, c := range p.Linear {
		rest, ok := l.restingPlace(j, floor)
		if !ok {
			continue
		}
		if p.Smooth {
			inside := math.Nextafter(rest+insideCost/c, math.Copysign(math.Inf(1), c))
			rest = min(max(inside, p.Lower[j]), p.Upper[j])
		}
		p.Linear[j], p.Lower[j], p.Upper[j] = 0, rest, rest
	}
	return &p
}

// Soften returns p, which is the program or a result of Close, with its prohibitive costs lowered in proportion, until
// the least is gap times the real ones. On a network it is also more than any path costs, which keeps the same flows
// optimal. It returns nil if that would lower nothing, or there are no real costs.
func (l Levels) Soften(p *program.Program) *program.Program {
	least := gap * l.real
	if p.Smooth {
		least = max(least, gap)
	} else if p.Graph != nil && p.IsLinear() {
		least = max(least, 2*float64(p.Rows)*l.real)
	}
	least = math.Ceil(least) // so that decimal costs stay so
	if least == 0 || least >= l.Floors[0] {
		return nil
	}
	soft := *p
	soft.Linear = slices.Clone(p.Linear)
	for j, c := range p.Linear {
		if _, ok := l.restingPlace(j, l.Floors[0]); ok {
			soft.Linear[j] = c / l.Floors[0] * least
		}
	}
	return &soft
}

// Swamp reports multipliers so large that their rounding errors hide the real costs.
func (l Levels) Swamp(y []float64) bool {
	const lostDigits = 1e12
	return len(l.Floors) > 0 && l.real > 0 && vec.MaxAbs(nil, y) > lostDigits*l.real
}
