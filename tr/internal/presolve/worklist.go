package presolve

// longLine is the length beyond which a line waits for the next round. It would otherwise be read again after each
// change to one of its entries.
const longLine = 64

// worklist is a queue of the lines that have changed since they were last examined.
type worklist struct {
	has        []bool
	ring       []int32
	head, size int
	waiting    []int32
}

func newWorklist(n int) worklist { return worklist{has: make([]bool, n), ring: make([]int32, n)} }

func (w *worklist) add(i, length int32) {
	if w.has[i] = true; length > longLine {
		w.waiting = append(w.waiting, i)
	} else {
		w.push(i)
	}
}

func (w *worklist) push(i int32) {
	tail := w.head + w.size
	if tail >= len(w.ring) {
		tail -= len(w.ring)
	}
	w.ring[tail], w.size = i, w.size+1
}

func (w *worklist) pop() int32 {
	i := w.ring[w.head]
	if w.head, w.size, w.has[i] = w.head+1, w.size-1, false; w.head == len(w.ring) {
		w.head = 0
	}
	return i
}

// startRound lets the long lines into the queue.
func (w *worklist) startRound() {
	for _, i := range w.waiting {
		w.push(i)
	}
	w.waiting = w.waiting[:0]
}
