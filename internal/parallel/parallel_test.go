package parallel

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"
)

func eachPool(t *testing.T, test func(p *Pool)) {
	t.Helper()
	for _, p := range []*Pool{nil, NewPool(1), NewPool(2), NewPool(7)} {
		test(p)
		p.Close()
	}
}

func increment(counts []int, lo, hi int) {
	for k := lo; k < hi; k++ {
		counts[k]++
	}
}

func total(x []float64, lo, hi int) (sum float64) {
	for _, v := range x[lo:hi] {
		sum += v
	}
	return sum
}

func TestForVisitsEachIndexOnce(t *testing.T) {
	eachPool(t, func(p *Pool) {
		for _, n := range []int{0, 1, Chunk, minChunks*Chunk - 1, minChunks * Chunk, 23*Chunk + 5} {
			counts := make([]int, n)
			For(p, n, counts, increment)
			p.Close() // the next loop must start the workers again
			For(p, n, counts, increment)
			if k := slices.IndexFunc(counts, func(c int) bool { return c != 2 }); k >= 0 {
				t.Errorf("%d threads, length %d: index %d visited %d times in two loops", p.Threads(), n, k, counts[k])
			}
		}
	})
}

func TestReductionsDoNotDependOnThreads(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	x := make([]float64, 30*Chunk+7)
	for k := range x {
		x[k] = math.Ldexp(random.NormFloat64(), random.IntN(40))
	}
	var want float64
	for chunk := range slices.Chunk(x, Chunk) {
		want += total(chunk, 0, len(chunk))
	}
	eachPool(t, func(p *Pool) {
		sum := Sum(p, len(x), x, total)
		largest := Max(p, len(x), x, func(x []float64, lo, hi int) float64 { return slices.Max(x[lo:hi]) })
		if sum != want || largest != slices.Max(x) || Sum(p, 0, x, total) != 0 {
			t.Errorf("%d threads: sum %v, want %v; largest %v", p.Threads(), sum, want, largest)
		}
		if allocs := testing.AllocsPerRun(12, func() { Sum(p, len(x), x, total) }); allocs != 0 {
			t.Errorf("%d threads: %v allocations", p.Threads(), allocs)
		}
	})
}

func TestTasksOwnTheirWorkerAndMayNest(t *testing.T) {
	eachPool(t, func(p *Pool) {
		busy := make([]atomic.Bool, p.Threads())
		var inner atomic.Int64
		Tasks(p, 100, 0, func(_, _, worker int) {
			if busy[worker].Swap(true) {
				t.Errorf("worker %d runs two tasks at once", worker)
			}
			runtime.Gosched()
			Tasks(p, 3, 0, func(_, _, _ int) { inner.Add(1) })
			busy[worker].Store(false)
		})
		if inner.Load() != 300 {
			t.Errorf("%d threads: %d inner tasks", p.Threads(), inner.Load())
		}
	})
}

func TestPanicReachesTheCaller(t *testing.T) {
	eachPool(t, func(p *Pool) {
		func() {
			defer func() {
				if got := recover(); got != "bad task" {
					t.Errorf("%d threads: recovered %v", p.Threads(), got)
				}
			}()
			Tasks(p, 50, 0, func(_, task, _ int) {
				if task == 49 {
					panic("bad task")
				}
			})
		}()
		var ran atomic.Int64
		Tasks(p, 50, 0, func(_, _, _ int) { ran.Add(1) })
		if ran.Load() != 50 {
			t.Errorf("%d threads: %d tasks ran after a panic", p.Threads(), ran.Load())
		}
	})
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Errorf("it never came true that %s", what)
			return
		}
	}
}

func TestWorkersSleepWakeAndStop(t *testing.T) {
	before := runtime.NumGoroutine()
	p := NewPool(2)
	for range 2 {
		var begun atomic.Int32
		Tasks(p, 2, 0, func(_, _, _ int) {
			begun.Add(1)
			eventually(t, "both tasks run at once", func() bool { return begun.Load() == 2 })
		})
		eventually(t, "the idle worker sleeps", func() bool { return p.sleepers.Load() == 1 })
	}
	p.Close()
	eventually(t, "the worker is gone", func() bool { return runtime.NumGoroutine() <= before })
}

func TestAnAbsurdSizeIsCut(t *testing.T) {
	if got := NewPool(math.MaxInt).Threads(); got != max(mostThreads, runtime.GOMAXPROCS(0)) {
		t.Errorf("got %d threads", got)
	}
}
