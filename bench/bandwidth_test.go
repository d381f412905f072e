package bench

import (
	"flag"
	"testing"
	"time"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

var streamLength = flag.Int("stream", 1<<24,
	"entries in BenchmarkBandwidth's vectors; each should be several times the size of the largest cache")

// stream is the triad a = b + 3c of McCalpin's STREAM, with one unbroken piece for each thread.
type stream struct {
	a, b, c []float64
	pool    *sparse.Pool
}

func (s *stream) triad() {
	parallel.Tasks(s.pool, s.pool.Threads(), s, func(s *stream, piece, _ int) {
		length := (len(s.a) + s.pool.Threads() - 1) / s.pool.Threads()
		lo, hi := min(piece*length, len(s.a)), min((piece+1)*length, len(s.a))
		a, b, c := s.a[lo:hi], s.b[lo:hi], s.c[lo:hi]
		for i := range a {
			a[i] = b[i] + 3*c[i]
		}
	})
}

// beside times op, which moves so many bytes, in turn with the triad. Both then meet the same load on the machine.
func (s *stream) beside(b *testing.B, bytes int, op func()) {
	b.SetBytes(int64(bytes))
	b.ReportAllocs()
	var onTriad time.Duration
	for b.Loop() {
		op()
		b.StopTimer()
		start := time.Now()
		s.triad()
		onTriad += time.Since(start)
		b.StartTimer()
	}
	share := float64(bytes) / b.Elapsed().Seconds() / (float64(24*len(s.a)) / onTriad.Seconds())
	b.ReportMetric(100*share, "%triad")
}

// BenchmarkBandwidth shows how near the vector passes and the lattice products come to the speed of memory.
// As in STREAM, a pass's bytes are those that it must read and those that it must write, each counted once.
func BenchmarkBandwidth(b *testing.B) {
	n := *streamLength
	if n < minArcs {
		b.Fatalf("-stream is %d, want %d or more", n, minArcs)
	}
	dst, x, y := ramp(n), ramp(n), ramp(n)
	// Each run gets a new pool, because -cpu changes the number of threads between runs.
	run := func(b *testing.B, name string, bytes int, op func(*sparse.Pool)) {
		b.Run(name, func(b *testing.B) {
			s := &stream{dst, x, y, newPool(b)}
			s.beside(b, bytes, func() { op(s.pool) })
		})
	}
	b.Run("pass=triad", func(b *testing.B) {
		s := &stream{dst, x, y, newPool(b)}
		s.beside(b, 24*n, s.triad)
	})
	run(b, "pass=AddScaled", 24*n, func(p *sparse.Pool) { vec.AddScaled(p, dst, x, 3, y) })
	run(b, "pass=Mul", 24*n, func(p *sparse.Pool) { vec.Mul(p, dst, x, y) })
	run(b, "pass=AddMul", 32*n, func(p *sparse.Pool) { vec.AddMul(p, dst, dst, x, y) })
	run(b, "pass=Scale", 16*n, func(p *sparse.Pool) { vec.Scale(p, dst, 3, x) })
	run(b, "pass=Copy", 16*n, func(p *sparse.Pool) { vec.Copy(p, dst, x) })
	run(b, "pass=Clear", 8*n, func(p *sparse.Pool) { vec.Clear(p, dst) })
	run(b, "pass=Dot", 16*n, func(p *sparse.Pool) { vec.Dot(p, x, y) })
	run(b, "pass=WeightedDot", 24*n, func(p *sparse.Pool) { vec.WeightedDot(p, dst, x, y) })
	run(b, "pass=MaxAbs", 8*n, func(p *sparse.Pool) { vec.MaxAbs(p, x) })

	for _, family := range []Family{Grid2, Grid3} {
		b.Run("family="+family.String(), func(b *testing.B) {
			graph := incidence(b, generate(b, Instance{Family: family, Arcs: n, Seed: 1}))
			nodes, arcs := graph.Dims()
			byArc, byNode := ramp(arcs), ramp(nodes)
			product := func(name string, bytes int, op func(*sparse.Product)) {
				b.Run(name, func(b *testing.B) {
					s := &stream{dst, x, y, newPool(b)}
					p, err := sparse.NewProduct(graph, s.pool)
					check(b, err)
					s.beside(b, bytes, func() { op(p) })
				})
			}
			// An arc has a value and two 32-bit indices. A node has a value, and for A x the starts of its two lists.
			product("pass=Ax", 16*arcs+16*nodes, func(p *sparse.Product) { p.MulVecTo(byNode, byArc) })
			product("pass=ATy", 16*arcs+8*nodes, func(p *sparse.Product) { p.MulTransVecTo(byArc, byNode) })
		})
	}
}
