package parallel

// Chunk is the length of the pieces that For and Reduce hand out. A dozen such pieces fit in a core's own cache,
// so a body may pass over its range several times.
const Chunk = 2048

// minChunks is the shortest loop, in chunks, that repays the hand-over to other threads.
const minChunks = 4

// Tasks calls body(arg, task, worker) for each task in [0, n), in any order.
// worker is below p.Threads(), and no two calls of one loop run at once with the same one.
func Tasks[T any](p *Pool, n int, arg T, body func(arg T, task, worker int)) {
	if !p.acquire(n) {
		for task := range n {
			body(arg, task, 0)
		}
		return
	}
	job := jobOf[taskJob[T]](p)
	*job = taskJob[T]{arg, body}
	p.dispatch(job, n)
	*job = taskJob[T]{}
}

// For calls body(arg, lo, hi) on consecutive chunks that cover [0, n).
func For[T any](p *Pool, n int, arg T, body func(arg T, lo, hi int)) {
	inChunks(p, n, Chunk, arg, body)
}

// Rows is like For, over the n rows of a sparse matrix with so many entries. Its chunks are shorter where the rows
// are long, and start at multiples of eight.
func Rows[T any](p *Pool, n, entries int, arg T, body func(arg T, lo, hi int)) {
	const entriesPerChunk = 4 * Chunk
	length := int(min(Chunk, entriesPerChunk*int64(n)/int64(max(entries, 1))))
	inChunks(p, n, max(length&^(rowAlign-1), rowAlign), arg, body)
}

// rowAlign is a cache line of results.
const rowAlign = 8

func inChunks[T any](p *Pool, n, length int, arg T, body func(arg T, lo, hi int)) {
	tasks := (n + length - 1) / length
	if n < minChunks*length || !p.acquire(tasks) {
		for lo := 0; lo < n; lo += length {
			body(arg, lo, min(lo+length, n))
		}
		return
	}
	job := jobOf[forJob[T]](p)
	*job = forJob[T]{n, length, arg, body}
	p.dispatch(job, tasks)
	*job = forJob[T]{}
}

// Reduce is like For, and merges the chunks' results from left to right. For n = 0 it returns body(arg, 0, 0).
func Reduce[T, R any](p *Pool, n int, arg T, body func(arg T, lo, hi int) R, merge func(a, b R) R) R {
	if n < minChunks*Chunk || !p.acquire(chunks(n)) {
		total := body(arg, 0, min(Chunk, n))
		for lo := Chunk; lo < n; lo += Chunk {
			total = merge(total, body(arg, lo, min(lo+Chunk, n)))
		}
		return total
	}
	job := jobOf[reduceJob[T, R]](p)
	parts := job.parts
	if len(parts) < chunks(n) {
		parts = make([]R, chunks(n))
	}
	*job = reduceJob[T, R]{n, arg, body, parts}
	p.dispatch(job, chunks(n))
	*job = reduceJob[T, R]{parts: parts}
	total := parts[0]
	for _, part := range parts[1:chunks(n)] {
		total = merge(total, part)
	}
	return total
}

// Sum adds the chunks' results.
func Sum[T any](p *Pool, n int, arg T, body func(arg T, lo, hi int) float64) float64 {
	return Reduce(p, n, arg, body, add)
}

// Max returns the largest of the chunks' results.
func Max[T any](p *Pool, n int, arg T, body func(arg T, lo, hi int) float64) float64 {
	return Reduce(p, n, arg, body, larger)
}

func add(a, b float64) float64    { return a + b }
func larger(a, b float64) float64 { return max(a, b) }
func chunks(n int) int            { return (n + Chunk - 1) / Chunk }

func jobOf[J any](p *Pool) *J {
	job, ok := p.jobs[(*J)(nil)].(*J)
	if !ok {
		job = new(J)
		p.jobs[(*J)(nil)] = job
	}
	return job
}

type taskJob[T any] struct {
	arg  T
	body func(T, int, int)
}

func (j *taskJob[T]) run(task, worker int) { j.body(j.arg, task, worker) }

type forJob[T any] struct {
	n, length int
	arg       T
	body      func(T, int, int)
}

func (j *forJob[T]) run(task, _ int) { j.body(j.arg, task*j.length, min((task+1)*j.length, j.n)) }

type reduceJob[T, R any] struct {
	n     int
	arg   T
	body  func(T, int, int) R
	parts []R
}

func (j *reduceJob[T, R]) run(task, _ int) {
	j.parts[task] = j.body(j.arg, task*Chunk, min((task+1)*Chunk, j.n))
}
