package simplex

import "github.com/dikin-go/dikin/internal/vec"

// pricing lists the variables, or slots, that may be infeasible, so that choosing one need not read them all.
// Its weights are Devex's estimates of the squared lengths of their edges (Harris 1973).
type pricing struct {
	list   []int32
	listed []bool
	weight []float64
}

func (p *pricing) reset(n int) {
	p.list, p.listed, p.weight = p.list[:0], vec.Resize(p.listed, n), vec.Resize(p.weight, n)
	clear(p.listed)
	vec.Fill(p.weight, 1)
}

func (p *pricing) add(k int32) {
	if !p.listed[k] {
		p.list, p.listed[k] = append(p.list, k), true
	}
}

// choose returns the steepest, or none. infeasibility is zero for one that is within its tolerance.
func (p *pricing) choose(infeasibility func(k int32) float64) int32 {
	best, steepest, kept := int32(none), 0.0, 0
	for _, k := range p.list {
		v := infeasibility(k)
		if v == 0 {
			p.listed[k] = false
			continue
		}
		p.list[kept] = k
		if kept++; v*v > steepest*p.weight[k] || best == none {
			best, steepest = k, v*v/p.weight[k]
		}
	}
	p.list = p.list[:kept]
	return best
}

// raise accounts for a multiple of the pivot's edge, whose weight is given, that is added to k's.
func (p *pricing) raise(k int32, multiple, weight float64) {
	if w := multiple * multiple * weight; w > p.weight[k] {
		p.weight[k] = w
	}
}

func squaredLength(v []float64) (sum float64) {
	for _, entry := range v {
		sum += entry * entry
	}
	return sum
}

// jitter returns a number from 1 to 2 that depends only on j, and seems random.
func jitter(j int32) float64 { return 1 + float64(uint32(j+1)*0x9e3779b1)/(1<<32) }
