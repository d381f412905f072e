package bench

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/sparse"
)

const (
	// A map has about three links at each node, and at least minSites nodes.
	linksPerSite, minSites = 1.5, 4
	minCopies              = 2
	// maxLinks keeps the number of a program's entries within 32 bits.
	maxLinks = 1 << 25
)

// PlanningFamilies returns the families of a [Plan].
func PlanningFamilies() []Family { return []Family{Expansion, PowerGrid, Scenarios} }

func (f Family) isPlanning() bool { return f >= Expansion && f <= Scenarios }

// Plan names a generated program that copies a map over hours or scenarios, and ties the copies together.
type Plan struct {
	// Family is one of the [PlanningFamilies].
	Family Family
	// Arcs is the number of links aimed at over all the copies, at least 64.
	Arcs int
	// Copies is the number of hours or scenarios. The default is √Arcs.
	Copies int
	// Cost is linear or quadratic.
	Cost network.Kind
	Seed uint64
}

func (in Plan) copies() int { return cmp.Or(in.Copies, int(math.Sqrt(float64(max(in.Arcs, 0))))) }

// String returns a name such as "expansion-12600x168-linear-1".
func (in Plan) String() string {
	return fmt.Sprintf("%v-%dx%d-%v-%d", in.Family, in.Arcs, in.copies(), in.Cost, in.Seed)
}

// Validate returns the error that generating the plan would, without generating anything.
func (in Plan) Validate() error {
	switch {
	case !in.Family.isPlanning():
		return fmt.Errorf("bench: %v is not a planning family", in.Family)
	case in.Arcs < minArcs || in.Arcs > maxLinks:
		return fmt.Errorf("bench: %d arcs, want from %d to %d", in.Arcs, minArcs, maxLinks)
	case in.copies() < minCopies || in.copies() > in.Arcs/minSites:
		return fmt.Errorf("bench: %d copies of %d arcs, want from %d to %d", in.Copies, in.Arcs, minCopies, in.Arcs/minSites)
	case in.Cost != network.KindLinear && in.Cost != network.KindQuadratic:
		return fmt.Errorf("bench: %v costs do not combine with the family %v", in.Cost, in.Family)
	}
	return nil
}

// Program generates the program. Its first rows are the nodes' balances, and its first columns their unmet demands.
func (in Plan) Program() (*model.Program, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	p := &planner{rng: rand.New(rand.NewPCG(in.Seed, uint64(Expansion))), copies: in.copies()}
	p.drawMap(max(minSites, int(math.Round(float64(in.Arcs)/float64(p.copies)/linksPerSite))))
	if in.Family == Scenarios {
		p.scenarios()
	} else {
		p.expansion(in.Family == PowerGrid)
	}
	return p.program(in)
}

// planner builds a plan's program. Its data are integers and their quotients, so they are the same on
// every machine.
type planner struct {
	rng           *rand.Rand
	sites, copies int
	links         []link

	model.Program
	entries []coefficient
	// curves has the diagonal of the quadratic cost.
	curves []coefficient
}

// link joins two sites, so many kilometres apart.
type link struct{ from, to, length int }

type coefficient struct {
	row, column int
	value       float64
}

func (p *planner) between(low, high int) int { return low + p.rng.IntN(high-low+1) }

// drawMap joins sites on a square lattice. Each has a link to the site before it or above it, and half have both.
func (p *planner) drawMap(sites int) {
	p.sites = sites
	side := int(math.Ceil(math.Sqrt(float64(sites))))
	for site := 1; site < sites; site++ {
		ways := p.rng.IntN(3) // 0 is before, 1 above and 2 both
		if p.rng.IntN(3) == 0 {
			ways = 2
		}
		before, above := site%side > 0, site >= side
		if before && (ways != 1 || !above) {
			p.links = append(p.links, link{site - 1, site, p.between(20, 120)})
		}
		if above && (ways != 0 || !before) {
			p.links = append(p.links, link{site - side, site, p.between(20, 120)})
		}
	}
}

// someSites returns one site in so many, and at least one.
func (p *planner) someSites(oneIn int) []int { return p.rng.Perm(p.sites)[:max(1, p.sites/oneIn)] }

func (p *planner) column(lower, upper, cost float64) int {
	p.Lower, p.Upper, p.Cost = append(p.Lower, lower), append(p.Upper, upper), append(p.Cost, cost)
	return len(p.Cost) - 1
}

func (p *planner) row(lower, upper float64) int {
	p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
	return len(p.RowLower) - 1
}

func (p *planner) add(row, column int, value float64) {
	if value != 0 {
		p.entries = append(p.entries, coefficient{row, column, value})
	}
}

// limit adds the row sign·use ≤ share·capacity.
func (p *planner) limit(sign float64, use int, share float64, capacity int) {
	row := p.row(math.Inf(-1), 0)
	p.add(row, use, sign)
	p.add(row, capacity, -share)
}

// balances adds the first rows, one for each site in each copy. Any demand may go unmet at a price, so that every
// plan is feasible.
func (p *planner) balances(price float64, demand func(k, site int) float64) (total float64) {
	for k := range p.copies {
		for site := range p.sites {
			amount := demand(k, site)
			p.add(p.row(amount, amount), p.column(0, amount, price), 1)
			total += amount
		}
	}
	return total
}

// inject adds a column to the balance of a site in copy k.
func (p *planner) inject(k, site, column int, value float64) { p.add(k*p.sites+site, column, value) }

// curve makes a column's slope, under quadratic costs, double at the given value.
func (p *planner) curve(column int, doubleAt float64) {
	p.curves = append(p.curves, coefficient{column, column, p.Cost[column] / doubleAt})
}

func (p *planner) program(in Plan) (*model.Program, error) {
	program := p.Program
	program.Name = in.String()
	var err error
	if program.A, err = matrixOf(len(p.RowLower), len(p.Cost), p.entries); err == nil && in.Cost == network.KindQuadratic {
		program.Quadratic, err = matrixOf(len(p.Cost), len(p.Cost), p.curves)
	}
	if err != nil {
		return nil, fmt.Errorf("bench: %w", err)
	}
	return &program, nil
}

func matrixOf(rows, columns int, entries []coefficient) (*sparse.CSR, error) {
	b := sparse.NewBuilder(rows, columns)
	for _, e := range entries {
		b.Add(e.row, e.column, e.value)
	}
	return b.CSR()
}
