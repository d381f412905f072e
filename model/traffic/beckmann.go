package traffic

import "github.com/dikin-go/dikin/internal/parallel"

// The variables are cut into groups, each of which sums its own flows by link. The cut depends on sizes alone, so
// the sums do not depend on the number of threads.
const (
	maxGroups = 64
	// A group has at least minGroupSize variables, and minGroupDepth for each link, so that merging costs little.
	minGroupSize  = 4 * parallel.Chunk
	minGroupDepth = 16
)

// beckmann is the objective as a function of the origins' flows.
// Its Hessian is Sᵀ diag(slopes) S, where S sums by link.
type beckmann struct {
	pool   *parallel.Pool
	link   []int32   // of each variable
	forced []float64 // the flow on each link that is in no variable
	delays []delay

	sums    [][]linkSum // by group and link
	loads   []load      // at the last point; only links whose flow changed are evaluated again
	perLink []float64   // what the variables of each link are to receive
}

// linkSum has a link's totals of a point x and of a direction v. A product with the Hessian takes both in one pass,
// which tells it, exactly and for the price of reading x, whether the slopes still hold.
type linkSum struct{ x, v float64 }

// pass is the argument of a threaded loop.
type pass struct {
	*beckmann
	dst, x, v []float64
}

func newBeckmann(pool *parallel.Pool, link []int32, forced []float64, delays []delay) *beckmann {
	b := &beckmann{pool: pool, link: link, forced: forced, delays: delays, perLink: make([]float64, len(delays))}
	groups := min(max(len(link)/max(minGroupSize, minGroupDepth*len(delays)), 1), maxGroups)
	for range groups {
		b.sums = append(b.sums, make([]linkSum, len(delays)))
	}
	for _, d := range delays {
		b.loads = append(b.loads, d.at(0))
	}
	return b
}

func (b *beckmann) value(x []float64) (sum float64) {
	b.update(x, nil)
	for k := range b.loads {
		sum += b.loads[k].integral
	}
	return sum
}

func (b *beckmann) gradient(grad, x []float64) {
	b.update(x, nil)
	for k := range b.loads {
		b.perLink[k] = b.loads[k].time
	}
	b.spread(grad)
}

func (b *beckmann) diagonal(diag, x []float64) {
	b.update(x, nil)
	for k := range b.loads {
		b.perLink[k] = b.loads[k].slope
	}
	b.spread(diag)
}

func (b *beckmann) product(dst, x, v []float64) {
	b.update(x, v)
	b.spread(dst)
}

// flows returns the links' flows.
func (b *beckmann) flows(x []float64) []float64 {
	b.update(x, nil)
	flows := make([]float64, len(b.loads))
	for k := range flows {
		flows[k] = b.loads[k].flow
	}
	return flows
}

// update brings the loads up to date for x, and sets perLink to the slopes times the links' totals of v, if given.
func (b *beckmann) update(x, v []float64) {
	parallel.Tasks(b.pool, len(b.sums), pass{b, nil, x, v}, pass.sumGroup)
	parallel.For(b.pool, len(b.loads), b, (*beckmann).mergeGroups)
}

func (p pass) sumGroup(group, _ int) {
	size := (len(p.link) + len(p.sums) - 1) / len(p.sums)
	lo, hi := group*size, min((group+1)*size, len(p.link))
	sums, links := p.sums[group], p.link[lo:hi]
	clear(sums)
	x := p.x[lo:hi][:len(links)]
	if p.v == nil {
		for j, k := range links {
			sums[k].x += x[j]
		}
		return
	}
	v := p.v[lo:hi][:len(links)]
	for j, k := range links {
		s := &sums[k]
		s.x, s.v = s.x+x[j], s.v+v[j]
	}
}

func (b *beckmann) mergeGroups(lo, hi int) {
	totals := b.sums[0][lo:hi]
	for _, sums := range b.sums[1:] {
		for k, s := range sums[lo:hi] {
			totals[k].x += s.x
			totals[k].v += s.v
		}
	}
	for k := lo; k < hi; k++ {
		total := totals[k-lo]
		if flow := total.x + b.forced[k]; flow != b.loads[k].flow {
			b.loads[k] = b.delays[k].at(flow)
		}
		b.perLink[k] = 0
		if total.v != 0 { // the slope of an empty link may be infinite
			b.perLink[k] = b.loads[k].slope * total.v
		}
	}
}

// spread gives each variable its link's entry of perLink.
func (b *beckmann) spread(dst []float64) {
	parallel.For(b.pool, len(b.link), pass{beckmann: b, dst: dst}, pass.spreadRange)
}

func (p pass) spreadRange(lo, hi int) {
	links, values := p.link[lo:hi], p.perLink
	dst := p.dst[lo:hi][:len(links)]
	for j, k := range links {
		dst[j] = values[k]
	}
}
